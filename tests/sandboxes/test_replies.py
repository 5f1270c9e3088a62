"""Forged replies never raise anything in the host that it does not expect."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from sandboxes.replies import Reply
from tests.sandboxes.fuzz_replies import SEEDS, read


def tokens(line):
    return re.findall(rb'"[^"]*"|\w+|.', line, re.DOTALL)


PIECES = sorted({token for seed in SEEDS for token in tokens(seed)} | {b"[]", b"{}", b"-1", b"NaN"})


@st.composite
def forgeries(draw):
    """A true reply with a few tokens changed, which gets further than random bytes do."""
    line = tokens(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(0, 3))):
        line[draw(st.integers(0, len(line) - 1))] = draw(st.sampled_from(PIECES) | st.binary())
    return b"".join(line)


@settings(max_examples=300)
@given(forgeries() | st.binary())
def test_any_bytes_are_read_as_some_reply(data):
    assert isinstance(read(data), Reply)
