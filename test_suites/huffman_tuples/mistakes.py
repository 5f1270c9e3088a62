"""The misconceptions that each function's answers can show."""

from collections.abc import Callable

from reference.huffman import Tree, code_from_tree, count_symbols, decode, encode
from test_suites.huffman.mistakes import (
    codeword_mistakes,
    make_mistake,
    text_mistakes,
    tree_mistakes,
)
from test_suites.huffman.properties import tree_code
from test_suites.huffman_tuples import tasks

Damage = Callable[[str], str]


def _counts(damage: Damage, text: str, counts: dict[str, int]) -> bool:
    return counts == count_symbols(damage(text))


def _bits(damage: Damage, text: str, hcode: dict[str, str], bits: str) -> bool:
    return bits == encode(damage(text), hcode)


def _text(damage: Damage, bits: str, tree: Tree, text: str) -> bool:
    return text == damage("".join(decode(bits, tree)))


def _zeros_lost(text: str, hcode: dict[str, str], bits: str, expected: str) -> bool:
    return bits in (expected.lstrip("0"), expected.lstrip("0") or "0")


def _reversed(text: str, hcode: dict[str, str], bits: str) -> bool:
    return bits == "".join(hcode[symbol][::-1] for symbol in text)


def _padded(bits: str, tree: Tree, text: str, expected: str) -> bool:
    extra = encode(text.removeprefix(expected), code_from_tree(tree))
    return text.startswith(expected) and len(extra) <= -len(bits) % 8 and len(set(extra)) <= 1


MISTAKES = [
    *text_mistakes(tasks.char_count, _counts),
    *tree_mistakes(
        tasks.build_huffman_tree,
        lambda counts, tree: (counts, {} if tree is None else tree_code(tree, counts)),
    ),
    *codeword_mistakes(tasks.generate_hcode, lambda tree, hcode: (code_from_tree(tree), hcode)),
    make_mistake(
        tasks.generate_hcode, "empty-word", lambda leaf, code: code == {leaf: ""}, "one_symbol"
    ),
    *text_mistakes(tasks.compress, _bits),
    make_mistake(tasks.compress, "lost-leading-zeros", _zeros_lost),
    make_mistake(tasks.compress, "reversed-words", _reversed),
    *text_mistakes(tasks.decompress, _text),
    make_mistake(tasks.decompress, "padding-decoded", _padded),
]
