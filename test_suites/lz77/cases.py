"""The fixed inputs: small inputs, worked examples, edge cases and inputs at the limits.

An ordinary input has at least two different characters. Empty inputs and inputs with one character
have their own checks.
"""

from collections.abc import Iterable, Iterator
from itertools import product

from grader import Case
from reference.ascii7 import ALPHABET
from reference.lz77 import MAX_LENGTH, MIN_LENGTH, WINDOW, compress, tokens_to_bits
from test_suites.huffman.inputs import EDGE_CHARACTERS, labelled_texts
from test_suites.huffman.rules import MAX_TEXT, Rules
from test_suites.lz77.tokens import as_lists, has_overlap

MAX_TEXT_TO_COMPRESS = 300

ONE_SYMBOL_TEXTS = [Case("a" * length) for length in (1, 2, 3, 4, 10, 40)]
ONE_SYMBOL_TOKENS = [Case(as_lists(compress(*case.args))) for case in ONE_SYMBOL_TEXTS]

_ASCII = Rules(alphabet="ascii")
_WORKED_TEXTS = ("abcab", "hello", "abcabc", "hello" * 2, "abcabcdabc", "aaaabaaa", "aaaabaaaaaa")
_EDGE_TEXTS = {
    "abcABC": "the same letters in lower case and upper case",
    "abca.c": "a character that is special in regular expressions",
    "abcdxabcyabcd": "a longer match that is farther back than a shorter match",
    "abcyabcdxabcd": "a shorter match that is farther back than a longer match",
    "abcxbcdeyabcde": "a longer match that starts one position later",
    "bcxabc": "a text that seems to have a match if a negative index is used",
    **{
        "b" + "a" * length: "one character repeated about as often as the longest match allows"
        for length in range(MAX_LENGTH, MAX_LENGTH + 5)
    },
    "ab" * 40: "several matches of the maximum length",
}


def special_texts() -> Iterator[Case]:
    """Yield the worked examples, the edge cases and the longest texts."""
    yield from map(Case, _WORKED_TEXTS)
    yield from (Case(text, label=label) for text, label in labelled_texts(_ASCII))
    for char, name in EDGE_CHARACTERS.items():
        if char in ALPHABET:
            yield Case(f"{char * 3}ab{char}ab{char}ab", label=f"{name} inside matches")
    yield from (Case(text, label=label) for text, label in _EDGE_TEXTS.items())
    yield Case(ALPHABET[::-1] * 2, label="every ASCII character, twice", large=True)
    filler = "".join(f"{n:02}," for n in range(98))
    yield Case(f"xyz{filler}xyz", label="the longest text, with a match far back", large=True)
    # The middle is one match of 3 and nine of 31, so a token starts exactly at the second "aaab".
    many_matches = "aaab" + "a" * (MIN_LENGTH + 9 * MAX_LENGTH) + "aaab"
    label = "a longest match that is farther back than hundreds of shorter matches"
    yield Case(many_matches, label=label, large=True)
    yield Case("ab" * (MAX_TEXT_TO_COMPRESS // 2), label="the longest text allowed", large=True)


def texts() -> Iterator[Case]:
    """Yield every text of up to seven a's and b's that starts with a, then the special texts."""
    tails = (tail for n in range(1, 7) for tail in product("ab", repeat=n))
    yield from (Case("a" + "".join(tail)) for tail in tails if "b" in tail)
    yield from special_texts()


def texts_and_bounds() -> list[Case]:
    """Return the arguments `(text, W, L)`, shortest text first.

    Besides all of `texts`, there are repeats at the distances W - 1, W and W + 1, and repeats with
    the lengths L - 1, L and L + 1.
    """
    cases = [
        Case(*case.args, WINDOW, MAX_LENGTH, label=case.label, large=case.large) for case in texts()
    ]
    for window in (1, 2, 3, 4, 8):
        for distance in range(max(window - 1, 1), window + 2):
            text = ("abcdefghi"[:distance] * 4)[: distance + MIN_LENGTH]
            if distance > 1:  # otherwise the text has only one different character
                cases.append(Case(text, window, MAX_LENGTH))
            cases.append(Case("z" + text, window, MAX_LENGTH))
    for max_length in (3, 4, 5, 8):
        cases += [Case("b" + "a" * (max_length + extra), 7, max_length) for extra in range(5)]
    cases.append(Case("abcdxabcyabcd", 4, MAX_LENGTH, label="a repeat that is more than W back"))
    cases.append(Case("abcdxabcyabcd", 9, 3, label="a repeat that is longer than L"))
    return _shortest_first(cases)


def decodable_tokens() -> Iterator[Case]:
    """Yield lists of tokens whose matches start inside the text. They are not always greedy."""
    for start in ("ab", "abc", "abcd"):
        yield Case([*start])
        for back, length in product(range(1, len(start) + 1), range(MIN_LENGTH, 8)):
            yield Case([*start, [back, length]])
            yield Case([*start, [back, length], "x"])
    for first, second in product(range(1, 4), range(1, 7)):
        yield Case([*"abc", [first, 3], [second, 4]])
    yield Case([*"abc", [3, 3], "d", [7, 3]])
    yield from _special_tokens()
    far_back = [*"xyza", *[[1, MAX_LENGTH]] * 132, [WINDOW, MIN_LENGTH]]
    yield Case(far_back, label="a match with the largest back allowed", large=True)
    yield Case([*"ab"] * (MAX_TEXT // 2), label="the longest text allowed", large=True)


def tokens_without_overlap() -> Iterator[Case]:
    """Yield the small decodable lists in which no match overlaps the text that it produces."""
    for case in decodable_tokens():
        if not case.large and not has_overlap(*case.args):
            yield case


def any_tokens() -> Iterator[Case]:
    """Yield lists of tokens that use every bit of every field. A match can go back any distance."""
    yield Case([*"ab"])
    yield from (Case([*"ab", [1, length]]) for length in range(MIN_LENGTH, MAX_LENGTH + 1))
    backs = sorted({back for n in range(1, 12) for back in (2**n - 1, 2**n)})
    yield from (Case([*"ab", [back, MIN_LENGTH]]) for back in backs)
    for tokens in product(["c", [2, 5]], repeat=3):
        yield Case([*"ab", *tokens])
    yield from _special_tokens()
    label = "a match with the largest back and length allowed"
    yield Case([*"ab", [WINDOW, MAX_LENGTH]], label=label, large=True)
    label = "the largest number of tokens and bits allowed"
    yield Case([*"abcd", [4, 3]] * 1_000, label=label, large=True)


def literals() -> Iterator[Case]:
    """Yield lists of tokens that have no matches."""
    yield Case([*"ab"])
    yield from _shortest_first(Case([*text], label=label) for text, label in labelled_texts(_ASCII))


def as_bits(cases: Iterable[Case]) -> list[Case]:
    """Turn inputs for `inter_to_bin` into inputs for `bin_to_inter`."""
    return [Case(tokens_to_bits(*case.args), label=case.label, large=case.large) for case in cases]


def _special_tokens() -> Iterator[Case]:
    """Yield the tokens of each special text that is not large, shortest text first."""
    for case in _shortest_first(special_texts()):
        if not case.large:
            yield Case(as_lists(compress(*case.args)), label=case.label)


def _shortest_first(cases: Iterable[Case]) -> list[Case]:
    return sorted(cases, key=lambda case: len(case.args[0]))
