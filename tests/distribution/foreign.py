"""Runs `grader` without what macOS or Windows lack, as far as this system lets us take it away."""

import os
import runpy
import select
import signal
import subprocess  # noqa: F401
import sys

import platformdirs  # noqa: F401
import psutil  # noqa: F401

# The imports above have chosen their code for the real system. All else sees another.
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
