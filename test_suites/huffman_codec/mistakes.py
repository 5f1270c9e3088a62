"""The misconceptions that the encoder's and the decoder's answers can show."""

from collections.abc import Callable

from grader import Answers
from reference.huffman import code_from_tree, count_symbols, huffman_tree, optimal_length
from test_suites.huffman.mistakes import ends_in_padding, make_mistake, text_mistakes, tree_mistakes
from test_suites.huffman.properties import require_bits
from test_suites.huffman_codec import tasks
from test_suites.huffman_codec.inference import Code, fitting_codes

Counts = dict[str, int]
_FITS_EVERY_MISTAKE = {"a": 1, "b": 1}, {"a": "0", "b": "1"}


@tasks.decode.mistake("key-holds-text")
def key_holds_text(text: str, answers: Answers) -> bool:
    """Your decoder gives the first text back, whatever bits it is given. The key should say what
    each word means. Where should the order of the characters come from?"""
    return bool(answers.text == text and (not answers.reordered or answers.reordered[0] == text))


def _inferred(text: str, answers: Answers) -> tuple[Counts, Code]:
    """The student's code. Bits that a tree could give, but that do not show it, say nothing."""
    require_bits(bits := answers.bits)
    counts, codes = count_symbols(text), fitting_codes(text, bits)
    if codes and len(codes) == 1:
        return counts, codes[0]
    could_be = codes != [] and optimal_length(counts) <= len(bits) <= (len(counts) - 1) * len(text)
    return _FITS_EVERY_MISTAKE if could_be else (counts, {})


def _right_or_nothing(text: str, answers: Answers) -> tuple[Counts, Code]:
    """An optimal code if the answer is right, for a mistake that shows only by raising."""
    counts, bits = count_symbols(text), answers.bits_if_any
    right = bits and len(bits) == optimal_length(counts) and fitting_codes(text, bits) != []
    return counts, code_from_tree(huffman_tree(counts)) if right else {}


def _zeros_lost(text: str, answers: Answers) -> bool:
    whole = answers.bits.zfill(optimal_length(count_symbols(text)))
    return answers.bits.startswith("1") and fitting_codes(text, whole) != []


def _text(damage: Callable[[str], str], text: str, answers: Answers) -> bool:
    return bool(answers.text == damage(text))


_RAISING = "compares-trees"
MISTAKES = [
    *(m for m in tree_mistakes(tasks.encode, _inferred) if m.name != _RAISING),
    *(m for m in tree_mistakes(tasks.encode, _right_or_nothing) if m.name == _RAISING),
    make_mistake(tasks.encode, "lost-leading-zeros", _zeros_lost),
    make_mistake(
        tasks.encode, "empty-word", lambda text, answers: answers.bits == "", "one_symbol"
    ),
    *text_mistakes(tasks.decode, _text),
    make_mistake(tasks.decode, "padding-decoded", lambda text, a: ends_in_padding(a.text, text)),
]
