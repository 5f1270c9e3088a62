"""topological_order, graded through the check API."""

from grader import Case, Task, fail

from .plans import plans

CHAIN = {f"job {n}": [f"job {n + 1}"] for n in range(1999)} | {"job 1999": []}

order = Task(
    "topological_order",
    cases=[({"a": []},), ({"a": ["b"], "b": []},), Case(CHAIN, label="a long chain", large=True)],
    strategy=plans,
    arguments=lambda plan: (plan,),
    returns=list[str],
)


@order.check(points=8)
def valid(plan, jobs):
    """Each job comes once, and after all that it needs."""
    if sorted(jobs) != sorted(plan):
        fail("Some jobs are missing or repeated.", expected="each job once")
    place = {job: index for index, job in enumerate(jobs)}
    for job, needs in plan.items():
        for need in needs:
            if place[need] > place[job]:
                fail(f"{job!r} comes too early.", expected=f"{need!r} before {job!r}")


circle = order.raises(
    "circle",
    "Jobs that need each other raise an exception.",
    points=3,
    cases=[({"a": ["a"]},), ({"a": [], "b": ["a", "c"], "c": ["b"]},)],
)
untouched = order.leaves_arguments_alone(points=1)


@order.mistake("backwards")
def backwards(plan, jobs):
    """Each job comes before those that it needs. Which way do the lists in a plan point?"""
    place = {job: index for index, job in enumerate(jobs)}
    return all(place[need] > place[job] for job in plan for need in plan[job])
