"""The `docker` back end.

The container isolates the submission from the host. The container's first process is the
*container agent*, which runs the same supervisor as the `native` back end. It isolates the
submission's processes from each other and from the agent, as `sandboxes.linux` describes.

    backend          Gives each submission a container, which is started in advance.
    container        Creates one locked-down container, and talks to its agent.
    images           Builds the Dockerfiles in this folder on first use.
    engine           Connects to the Docker engine, and translates its errors.
    container_agent  The program that runs inside the container.
    messages         The format of the messages between the grader and the agent.
"""
