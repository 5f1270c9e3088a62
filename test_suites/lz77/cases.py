"""The first two tiers of the corpus: every small input, then worked values, edges and limits.

An ordinary input has two different characters or more: the others have checks of their own.
"""

from collections.abc import Iterable, Iterator
from itertools import product

from grader import Case
from reference.ascii7 import ALPHABET
from reference.lz77 import LONGEST, SHORTEST, WINDOW, compress, tokens_to_bits
from test_suites.huffman.inputs import EDGE_CHARACTERS, labelled_texts
from test_suites.huffman.rules import MAX_TEXT, Rules
from test_suites.lz77.tokens import as_lists

MAX_TO_COMPRESS = 300

ONE_SYMBOL_TEXTS = [Case("a" * length) for length in (1, 2, 3, 4, 10, 40)]
ONE_SYMBOL_TOKENS = [Case(as_lists(compress(*case.args))) for case in ONE_SYMBOL_TEXTS]

_WORKED = ("abcab", "hello", "abcabc", "hello" * 2, "abcabcdabc", "aaaabaaa", "aaaabaaaaaa")
_NAMED = {
    "abcABC": "letters that differ only in case",
    "abca.c": "a character that is special in a pattern",
    "abcdxabcyabcd": "a longer match behind a shorter one",
    "abcyabcdxabcd": "a shorter match behind a longer one",
    "abcxbcdeyabcde": "a longer match one place later",
    "bcxabc": "a match only if the end of the text wrapped round",
    **{"b" + "a" * n: "a run near the longest match" for n in range(LONGEST, LONGEST + 5)},
    "ab" * 40: "several matches of the greatest length",
}


def named() -> Iterator[Case]:
    """Worked values, awkward characters in awkward places, and the longest texts."""
    yield from map(Case, _WORKED)
    yield from (Case(text, label=label) for text, label in labelled_texts(Rules(alphabet="ascii")))
    for char, name in EDGE_CHARACTERS.items():
        if char in ALPHABET:
            yield Case(f"{char * 3}ab{char}ab{char}ab", label=f"{name} in matches")
    yield from (Case(text, label=label) for text, label in _NAMED.items())
    yield Case(ALPHABET[::-1] * 2, label="every ASCII character, repeated", large=True)
    filler = "".join(f"{n:02}," for n in range(98))
    yield Case(f"xyz{filler}xyz", label="the longest text, with the farthest match", large=True)
    # The run is one match of 3 and nine of 31, so a token starts exactly at the second "aaab".
    crowded = "aaab" + "a" * (SHORTEST + 9 * LONGEST) + "aaab"
    yield Case(crowded, label="the longest match behind hundreds of shorter ones", large=True)
    yield Case("ab" * (MAX_TO_COMPRESS // 2), label="the longest text allowed", large=True)


def texts() -> Iterator[Case]:
    """Every text of a and b that starts with a, up to seven long, then the named ones."""
    tails = (tail for n in range(1, 7) for tail in product("ab", repeat=n))
    yield from (Case("a" + "".join(tail)) for tail in tails if "b" in tail)
    yield from named()


def texts_and_bounds() -> Iterator[Case]:
    """Repeats at W - 1, W and W + 1, and of L - 1, L and L + 1, besides all the texts."""
    cases = [Case(*c.args, WINDOW, LONGEST, label=c.label, large=c.large) for c in texts()]
    for window in (1, 2, 3, 4, 8):
        for period in range(max(window - 1, 1), window + 2):
            text = ("abcdefghi"[:period] * 4)[: period + SHORTEST]
            cases += [Case(text, window, LONGEST)] * (period > 1)
            cases.append(Case("z" + text, window, LONGEST))
    for longest in (3, 4, 5, 8):
        cases += [Case("b" + "a" * (longest + more), 7, longest) for more in range(5)]
    cases.append(Case("abcdxabcyabcd", 4, LONGEST, label="a longer match outside the window"))
    cases.append(Case("abcdxabcyabcd", 9, 3, label="a longer match that L forbids"))
    yield from sorted(cases, key=lambda case: len(case.args[0]))


def decodable_tokens() -> Iterator[Case]:
    """Tokens whose matches start within the text. They need not be a greedy parse."""
    for start in ("ab", "abc", "abcd"):
        yield Case([*start])
        for back, length in product(range(1, len(start) + 1), range(SHORTEST, 8)):
            yield Case([*start, [back, length]])
            yield Case([*start, [back, length], "x"])
    for first, second in product(range(1, 4), range(1, 7)):
        yield Case([*"abc", [first, 3], [second, 4]])
    yield Case([*"abc", [3, 3], "d", [7, 3]])
    yield from _parsed(named())
    far = [*"xyza", *[[1, LONGEST]] * 132, [WINDOW, SHORTEST]]
    yield Case(far, label="the farthest match allowed", large=True)
    yield Case([*"ab"] * (MAX_TEXT // 2), label="the longest text allowed", large=True)


def tokens_without_overlap() -> Iterator[Case]:
    for case in decodable_tokens():
        if not case.large and all(t[0] >= t[1] for t in case.args[0] if isinstance(t, list)):
            yield case


def any_tokens() -> Iterator[Case]:
    """Tokens to write as bits: each bit of each field. A match need not start within the text."""
    yield Case([*"ab"])
    yield from (Case([*"ab", [1, length]]) for length in range(SHORTEST, LONGEST + 1))
    backs = sorted({2**n - less for n in range(1, 12) for less in (0, 1)})
    yield from (Case([*"ab", [back, SHORTEST]]) for back in backs)
    for order in product(["c", [2, 5]], repeat=3):
        yield Case([*"ab", *order])
    yield from _parsed(named())
    yield Case([*"ab", [WINDOW, LONGEST]], label="the farthest and longest match", large=True)
    yield Case([*"abcd", [4, 3]] * 1_000, label="the most tokens and bits allowed", large=True)


def literals() -> Iterator[Case]:
    """Tokens with no match among them."""
    yield Case([*"ab"])
    for text, label in sorted(
        labelled_texts(Rules(alphabet="ascii")), key=lambda pair: len(pair[0])
    ):
        yield Case([*text], label=label)


def as_bits(cases: Iterable[Case]) -> list[Case]:
    return [Case(tokens_to_bits(*c.args), label=c.label, large=c.large) for c in cases]


def _parsed(cases: Iterable[Case]) -> Iterator[Case]:
    """The tokens of the small texts among these, shortest first."""
    for case in sorted(cases, key=lambda case: len(case.args[0])):
        if not case.large:
            yield Case(as_lists(compress(*case.args)), label=case.label)
