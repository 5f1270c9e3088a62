"""The Hypothesis strategy that the checks and the tests share."""

from hypothesis import strategies as st


@st.composite
def plans(draw):
    """Generate a plan without cycles: each job needs only earlier jobs. Then shuffle the keys."""
    jobs = draw(st.lists(st.sampled_from("abcdefgh"), min_size=1, unique=True))
    plan = {}
    for index, job in enumerate(jobs):
        plan[job] = [earlier for earlier in jobs[:index] if draw(st.booleans())]
    return {job: plan[job] for job in draw(st.permutations(jobs))}
