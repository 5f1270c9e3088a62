"""Turn the shared Huffman inputs into the arguments of each function."""

from collections.abc import Callable, Iterator
from typing import Any

from grader import Case
from reference.huffman import Tree, code_from_tree, encode
from test_suites.huffman import inputs
from test_suites.huffman.rules import Rules

Arguments = tuple[Any, ...]
MakeArguments = Callable[[Tree, str, Rules], Arguments]
"""Turns a tree and a text into the arguments of one function."""


def tree_only(tree: Tree, text: str, rules: Rules) -> tuple[Tree]:
    """Return the arguments of `generate_hcode`."""
    return (inputs.add_end_marker(tree, rules),)


def text_and_code(tree: Tree, text: str, rules: Rules) -> tuple[str, dict[str, str]]:
    """Return the arguments of `compress`."""
    return text, inputs.sorted_code(inputs.add_end_marker(tree, rules))


def bits_and_tree(tree: Tree, text: str, rules: Rules) -> tuple[str, Tree]:
    """Return the arguments of `decompress`."""
    tree = inputs.add_end_marker(tree, rules)
    return encode(text + rules.end_marker, code_from_tree(tree)), tree


def fixed_cases(make_arguments: MakeArguments) -> Callable[[Rules], Iterator[Case]]:
    """Return a task's `cases`: the small, labelled and large trees and texts."""

    def cases(rules: Rules) -> Iterator[Case]:
        for case in inputs.trees_and_texts(rules):
            tree, text = case.args
            yield Case(*make_arguments(tree, text, rules), label=case.label, large=case.large)

    return cases


def from_sample(make_arguments: MakeArguments) -> Callable[..., Arguments]:
    """Return a task's `arguments`: the function that turns a generated sample into a case."""
    return lambda sample, rules: make_arguments(sample.tree, sample.message, rules)


def empty_cases(make_arguments: MakeArguments) -> Callable[[Rules], list[Arguments]]:
    """Return a check's `cases` for the empty text."""
    return lambda rules: [make_arguments(("a", ("b", "c")), "", rules)]


def one_symbol_cases(make_arguments: MakeArguments) -> Callable[[Rules], list[Arguments]]:
    """Return a check's `cases` for texts that repeat one symbol.

    A tree that is a single leaf is included only if the rules allow just one meaning for it.
    """

    def cases(rules: Rules) -> list[Arguments]:
        pairs: list[tuple[Tree, str]] = []
        if rules.one_symbol == "one_bit":
            pairs += [("a", "a"), ("a", "aa"), ("b", "bbbbb")]
        pairs += [(("a", "b"), "a"), (("a", ("b", "c")), "ccc")]
        return [make_arguments(tree, text, rules) for tree, text in pairs]

    return cases


def unknown_symbol_cases(rules: Rules) -> list[Arguments]:
    """Return texts with a symbol that has no codeword: last, first, in the middle, easy to miss."""
    texts = ("ac", "ca", "acb", "ab ", "a\nb", "aB", "a0", "a1b", "a\0", "a\u20ac", "ab" * 40 + "c")
    return [text_and_code(("a", "b"), text, rules) for text in texts if rules.allows(text)]
