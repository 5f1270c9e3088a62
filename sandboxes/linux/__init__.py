"""Confinement by the Linux kernel. The `native` back end and each Docker container use it.

Theory of operation
-------------------

Three kinds of process take part, and only the last one runs student code.

    supervisor --starts--> zygote --forks--> guest

The *supervisor* is the grader itself or, in a container, the container agent. It has all of its
user's privileges, and the grader knows every secret. It decides which files a guest may read, and
gives each guest a scratch folder and pipes. It measures the guest through /proc, and allows or
denies the guest's requests to start a thread or a process, or to send a signal.

The *zygote* is a fresh interpreter with a clean environment and no capabilities. It only forks
guests and ends them. It passes each guest's file descriptors on without reading from them, so no
guest inherits any of another guest's data. When the supervisor's end of its socket closes, it kills
every guest and removes the scratch folders.

A *guest* is a fork of the zygote. Before it reads its first request, it permanently gives up:

- all files except Python's own and its scratch folder (Landlock);
- all system calls except those on an allowlist (seccomp);
- all resources beyond its limits (rlimits).

A guest leads a process group that no process can leave, so one signal stops or ends everything that
it started. It is stopped whenever the supervisor is not waiting for its replies.

If the kernel has no Landlock, `native` gives each guest its own user id instead. The zygote then
stays root, so that its forks can change user. `docker` gives each guest its own container instead.

Modules
-------

In the supervisor:

    supervisor        Starts the zygote, and asks it for guests.
    file_policy       Decides which files a guest may read.
    uid_isolation     Replaces Landlock with a user id for each guest.
    zygote_client     Talks to the zygote.
    confined_process  Talks to one guest.
    seccomp_notify    Allows or denies a guest's clone and kill calls.
    usage             Compares a guest's memory, disk and processes with its limits.
    process_tree      Reads /proc.

In the zygote, and in a guest before it runs student code:

    zygote            Forks and ends guests.
    confine           Turns a fork into a guest, using `landlock` and `seccomp`.

Shared: `config`, `scratch`, `kernel` and `syscall_numbers`.

This package uses only the standard library, because it also runs in containers.
"""
