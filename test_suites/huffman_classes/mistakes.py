"""The misconceptions that each function's answers can show."""

from collections.abc import Callable
from typing import Any

from grader import Answers
from reference.huffman import code_from_tree, count_symbols, encode
from test_suites.huffman.mistakes import (
    codeword_mistakes,
    make_mistake,
    text_mistakes,
    tree_mistakes,
)
from test_suites.huffman.properties import read_tree_code
from test_suites.huffman_classes import tasks
from test_suites.huffman_classes.trees import Plain, shape, weighed

Damage = Callable[[str], str]
Lines = list[str]
Pairs = list[tuple[str, int]]
Codec = dict[str, str]


@tasks.build_huffman.mistake("quadratic-build", on="growth")
def quadratic_build(freq_list: Pairs, counted: bool, answers: Answers) -> bool:
    """Your trees are right, but each merge seems to look at most of the trees that are left. A
    search, min() and sort() all do. What do you know about their order from the merge before?"""
    return answers.overrun is None or bool(answers.overrun.before)


@tasks.huffman_heap.mistake("leaves-first")
def leaves_first(leaves: list[Plain], operations: Any, measure: bool, answers: Answers) -> bool:
    """Your heap gives out its leaves before any tree that was enqueued. Can a merged tree be
    lighter than a leaf that is still waiting?"""
    line = [leaf[0] for leaf in leaves]
    for weight in operations:
        if weight:
            line.append(weight)
        elif (first := line.pop(0)) > min(line, default=first):
            return bool(answers.wrong and answers.wrong[0][0] == first)
    return not answers.wrong


def _counts(damage: Damage, lines: Lines, pairs: Pairs) -> bool:
    return dict(pairs) == count_symbols("".join(map(damage, lines)))


def _bits(damage: Damage, lines: Lines, codec: Codec, bits: Lines) -> bool:
    return list(bits) == [encode(damage(line), codec) for line in lines]


def _lines(damage: Damage, bits: Lines, codec: Codec, lines: Lines) -> bool:
    return list(lines) == list(map(damage, tasks.decode_lines(bits, codec)))


def _zeros_lost(lines: Lines, codec: Codec, bits: Lines, expected: Lines) -> bool:
    bare = [line.lstrip("0") for line in expected]
    return list(bits) in (bare, [line or "0" for line in bare])


def _code(freq_list: Pairs, answers: Answers) -> tuple[dict[str, int], Codec]:
    """Raises for a tree with a fault other than its length, which no hint explains."""
    weights, tree = dict(freq_list), answers.tree_if_any
    if tree is None:
        return weights, {}
    code = read_tree_code(shape(tree), weights)
    if tree != weighed(shape(tree), weights):
        raise ValueError("a freq is wrong")
    return weights, code


MISTAKES = [
    *text_mistakes(tasks.count_characters, _counts),
    *tree_mistakes(tasks.build_huffman, _code),
    *codeword_mistakes(tasks.build_codec, lambda tree, codec: (code_from_tree(shape(tree)), codec)),
    make_mistake(
        tasks.build_codec, "empty-word", lambda leaf, codec: codec == {leaf[1]: ""}, "one_symbol"
    ),
    *text_mistakes(tasks.encode, _bits),
    make_mistake(tasks.encode, "lost-leading-zeros", _zeros_lost),
    *text_mistakes(tasks.decode, _lines),
]
