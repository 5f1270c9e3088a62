"""The `docker` back end. A container runs the same supervisor as `native` does, as its warden.

    backend     a container for each submission, started ahead of time
    container   how one is locked down, and its attached stream
    images      builds the Dockerfiles in this folder on first use
    engine      connects, and words the engine's errors
    warden      what runs inside; `messages` is what the two ends say

The container keeps the submission from the host. Within it, the warden keeps the submission's
processes from each other and from itself, in the way that `sandboxes.linux` describes.
"""
