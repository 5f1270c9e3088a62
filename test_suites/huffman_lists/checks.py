"""What each function must do, and what that is worth."""

from collections.abc import Sequence
from typing import Any

from grader import expect
from test_suites.huffman import properties
from test_suites.huffman_lists import cases
from test_suites.huffman_lists.flat import read_flat
from test_suites.huffman_lists.rules import Rules as Rules  # the loader looks for it here
from test_suites.huffman_lists.tasks import code_of, codes, codesd, huffman, weights_of

Code = dict[str, str]


@huffman.check(points=12)
def valid(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """The tree is made of pairs, and has each symbol as a leaf once."""
    properties.read_tree_code(tree, weights_of(seq, frq))


@huffman.check(points=26)
def optimal(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """The tree has the smallest possible weighted length."""
    _require_optimal(tree, weights_of(seq, frq))


@huffman.check(points=8, cases=cases.probabilities, strategy=cases.drawn_probabilities)
def probabilities(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """The tree is also optimal when the frequencies are probabilities."""
    _require_optimal(tree, weights_of(seq, frq))


sequences_unchanged = huffman.leaves_arguments_alone(points=4)


@codes.check(points=7, name="complete")
def list_is_complete(tree: Any, items: list[Any]) -> None:
    """The list holds each leaf, and nothing else, followed by a word of 0s and 1s."""
    code = read_flat(items)
    properties.require_symbols(code, code_of(tree))
    properties.require_codewords(code)


@codes.check(points=6, name="prefix_free")
def list_is_prefix_free(tree: Any, items: list[Any]) -> None:
    """No word is the start of another."""
    code = read_flat(items)
    properties.require_symbols(code, code_of(tree))
    properties.require_prefix_free(code)


@codes.check(points=10, name="paths")
def list_has_paths(tree: Any, items: list[Any]) -> None:
    """Each word is the path to its leaf: 0 for left, 1 for right."""
    expect(read_flat(items), equals=code_of(tree), message="The words are not the paths.")


tree_unchanged_by_codes = codes.leaves_arguments_alone(points=2)


@codesd.check(points=7)
def complete(tree: Any, code: Code, expected: Code) -> None:
    """Each leaf, and nothing else, has a word of 0s and 1s."""
    properties.require_symbols(code, expected)
    properties.require_codewords(code)


@codesd.check(points=6)
def prefix_free(tree: Any, code: Code, expected: Code) -> None:
    """No word is the start of another."""
    properties.require_symbols(code, expected)
    properties.require_prefix_free(code)


@codesd.check(points=10)
def paths(tree: Any, code: Code, expected: Code) -> None:
    """Each word is the path to its leaf: 0 for left, 1 for right."""
    expect(code, equals=expected, message="The words are not the paths.")


tree_unchanged_by_codesd = codesd.leaves_arguments_alone(points=2)


def _require_optimal(tree: object, weights: dict[str, float]) -> None:
    properties.require_optimal(properties.read_tree_code(tree, weights), weights)
