"""Confinement by the Linux kernel: all of the `native` back end, and the inside of `docker`.

Theory of operation. Three kinds of process take part.

The *supervisor* is the grader itself or, in a container, the warden. It has the user's privileges
and knows every secret. It decides what a guest may read (`policy`), gives each one a scratch folder
and pipes, measures it through /proc, and rules on its every clone and kill (`child`, `overseer`).

The *zygote* is a fresh interpreter with a clean environment and no capabilities. It only forks and
reaps. It is handed descriptors and never reads from them, so no guest inherits a byte of another's
work. When the supervisor's end of its socket closes, it kills every guest and clears up.

A *guest* is a fork of the zygote. Before it reads its first request it gives up, for good, all
files but Python's and its scratch folder (`landlock`), all system calls but a list (`seccomp`), and
all resources past its limits (`confine`). It leads a process group that nothing can leave, so one
signal stops or ends all that it started. It is stopped whenever the supervisor is not watching.

Where the kernel has no Landlock, a user id for each guest takes its place (`strangers`); the zygote
then stays root in order to hand those out. In Docker, a container for each guest does.

All here uses the standard library alone, because it also runs in containers.
"""
