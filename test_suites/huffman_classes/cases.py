"""Turns the shared Huffman inputs into arguments for each function."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any

from grader import Case
from reference.huffman import Tree, code_from_tree, encode
from test_suites.huffman import inputs
from test_suites.huffman.rules import MAX_TEXT, MAX_WEIGHT, Rules
from test_suites.huffman_classes.trees import Plain, weighed

Arguments = Callable[..., tuple[Any, ...]]
EMPTY_LINES: tuple[list[str], ...] = ([], [""], ["", ""], ["ab", "", "ca"], ["", "ab"], ["ab", ""])
_TREE = ("a", ("b", "c"))
_SPARSE = {"A": "00", "E": "01", "D": "100", "G": "1010", "C": "1011"}


def converted(cases: Iterable[Case], arguments: Arguments) -> Iterator[Case]:
    return (Case(*arguments(*case.args), label=case.label, large=case.large) for case in cases)


def cut(text: str) -> list[str]:
    """The text as lines, none of them empty. A short one stays whole, to keep its two ends."""
    if len(text) <= 3 or len(text) >= MAX_TEXT:
        return [text]
    width = 2 + len(text) // 3 - ord(text[-1]) % 3
    return [text[start : start + width] for start in range(0, len(text), width)]


def lines_alone(text: str) -> tuple[list[str]]:
    return (cut(text),)


def freq_list(weights: dict[str, int]) -> tuple[list[tuple[str, int]]]:
    return (list(weights.items()),)


def tree_alone(tree: Tree, text: str) -> tuple[Plain]:
    return (weighed(tree, dict(zip(sorted(code_from_tree(tree)), count(1)))),)


def lines_and_codec(tree: Tree, text: str | list[str]) -> tuple[list[str], dict[str, str]]:
    return cut(text) if isinstance(text, str) else text, inputs.sorted_code(tree)


def bits_and_codec(tree: Tree, text: str | list[str]) -> tuple[list[str], dict[str, str]]:
    lines, codec = lines_and_codec(tree, text)
    return [encode(line, codec) for line in lines], codec


def texts(rules: Rules) -> Iterator[Case]:
    yield from converted([*inputs.texts(rules), *inputs.large_texts(rules)], lines_alone)
    yield Case(["a", "b"])
    yield Case(["ab", "ab"], label="the same line twice")
    yield Case(["a", "b"] * (MAX_TEXT // 2), label="the most lines allowed", large=True)


def lines_cases(rules: Rules) -> Iterator[Case]:
    yield from converted(inputs.trees_and_texts(rules), lines_and_codec)
    yield Case(*lines_and_codec(_TREE, ["ab", "ab"]), label="the same line twice")
    if rules.allows("".join(_SPARSE)):
        yield Case(["CAGE", "EDGE"], _SPARSE, label="a codec with room for more words")
    many = ["a", "b"] * (MAX_TEXT // 2)
    yield Case(*lines_and_codec(_TREE, many), label="the most lines allowed", large=True)


def bits_cases(rules: Rules) -> Iterator[Case]:
    for case in lines_cases(rules):
        lines, codec = case.args
        bits = [encode(line, codec) for line in lines]
        yield Case(bits, codec, label=case.label, large=case.large)


def empty(arguments: Arguments) -> list[tuple[Any, ...]]:
    return [arguments(_TREE, lines) for lines in EMPTY_LINES]


def one_symbol(arguments: Arguments) -> Callable[[Rules], list[tuple[Any, ...]]]:
    """One symbol repeated, under a larger code and, if the rules say what it means, its own."""

    def cases(rules: Rules) -> list[tuple[Any, ...]]:
        pairs: list[tuple[Tree, list[str]]] = [(("a", "b"), ["a"]), (_TREE, ["ccc", "c"])]
        if rules.one_symbol == "one_bit":
            pairs[:0] = [("a", ["a"]), ("b", ["bbbbb", "bb"])]
        return [arguments(tree, lines) for tree, lines in pairs]

    return cases


def leaves(rules: Rules) -> Iterator[Case]:
    for number, char in enumerate(
        filter(rules.allows, ["a", *inputs.EDGE_CHARACTERS, *rules.symbols(128)])
    ):
        yield Case([number + 1, char])
    yield Case([MAX_WEIGHT, "a"], label="the largest weight allowed")


def inner_nodes(rules: Rules) -> Iterator[Case]:
    for size in range(2, 6):
        yield from (Case(*tree_alone(tree, "")) for tree in inputs.all_trees("abcde"[:size]))
    for weights in ((1, 1), (2, 1), (MAX_WEIGHT, 1), (MAX_WEIGHT, MAX_WEIGHT)):
        yield Case(weighed(("a", "b"), dict(zip("ab", weights, strict=True))))
    yield from converted((c for c in inputs.trees_and_texts(rules) if c.large), tree_alone)
