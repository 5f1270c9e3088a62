"""Runs untrusted code and returns plain data. It knows nothing of grading.

    interface   what a back end provides: a Session per submission, a Link per process
    client      loads code over a Link and makes calls; `replies` has the answers' shapes
    watch       holds a process to its time limits, from outside
    guest       what runs inside, and the wire format
    native      the back end for Linux; `linux` holds its parts and its theory of operation
    containers  the `docker` back end, with its Dockerfiles
    unconfined  the `none` back end
    choose      opens a back end by name

None of it is public API: programs and assignments use the `grader` package.
"""
