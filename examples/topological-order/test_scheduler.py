"""Scheduler, graded by ordinary pytest tests."""

import pytest
from hypothesis import given, settings

from .plans import plans


@pytest.mark.points(6, task="Scheduler")
@settings(max_examples=40)
@given(plan=plans())
def test_ready(student, plan):
    """At each step, the unfinished jobs whose needs are met are ready."""
    scheduler = student.Scheduler(plan)
    done = set()
    while ready := sorted(job for job in plan if job not in done and done >= set(plan[job])):
        answer = scheduler.ready()
        assert isinstance(answer, list), "ready must return a list."
        assert sorted(answer, key=str) == ready, "Other jobs are ready than these."
        scheduler.finish(ready[-1])
        done.add(ready[-1])
        assert len(scheduler) == len(plan) - len(done), "The length is wrong."


@pytest.mark.points(2, task="Scheduler")
@pytest.mark.parametrize("job", ["mix", "eat", "sleep"])
def test_not_ready(student, job):
    """Finishing a job that is done, blocked or unknown raises ValueError."""
    scheduler = student.Scheduler({"mix": [], "bake": ["mix"], "eat": ["bake"]})
    scheduler.finish("mix")
    with pytest.raises(ValueError):  # noqa: PT011
        scheduler.finish(job)
