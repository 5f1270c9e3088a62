"""The inputs that the checks and the tests share."""

from hypothesis import strategies as st


@st.composite
def plans(draw):
    """A job needs only earlier ones, so there is no circle. The keys are then shuffled."""
    jobs = draw(st.lists(st.sampled_from("abcdefgh"), min_size=1, unique=True))
    plan = {job: [need for need in jobs[:i] if draw(st.booleans())] for i, job in enumerate(jobs)}
    return {job: plan[job] for job in draw(st.permutations(jobs))}
