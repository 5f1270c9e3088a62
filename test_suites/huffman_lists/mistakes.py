"""The misconceptions that each function's answers can show."""

from collections.abc import Sequence

from test_suites.huffman.mistakes import Code, Weights, codeword_mistakes, tree_mistakes
from test_suites.huffman.properties import read_tree_code
from test_suites.huffman_lists import tasks
from test_suites.huffman_lists.flat import read_flat


def _built(seq: Sequence[str], frq: list[float], tree: object) -> tuple[Weights, Code]:
    weights = tasks.weights_of(seq, frq)
    return weights, {} if tree is None else read_tree_code(tree, weights)


MISTAKES = [
    *tree_mistakes(tasks.huffman, _built),
    *codeword_mistakes(tasks.codes, lambda tree, items: (tasks.code_of(tree), read_flat(items))),
    *codeword_mistakes(tasks.codesd, lambda tree, code: (tasks.code_of(tree), code)),
]
