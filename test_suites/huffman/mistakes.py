"""The usual misconceptions, as hints that any Huffman assignment can attach to its own tasks.

A hint points at the idea that is missing. It never gives the solution.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any, AnyStr

from grader import Task
from reference.codes import weighted_length
from reference.huffman import code_from_tree, huffman_tree, optimal_length
from reference.shannon_fano import is_shannon_fano

Weights = Mapping[Any, Any]
Code = Mapping[Any, str]

HINTS = {
    "shannon-fano": (
        "Your trees split the symbols into two halves of about equal weight, from the top down. "
        "That is Shannon-Fano coding: good, but not always optimal. At which end of the tree does "
        "Huffman's algorithm begin?"
    ),
    "no-resort": (
        "Your trees look as if the symbols were put in order once, and a merged tree then went to "
        "one end of the line. Is it always the lightest, or always the heaviest, of what is left?"
    ),
    "merges-largest": (
        "Your heaviest symbols end up deepest. Which symbols should have the longest words, and "
        "so be merged first?"
    ),
    "fixed-length": (
        "All your words have about the same length, whatever the weights. What should a frequent "
        "symbol gain over a rare one?"
    ),
    "compares-trees": (
        "It fails only when two weights are equal. Python then goes on to compare the next part "
        "of the two entries. What is that part, and can any two of them be compared?"
    ),
    "reversed-words": (
        "Each of your words is the right one backwards. In which order does a decoder meet the "
        "edges between the root and a leaf?"
    ),
    "swapped-sides": (
        "Your 0s and 1s are the other way round. See which side the hand-out calls 0."
    ),
    "lost-leading-zeros": (
        "The zeros at the front are lost. As numbers, 01 and 1 are equal; are they the same bits?"
    ),
    "empty-word": (
        "The path from the root to a lone leaf has no edges. If its word has no bits, how would a "
        "decoder know the length of the text?"
    ),
    "last-symbol-lost": (
        "Your answers are right but for the last symbol. What is still waiting to be handled when "
        "your loop ends?"
    ),
    "padding-decoded": (
        "Your answers are right, with extra symbols at the end. How does your decoder know where "
        "the real bits stop and the padding begins?"
    ),
    "white-space-stripped": (
        "White space goes missing. A space or a line end is a symbol like any other: does "
        "something in your code tidy the text?"
    ),
    "case-folded": ("Capital and small letters are mixed up. They are different symbols."),
}

STRIPPERS: tuple[Callable[[str], str], ...] = (
    str.strip,
    str.rstrip,
    str.lstrip,
    lambda text: "".join(text.split()),
    lambda text: " ".join(text.split()),
    lambda text: text.replace(" ", ""),
    lambda text: text.rstrip("\n"),
)


def make_mistake(task: Task, name: str, agrees: Callable[..., bool], on: str | None = None) -> Any:
    """The task's mistake of this name, with the hint that all assignments give for it."""
    agrees.__doc__ = HINTS[name]
    return task.mistake(name, on=on)(agrees)


def text_mistakes(task: Task, agrees: Callable[..., bool]) -> list[Any]:
    """For a task that can lose parts of a text.

    `agrees(damage, *arguments, answer)` says whether the answer is right for the damaged text.
    """
    damages = [("last-symbol-lost", lambda text: text[:-1]), ("case-folded", str.lower)]
    damages += [("white-space-stripped", strip) for strip in STRIPPERS]
    return [make_mistake(task, name, _given(agrees, damage)) for name, damage in damages]


def tree_mistakes(task: Task, read: Callable[..., tuple[Weights, Code]]) -> list[Any]:
    """For a task that builds a code. `read(*arguments, answer)` gives its weights and its code.

    `read` gets None for an answer when the call raised, and must then still give the weights.
    """

    def judged(agrees: Callable[[Weights, Code], bool]) -> Callable[..., bool]:
        return lambda *seen: agrees(*read(*seen))

    def compares_trees(*seen: Any, error: str | None) -> bool:
        weights, code = read(*seen)
        if error is None:
            return math.isclose(weighted_length(code, weights), optimal_length(weights))
        return error.startswith("TypeError: '<' not supported") and _has_tie(weights)

    return [
        make_mistake(
            task, "shannon-fano", judged(lambda weights, code: is_shannon_fano(code, weights))
        ),
        make_mistake(task, "merges-largest", judged(_merging(heaviest_first=True, to_front=True))),
        make_mistake(task, "no-resort", judged(_merging(heaviest_first=False, to_front=True))),
        make_mistake(task, "no-resort", judged(_merging(heaviest_first=False, to_front=False))),
        make_mistake(task, "fixed-length", judged(_is_flat)),
        make_mistake(task, "compares-trees", compares_trees),
    ]


def codeword_mistakes(task: Task, read: Callable[..., tuple[Code, Code]]) -> list[Any]:
    """For a task that reads words off a tree. `read(*arguments, answer)`: right code, student's."""

    def agrees(change: Callable[[str], str], *seen: Any) -> bool:
        right, code = read(*seen)
        return code == {symbol: change(word) for symbol, word in right.items()}

    changes = [
        ("reversed-words", lambda word: word[::-1]),
        ("swapped-sides", lambda word: word.translate({48: 49, 49: 48})),
        ("lost-leading-zeros", lambda word: word.lstrip("0")),
        ("lost-leading-zeros", lambda word: word.lstrip("0") or "0"),
    ]
    return [make_mistake(task, name, _given(agrees, change)) for name, change in changes]


def _given(agrees: Callable[..., bool], first: object) -> Callable[..., bool]:
    return lambda *seen: agrees(first, *seen)


def _merging(heaviest_first: bool, to_front: bool) -> Callable[[Weights, Code], bool]:
    """Sort once, then merge the first two trees and put the result at one end of the line."""

    def agrees(weights: Weights, code: Code) -> bool:
        line = sorted(weights, key=weights.__getitem__, reverse=heaviest_first)
        while len(line) > 1:
            line.insert(0 if to_front else len(line), (line.pop(0), line.pop(0)))
        return _profile(weights, code) == _profile(weights, code_from_tree(line[0]))

    return agrees


def _profile(weights: Weights, code: Code) -> list[tuple[float, int]]:
    return sorted((weight, len(code[symbol])) for symbol, weight in weights.items())


def _is_flat(weights: Weights, code: Code) -> bool:
    lengths = [len(code[symbol]) for symbol in weights]
    return max(lengths) - min(lengths) <= 1


def _has_tie(weights: Weights) -> bool:
    """Whether two trees of equal weight turn up in Huffman's algorithm."""
    seen = []

    def weigh(tree: Any) -> Any:
        seen.append(weigh(tree[0]) + weigh(tree[1]) if isinstance(tree, tuple) else weights[tree])
        return seen[-1]

    weigh(huffman_tree(weights))
    return len(set(seen)) < len(seen)


def ends_in_padding(restored: AnyStr, original: AnyStr) -> bool:
    """Padding spells one of the original's own symbols, up to eight times."""
    extra = restored.removeprefix(original)
    is_padding = len(extra) <= 8 and len(set(extra)) <= 1 and set(extra) <= set(original)
    return restored.startswith(original) and is_padding
