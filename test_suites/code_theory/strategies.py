"""Draws structure first: a shared Huffman sample, whose prefix code is then bent or broken.

Random words nearly always make a code that is ambiguous at a glance.
"""

from collections.abc import Callable
from string import ascii_letters

from hypothesis import strategies as st

from reference.huffman import encode
from test_suites.code_theory.cases import UNICODE, keyed
from test_suites.code_theory.sample import Sample
from test_suites.huffman import sample, strategies
from test_suites.huffman.inputs import sorted_code

MOST_WORDS = 8

Words = list[str]


def _kept(words: Words, pick: int) -> Words:
    return words


def _reversed(words: Words, pick: int) -> Words:
    """A suffix code: decodable, but seldom prefix-free."""
    return [word[::-1] for word in words]


def _composed(words: Words, pick: int) -> Words:
    """A suffix code spelt in a prefix code: decodable, and often neither of the two."""
    spelling = [{"0": "0", "1": "10"}, {"0": "01", "1": "1"}][pick % 2]
    return [encode(word, spelling) for word in _reversed(words, pick)]


def _shortened(words: Words, pick: int) -> Words:
    """With the start of one word as a word."""
    word = words[pick % len(words)]
    return [*words, word[: 1 + pick % len(word)]]


def _lengthened(words: Words, pick: int) -> Words:
    """With a word that another one starts."""
    return [words[pick % len(words)] + f"{pick:b}"[-2:], *words]


def _recut(words: Words, pick: int) -> Words:
    """With both parts of a message as words: ambiguous, but only after some steps."""
    bits = "".join(words[(pick >> shift) % len(words)] for shift in (0, 2, 4))
    cut = 1 + pick % (len(bits) - 1)
    return [bits[:cut], *words, bits[cut:]]


def _sample(
    shared: sample.Sample, change: Callable[[Words, int], Words], pick: int, ties: list[int]
) -> Sample:
    code = sorted_code(shared.tree)
    words = list(code.values())
    # A full tree leaves no room for another word, so that every change would be ambiguous.
    spare = (words * 2)[pick % len(words) :][: max(2, min(MOST_WORDS, len(words) - 1))]
    symbols = list(dict.fromkeys([*shared.weights, *ascii_letters]))
    plain = list(dict.fromkeys([*(chr(ord(s) % 128) for s in shared.weights), *ascii_letters]))
    to_ascii = dict(zip(shared.weights, plain, strict=False))
    return Sample(
        weights=shared.weights,
        prefix_code=code,
        any_code=keyed(dict.fromkeys(change(spare, pick)), symbols),
        few_weights=keyed(ties, symbols),
        unicode_text=shared.text,
        corpus=encode(shared.text, to_ascii),
        text=encode(shared.message, to_ascii),
    )


samples = st.builds(
    _sample,
    strategies.samples(UNICODE),
    st.sampled_from([_kept, _kept, _reversed, _composed, _shortened, _lengthened, _recut]),
    st.integers(0, 255),
    st.lists(st.sampled_from([1, 1, 2, 2, 3, 4, 5, 6, 8, 10]), min_size=4, max_size=6),
)
