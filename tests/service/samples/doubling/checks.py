"""A small assignment whose checks can be told, by an answer, to stall or to fail badly."""

import os
import signal
import time

from grader import Task, expect

double = Task("double", cases=[(1,), (2,)], model=lambda n: 2 * n)


def obey(answer):
    if answer == "kill the child":
        os.kill(os.getpid(), signal.SIGKILL)
    if answer == "kill the worker":
        os.kill(os.getppid(), signal.SIGKILL)
        os.kill(os.getpid(), signal.SIGKILL)
    if answer == "crash":
        raise RuntimeError("a fault in the check")
    if isinstance(answer, str) and answer.startswith("wait at "):
        gate = answer.removeprefix("wait at ")
        open(f"{gate}.reached", "a").close()
        while not os.path.exists(gate):
            time.sleep(0.02)


@double.check(points=6)
def small(n, answer, expected):
    """Small numbers are doubled."""
    obey(answer)
    expect(answer, equals=expected)


@double.check(points=4, cases=[(987_654_321,)])
def large(n, answer, expected):
    """Large numbers are doubled."""
    expect(answer, equals=expected)
