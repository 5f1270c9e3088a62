"""The autotester: the engine behind HTTP. It needs the `server` extra; see docs/staff/service.md.

    web/      routes and pages. Accepting an upload stores it with its job, and nothing more
    work/     the two queues, and the worker that takes a job to its result
    forges/   pushes from GitHub and GitLab: verifying, fetching and answering them

The modules beside them hold the rules, and know nothing of HTTP. All state is in the database.
A job may run twice, or die at any point, so each is written to be repeated.
"""
