"""Draws structure first: tokens, then the text that they spell, then bounds that just fit them.

Random text has no matches to find.
"""

from hypothesis import strategies as st

from reference.lz77 import LONGEST, SHORTEST, WINDOW, Token, decompress
from test_suites.lz77.sample import Sample
from test_suites.lz77.tokens import size

LONGEST_TEXT = 80

_lengths = st.integers(SHORTEST, 6) | st.integers(SHORTEST, LONGEST)
_nudges = st.sampled_from([None, 0, 0, -1, 1])


def _sample(
    odd: list[int],
    letters: int,
    steps: list[tuple[bytes, int, int]],
    window_nudge: int | None,
    longest_nudge: int | None,
) -> Sample:
    """Each step is some literals and a match. W and L lie near the last match, or are default."""
    alphabet = list(dict.fromkeys([*map(chr, odd), *"abcdefgh"]))[:letters]
    tokens: list[Token] = [*alphabet[:2]]
    far_tokens = tokens.copy()
    for picks, distance, length in steps:
        literals = [alphabet[pick % letters] for pick in picks]
        back = 1 + (distance - 1) % (sum(map(size, tokens)) + len(literals))
        tokens += [*literals, (back, length)]
        far_tokens += [*literals, (distance, length)]
    ending = alphabet[: len(odd) % 3]
    return Sample(
        [*tokens, *ending],
        [*far_tokens, *ending],
        decompress([*tokens, *ending])[:LONGEST_TEXT],
        WINDOW if window_nudge is None else max(1, back + window_nudge),
        LONGEST if longest_nudge is None else min(max(SHORTEST, length + longest_nudge), LONGEST),
    )


samples = st.builds(
    _sample,
    st.lists(st.integers(0, 127), max_size=8),
    st.integers(2, 8),
    st.lists(
        st.tuples(st.binary(max_size=5), st.integers(1, WINDOW), _lengths), min_size=1, max_size=8
    ),
    _nudges,
    _nudges,
)
