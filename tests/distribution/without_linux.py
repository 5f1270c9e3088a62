"""Run `grader` after removing the features of Linux that macOS or Windows do not have."""

import os
import runpy
import select
import signal
import subprocess  # noqa: F401
import sys

import platformdirs  # noqa: F401
import psutil  # noqa: F401

# The modules above are imported first, because they need the real system. Everything that is
# imported from here on sees a system without these names.
for module, names in {
    os: "fork forkpty killpg setsid getuid geteuid O_NOFOLLOW sched_getaffinity",
    signal: "SIGALRM SIGXCPU SIGCHLD SIGHUP SIGSTOP alarm setitimer",
    select: "epoll",
}.items():
    for name in names.split():
        vars(module).pop(name, None)
sys.modules.update(dict.fromkeys(("resource", "fcntl", "pwd", "grp", "termios", "sandboxes.linux")))
if sys.platform == "linux":
    import sandboxes.choose

    sandboxes.choose.sys = type("sys", (), {"platform": "win32"})

runpy.run_module("grader", run_name="__main__")
