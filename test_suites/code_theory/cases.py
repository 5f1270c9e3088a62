"""The first two tiers of the corpus: every small input, then worked values, edges and limits.

An ordinary input has two symbols or more: the others have checks of their own.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from string import ascii_lowercase as LETTERS
from typing import Any

from grader import Case
from reference.ascii7 import ALPHABET, cover_ascii
from reference.huffman import code_from_tree, huffman_tree
from test_suites.huffman import inputs
from test_suites.huffman.rules import MAX_DEPTH, MAX_TEXT, MAX_WEIGHT, Rules

UNICODE = Rules()
ASCII = Rules(alphabet="ascii")

ONE_WORD = [({"a": "0"},), ({"b": "1"},), ({"c": "0101"},)]
ONE_WORD_AND_WEIGHT = [({"a": "0"}, {"a": 1}), ({"b": "1"}, {"b": 5}), ({"c": "010"}, {"c": 4})]
ONE_WEIGHT = [({"a": 1},), ({"b": 5},)]
ONE_CHARACTER = inputs.one_symbol_texts(ASCII)
ONE_IN_TEXT_OR_CORPUS = [("a", "a"), ("aa", "aaa"), ("a", "ab"), ("bbb", "aaaabbc")]

_NAMED_WORDS = {
    "011 10": "",
    "0 01": "",
    "0 01 001": "",
    "00 010 011 10 11": "",
    "01 1 011": "a word and its start, with another between them",
    "1 01 001 000": "words that are equal as numbers",
    "0 01 11": "a code whose dangling bits come round again",
    "0 01 110": "neither a prefix nor a suffix code",
    "00 10 11 100 110": "neither a prefix nor a suffix code",
    "1 011 01110 1110 10011": "an ambiguity that takes several rounds to find",
    "0 000000000001 1": "an ambiguity that takes eleven rounds to find",
    "0000000 000000000": "a shortest ambiguous string of 63 bits",
}
_EQUAL_WORDS = ("0 0", "0 1", "0 1 0", "1 00 01", "10 0 10", "0 11 11", "00 01 10 11 01")
_SEVERAL_PROFILES = (
    (1, 1, 1, 1, 2),
    (1, 1, 1, 2, 3, 5),
    (1, 1, 2, 2, 4, 4),
    (1, 1, 1, 2, 2, 3, 5),
    (1, 1, 2, 2, 3, 4, 6),
)


def keyed(values: Iterable[Any], symbols: Sequence[str] = LETTERS) -> dict[str, Any]:
    return dict(zip(symbols, values, strict=False))


def awkward_symbols(most: int) -> Iterator[tuple[str, str]]:
    """Rows of two to `most` symbols, with labels: each edge first and last, and all of ASCII."""
    for char, name in inputs.EDGE_CHARACTERS.items():
        yield f"{char}ab", f"{name} first"
        yield f"ab{char}", f"{name} last"
    yield from ((ALPHABET[start : start + most], "") for start in range(0, len(ALPHABET), most))


def codes() -> Iterator[Case]:
    """Codes whose words all differ: prefix-free, decodable only, and ambiguous."""
    words = ["".join(bits) for length in (1, 2, 3) for bits in product("01", repeat=length)]
    small = [*permutations(words[:6], 2), *combinations(words, 2), *combinations(words, 3)]
    for chosen in sorted(small, key=lambda chosen: len("".join(chosen))):
        if len("".join(chosen)) <= 6:
            yield Case(keyed(chosen))
    yield from (Case(keyed(order)) for order in permutations(["0", "01", "10"]))
    yield from (Case(keyed(row.split()), label=label) for row, label in _NAMED_WORDS.items())
    for symbols, label in awkward_symbols(64):
        # The verdict hangs on the first and the last symbol, so neither can be overlooked.
        chain = [f"1{n:06b}" for n in range(len(symbols) - 2)]
        yield Case(keyed(["0", *chain, "00"], symbols), label=label)
    yield from _codes_at_the_limits()


def _codes_at_the_limits() -> Iterator[Case]:
    """At each limit, a yes and a no."""
    stem = "0" * (MAX_DEPTH - 1)
    for words in ([stem + "0", stem + "1"], [stem + "1", stem, "1"], ["0", stem + "1", "1"]):
        yield Case(keyed(words), label="the longest words allowed", large=True)
    # Each long word is eaten one bit a round, so no fixed number of rounds up to 100 will do.
    slow = keyed(["0", stem + "1", "1" + stem[2:] + "11", "11"])
    yield Case(slow, label="an ambiguity that takes over 100 rounds to find", large=True)
    symbols = UNICODE.symbols()
    wide = list(code_from_tree(huffman_tree(dict.fromkeys(symbols, 1))).values())
    for words in (wide, [*wide[:-1], wide[-2] + wide[-3]]):
        yield Case(keyed(words, symbols), label="the most symbols allowed", large=True)


def equal_words() -> list[Case]:
    """Some have no equal words, so that a constant answer earns nothing."""
    return [Case(keyed(row.split())) for row in _EQUAL_WORDS]


def codes_and_weights() -> Iterator[Case]:
    """The code need not be optimal, and its keys are in another order than the weights'."""

    def case(weights: dict[str, int], label: str = "", large: bool = False) -> Case:
        words = (f"{n:b}"[1:] for n in range(3, 3 + len(weights)))
        return Case(keyed(words, [*weights][::-1]), weights, label=label, large=large)

    yield from (case(keyed(numbers)) for numbers in inputs.small_weights(7, 7))
    for tree, text in inputs.WORKED_TREES:
        code = inputs.sorted_code(tree)
        yield Case(code, {symbol: text.count(symbol) or 1 for symbol in reversed(code)})
    for numbers in inputs.WORKED_WEIGHTS:
        yield Case(inputs.sorted_code(huffman_tree(keyed(numbers))), keyed(numbers))
    yield from (case(keyed(range(1, 65), row), label) for row, label in awkward_symbols(64))
    yield case(keyed([MAX_WEIGHT, MAX_WEIGHT - 1, 7] * 3), "the largest weight allowed", True)
    yield case(keyed(range(1, 301), UNICODE.symbols()), "the most symbols allowed", True)
    longest = keyed(["1", "0" * MAX_DEPTH])
    yield Case(longest, keyed([2, 3]), label="the longest word allowed", large=True)


def weights() -> Iterator[Case]:
    yield from inputs.weights(UNICODE)
    # In the shared near-ties the earlier cut is the closer one. Here it is the later.
    yield Case(keyed([MAX_WEIGHT - 1, *[MAX_WEIGHT // 2] * 3]), label="two cuts that nearly tie")


def few_weights() -> Iterator[Case]:
    """Many equal weights are kept for small inputs, so that trying every choice is fast enough."""
    small = [numbers for numbers in inputs.small_weights(6, 11) if len(numbers) <= 6]
    for numbers in (*small, (2, 3, 4, 5), (1, 2, 4, 8, 16), *_SEVERAL_PROFILES):
        yield Case(keyed(numbers))
    yield from (Case(keyed([2, 1, 1, 2], row), label=label) for row, label in awkward_symbols(4))
    half = MAX_WEIGHT // 2
    yield Case(keyed([half, half - 1, MAX_WEIGHT - 2, MAX_WEIGHT - 2]), label="nearly a tie")
    yield Case(keyed([half, half, MAX_WEIGHT, MAX_WEIGHT]), label="the largest weight", large=True)
    yield Case(keyed([8, 1, 3, 1, 2, 5, 1, 13]), label="the most symbols allowed", large=True)


def ascii_texts() -> list[Case]:
    return [*sorted(inputs.texts(ASCII), key=lambda c: len(c.args[0])), *inputs.large_texts(ASCII)]


def corpora() -> list[Case]:
    return [*inputs.texts(UNICODE), *inputs.large_texts(UNICODE)]


def texts_and_corpora() -> Iterator[Case]:
    """Every character of the text is in the corpus."""
    for numbers in inputs.small_weights(5, 8):
        yield Case("ab", inputs.text_with_counts(numbers))
        yield Case("a" + LETTERS[len(numbers) - 1] * 2, inputs.text_with_counts(numbers))
    for text, label in inputs.labelled_texts(ASCII):
        yield Case(text, text + "xxyyyyz", label=label)
    yield from (Case(text, text) for text in inputs.WORKED_TEXTS)
    yield Case("hello", cover_ascii("a" * 100), label="a ratio that depends on ties")
    yield Case("abc" + "d" * (MAX_TEXT - 3), "aaaabbcd", label="the longest text", large=True)
    longest = inputs.text_with_counts([1, 2, 3, MAX_TEXT - 1_506, 1_500])
    yield Case("abee", longest, label="the longest corpus", large=True)
