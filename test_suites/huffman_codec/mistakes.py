"""The mistakes that the grader can recognise in answers to huffman-codec."""

from grader import Answers
from reference.huffman import code_from_tree, count_symbols, huffman_tree, optimal_length
from test_suites.huffman.mistakes import (
    Change,
    Code,
    Weights,
    ends_in_padding,
    make_mistake,
    text_mistakes,
    tree_mistakes,
)
from test_suites.huffman.properties import require_bits
from test_suites.huffman_codec import tasks
from test_suites.huffman_codec.inference import infer_codes

_MATCHES_EVERY_MISTAKE = {"a": 1, "b": 1}, {"a": "0", "b": "1"}
"""Weights and a code that every wrong way to build a tree would also give."""
_COMPARES_TREES = "compares-trees"


@tasks.decode.mistake("key-holds-text")
def key_holds_text(text: str, answers: Answers) -> bool:
    """Your decoder returns the original text even when it is given different bits. The key should
    only say which character each codeword stands for. Where should the order of the characters
    come from?"""
    return bool(answers.text == text and (not answers.reordered or answers.reordered[0] == text))


def _read_inferred_code(text: str, answers: Answers) -> tuple[Weights, Code]:
    """Return the counts and the student's code, as inferred from the bits.

    Bits that could come from a tree, but do not show which tree, must not rule out any mistake.
    """
    bits = answers.bits
    require_bits(bits)
    counts, codes = count_symbols(text), infer_codes(text, bits)
    if codes and len(codes) == 1:
        return counts, codes[0]
    most_bits = (len(counts) - 1) * len(text)
    if codes != [] and optimal_length(counts) <= len(bits) <= most_bits:
        return _MATCHES_EVERY_MISTAKE
    return counts, {}


def _read_code_if_optimal(text: str, answers: Answers) -> tuple[Weights, Code]:
    """Return the counts, with an optimal code if the bits are correct and no code otherwise.

    This is enough for a mistake that either raises an exception or gives a correct answer.
    """
    counts, bits = count_symbols(text), answers.bits_if_any
    if bits and len(bits) == optimal_length(counts) and infer_codes(text, bits) != []:
        return counts, code_from_tree(huffman_tree(counts))
    return counts, {}


def _loses_leading_zeros(text: str, answers: Answers) -> bool:
    with_zeros = answers.bits.zfill(optimal_length(count_symbols(text)))
    return answers.bits.startswith("1") and infer_codes(text, with_zeros) != []


def _has_empty_codeword(text: str, answers: Answers) -> bool:
    return bool(answers.bits == "")


def _decodes_to_changed_text(change: Change, text: str, answers: Answers) -> bool:
    return bool(answers.text == change(text))


def _decodes_padding(text: str, answers: Answers) -> bool:
    return ends_in_padding(answers.text, text)


MISTAKES = [
    *(m for m in tree_mistakes(tasks.encode, _read_inferred_code) if m.name != _COMPARES_TREES),
    *(m for m in tree_mistakes(tasks.encode, _read_code_if_optimal) if m.name == _COMPARES_TREES),
    make_mistake(tasks.encode, "lost-leading-zeros", _loses_leading_zeros),
    make_mistake(tasks.encode, "empty-word", _has_empty_codeword, on="one_symbol"),
    *text_mistakes(tasks.decode, _decodes_to_changed_text),
    make_mistake(tasks.decode, "padding-decoded", _decodes_padding),
]
