"""The three functions, each with its inputs and a model answer."""

from collections.abc import Sequence
from typing import Any

from grader import Task
from reference.huffman import code_from_tree, huffman_tree
from test_suites.huffman.sample import samples
from test_suites.huffman_lists import cases

TREES = 460
"""Draws that differ only in their weights give the same tree, so more are needed."""


def weights_of(seq: Sequence[str], frq: Sequence[float]) -> dict[str, float]:
    return dict(zip(seq, frq, strict=True))


def code_of(tree: Any) -> dict[str, str]:
    return code_from_tree(cases.as_tuples(tree))


huffman = Task(
    "huffman",
    cases=cases.counts,
    strategy=samples,
    arguments=lambda sample: cases.as_counts(sample.weights),
    examples=320,
    model=lambda seq, frq: cases.as_lists(huffman_tree(weights_of(seq, frq))),
)
codes = Task(
    "codes",
    cases=cases.trees,
    strategy=samples,
    arguments=lambda sample: (cases.as_lists(sample.tree),),
    examples=TREES,
    model=lambda tree: [item for pair in code_of(tree).items() for item in pair],
    returns=list,
)
codesd = Task(
    "codesd",
    cases=cases.trees,
    strategy=samples,
    arguments=lambda sample: (cases.as_lists(sample.tree),),
    examples=TREES,
    model=code_of,
    returns=dict[str, str],
)
