"""A forged reply never causes an unexpected exception in the host."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from sandboxes.replies import Reply
from tests.sandboxes.fuzz_replies import SEEDS, read_forged_reply


def tokenize(line):
    return re.findall(rb'"[^"]*"|\w+|.', line, re.DOTALL)


TOKENS = sorted(
    {token for seed in SEEDS for token in tokenize(seed)} | {b"[]", b"{}", b"-1", b"NaN"}
)


@st.composite
def mutated_replies(draw):
    """Generate a valid reply with a few tokens changed. It reaches more code than random bytes."""
    line = tokenize(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(0, 3))):
        line[draw(st.integers(0, len(line) - 1))] = draw(st.sampled_from(TOKENS) | st.binary())
    return b"".join(line)


@settings(max_examples=300)
@given(mutated_replies() | st.binary())
def test_any_bytes_are_read_as_a_reply(data):
    assert isinstance(read_forged_reply(data), Reply)
