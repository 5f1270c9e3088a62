"""The checks of huffman-lists. Each check's docstring is the sentence that the student reads."""

from collections.abc import Sequence
from typing import Any

from grader import expect
from test_suites.huffman import properties
from test_suites.huffman_lists import cases
from test_suites.huffman_lists.formats import code_from_lists, read_flat_code, to_weights
from test_suites.huffman_lists.rules import Rules as Rules  # The loader looks for it here.
from test_suites.huffman_lists.tasks import codes, codesd, huffman

Code = dict[str, str]

_WRONG_PATHS = "Your codewords are not the paths to the leaves."


@huffman.check(points=12)
def valid(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """`huffman` returns a tree with exactly one leaf for each symbol."""
    properties.read_tree_code(tree, to_weights(seq, frq))


@huffman.check(points=26)
def optimal(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """`huffman` returns a tree that uses the fewest bits."""
    _require_optimal(tree, to_weights(seq, frq))


@huffman.check(points=8, cases=cases.probability_cases, strategy=cases.probability_strategy)
def probabilities(seq: Sequence[str], frq: list[float], tree: object) -> None:
    """`huffman` also returns an optimal tree when the frequencies are probabilities."""
    _require_optimal(tree, to_weights(seq, frq))


sequences_unchanged = huffman.leaves_arguments_alone(points=4)


@codes.check(points=7, name="complete")
def list_is_complete(tree: Any, items: list[Any]) -> None:
    """`codes` lists each leaf followed by a codeword of 0s and 1s, and nothing else."""
    code = read_flat_code(items)
    properties.require_symbols(code, code_from_lists(tree))
    properties.require_codewords(code)


@codes.check(points=6, name="prefix_free")
def list_is_prefix_free(tree: Any, items: list[Any]) -> None:
    """`codes` returns a code in which no codeword is the start of another."""
    code = read_flat_code(items)
    properties.require_symbols(code, code_from_lists(tree))
    properties.require_prefix_free(code)


@codes.check(points=10, name="paths")
def list_has_paths(tree: Any, items: list[Any]) -> None:
    """`codes` gives each leaf its path from the root: 0 for left, 1 for right."""
    expect(read_flat_code(items), equals=code_from_lists(tree), message=_WRONG_PATHS)


tree_unchanged_by_codes = codes.leaves_arguments_alone(points=2)


@codesd.check(points=7)
def complete(tree: Any, code: Code, expected: Code) -> None:
    """`codesd` gives a codeword of 0s and 1s to each leaf, and to nothing else."""
    properties.require_symbols(code, expected)
    properties.require_codewords(code)


@codesd.check(points=6)
def prefix_free(tree: Any, code: Code, expected: Code) -> None:
    """`codesd` returns a code in which no codeword is the start of another."""
    properties.require_symbols(code, expected)
    properties.require_prefix_free(code)


@codesd.check(points=10)
def paths(tree: Any, code: Code, expected: Code) -> None:
    """`codesd` gives each leaf its path from the root: 0 for left, 1 for right."""
    expect(code, equals=expected, message=_WRONG_PATHS)


tree_unchanged_by_codesd = codesd.leaves_arguments_alone(points=2)


def _require_optimal(tree: object, weights: dict[str, float]) -> None:
    properties.require_optimal(properties.read_tree_code(tree, weights), weights)
