"""A small assignment. An answer can make its first check wait, crash or kill a process."""

import os
import signal
import time

from grader import Task, expect

double = Task("double", cases=[(1,), (2,)], model=lambda n: 2 * n)


def run_command(answer):
    if answer == "kill the assignment process":
        os.kill(os.getpid(), signal.SIGKILL)
    if answer == "kill the worker":
        os.kill(os.getppid(), signal.SIGKILL)
        os.kill(os.getpid(), signal.SIGKILL)
    if answer == "crash":
        raise RuntimeError("a bug in the check")
    if isinstance(answer, str) and answer.startswith("wait for "):
        gate = answer.removeprefix("wait for ")
        open(f"{gate}.reached", "a").close()
        while not os.path.exists(gate):
            time.sleep(0.02)


@double.check(points=6)
def small(n, answer, expected):
    """`double` doubles small numbers."""
    run_command(answer)
    expect(answer, equals=expected)


@double.check(points=4, cases=[(987_654_321,)])
def large(n, answer, expected):
    """`double` doubles large numbers."""
    expect(answer, equals=expected)
