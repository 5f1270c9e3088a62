"""Draws structure first: a few phrases, then how they follow each other and repeat.

Random bytes hardly ever repeat, so they would leave the table unused.
"""

from hypothesis import strategies as st

LONGEST = 300


def _data(odd: bytes, size: int, phrases: list[bytes], runs: list[tuple[int, int]]) -> bytes:
    alphabet = list(dict.fromkeys(odd + b"abcdef"))[:size]
    spelt = [bytes(alphabet[pick % size] for pick in phrase) for phrase in phrases]
    data = b"".join(spelt[pick % len(spelt)] * times for pick, times in runs)[:LONGEST]
    return data if len(set(data)) > 1 else data + bytes(alphabet[:2])


data = st.builds(
    _data,
    st.binary(max_size=6),
    st.integers(2, 6),
    st.lists(st.binary(min_size=1, max_size=6), min_size=1, max_size=5),
    st.lists(st.tuples(st.integers(0, 4), st.sampled_from([1, 1, 2, 3, 9])), min_size=2),
)
