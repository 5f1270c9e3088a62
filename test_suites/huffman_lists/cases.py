"""Turns the shared Huffman inputs into parallel sequences and nested lists."""

from collections.abc import Iterator, Mapping, Sequence
from string import ascii_lowercase as LETTERS
from typing import TYPE_CHECKING, Any

from grader import Case
from reference.huffman import Tree
from test_suites.huffman import inputs
from test_suites.huffman.rules import MAX_SYMBOLS, MAX_WEIGHT, Rules
from test_suites.huffman.sample import samples

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def as_lists(tree: Tree) -> Any:
    return [as_lists(child) for child in tree] if isinstance(tree, tuple) else tree


def as_tuples(tree: Any) -> Tree:
    return tuple(map(as_tuples, tree)) if isinstance(tree, list) else tree


def as_counts(weights: Mapping[str, int]) -> tuple[Sequence[str], list[int]]:
    """The symbols are a string in about half of the cases, and a list in the others."""
    counts = list(weights.values())
    return list(weights) if sum(counts) % 2 else "".join(weights), counts


def as_probabilities(weights: Mapping[str, int]) -> tuple[Sequence[str], list[float]]:
    symbols, counts = as_counts(weights)
    total = sum(counts)
    return symbols, [count / total for count in counts]


def counts(rules: Rules) -> Iterator[Case]:
    for case in inputs.weights(rules):
        yield Case(*as_counts(*case.args), label=case.label, large=case.large)


def probabilities(rules: Rules) -> Iterator[Case]:
    named = dict.fromkeys([*inputs.small_weights(5, 8), *inputs.WORKED_WEIGHTS], "") | {
        (3, 1, 2, 4): "0.1 + 0.2, which is not quite 0.3",
        (10**7 + 2, 10**7 + 1, 10**7): "probabilities that differ a little",
        (MAX_WEIGHT, 4000, 1000, 8000, 2000): "very small probabilities",
    }
    for weights, label in named.items():
        yield Case(*as_probabilities(dict(zip(LETTERS, weights, strict=False))), label=label)
    many = {symbol: 1 + n % 41 for n, symbol in enumerate(rules.symbols())}
    yield Case(*as_probabilities(many), label="the most symbols allowed", large=True)


def drawn_probabilities(rules: Rules) -> "SearchStrategy[tuple[Any, ...]]":
    return samples(rules).map(lambda sample: as_probabilities(sample.weights))


def trees(rules: Rules) -> Iterator[Case]:
    for case in inputs.trees_and_texts(rules):
        tree, text = case.args
        if len(text) <= MAX_SYMBOLS:  # the others are there for their long texts
            yield Case(as_lists(tree), label=case.label, large=case.large)
