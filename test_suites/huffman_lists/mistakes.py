"""The mistakes that the grader can recognise in answers to huffman-lists."""

from collections.abc import Sequence

from test_suites.huffman.mistakes import Code, Weights, codeword_mistakes, tree_mistakes
from test_suites.huffman.properties import read_tree_code
from test_suites.huffman_lists import tasks
from test_suites.huffman_lists.formats import code_from_lists, read_flat_code, to_weights


def _read_tree(seq: Sequence[str], frq: list[float], tree: object) -> tuple[Weights, Code]:
    weights = to_weights(seq, frq)
    return weights, {} if tree is None else read_tree_code(tree, weights)


def _read_list(tree: object, items: list[object]) -> tuple[Code, Code]:
    return code_from_lists(tree), read_flat_code(items)


MISTAKES = [
    *tree_mistakes(tasks.huffman, _read_tree),
    *codeword_mistakes(tasks.codes, _read_list),
    *codeword_mistakes(tasks.codesd, lambda tree, code: (code_from_lists(tree), code)),
]
