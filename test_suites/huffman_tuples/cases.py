"""Turns the shared Huffman inputs into arguments for each function."""

from collections.abc import Callable, Iterator
from typing import Any

from grader import Case
from reference.huffman import Tree, code_from_tree, encode
from test_suites.huffman import inputs
from test_suites.huffman.rules import Rules

Arguments = Callable[[Tree, str, Rules], tuple[Any, ...]]


def tree_alone(tree: Tree, text: str, rules: Rules) -> tuple[Tree]:
    return (inputs.with_marker(tree, rules),)


def text_and_code(tree: Tree, text: str, rules: Rules) -> tuple[str, dict[str, str]]:
    return text, inputs.sorted_code(inputs.with_marker(tree, rules))


def bits_and_tree(tree: Tree, text: str, rules: Rules) -> tuple[str, Tree]:
    tree = inputs.with_marker(tree, rules)
    return encode(text + rules.end_marker, code_from_tree(tree)), tree


def listed(arguments: Arguments) -> Callable[[Rules], Iterator[Case]]:
    """The small, named and large trees and texts, in the form that one function takes."""
    return lambda rules: (
        Case(*arguments(case.args[0], case.args[1], rules), label=case.label, large=case.large)
        for case in inputs.trees_and_texts(rules)
    )


def drawn(arguments: Arguments) -> Callable[..., tuple[Any, ...]]:
    return lambda sample, rules: arguments(sample.tree, sample.message, rules)


def empty(arguments: Arguments) -> Callable[[Rules], list[tuple[Any, ...]]]:
    return lambda rules: [arguments(("a", ("b", "c")), "", rules)]


def one_symbol(arguments: Arguments) -> Callable[[Rules], list[tuple[Any, ...]]]:
    """One symbol repeated, under a larger tree and, if the rules say what it means, a leaf."""

    def cases(rules: Rules) -> list[tuple[Any, ...]]:
        pairs: list[tuple[Tree, str]] = [(("a", "b"), "a"), (("a", ("b", "c")), "ccc")]
        if rules.one_symbol == "one_bit":
            pairs[:0] = [("a", "a"), ("a", "aa"), ("b", "bbbbb")]
        return [arguments(tree, text, rules) for tree, text in pairs]

    return cases


def unknown_symbols(rules: Rules) -> list[tuple[Any, ...]]:
    """Texts with a symbol that has no word: last, first, in the middle, and easily overlooked."""
    texts = ("ac", "ca", "acb", "ab ", "a\nb", "aB", "a0", "a1b", "a\0", "a\u20ac", "ab" * 40 + "c")
    return [text_and_code(("a", "b"), text, rules) for text in texts if rules.allows(text)]
