"""Common mistakes in each function, with a hint for each. A hint never gives the solution."""

from collections import Counter
from collections.abc import Callable
from itertools import combinations, pairwise, permutations
from math import isclose

from reference import ascii7
from reference.codes import is_prefix_free, kraft_sum, weighted_length
from reference.huffman import optimal_length
from reference.shannon_fano import is_shannon_fano
from test_suites.code_theory import tasks
from test_suites.code_theory.properties import Code, Profiles, Weights, is_possible_ratio
from test_suites.huffman.mistakes import make_mistake, text_mistakes


def _reverse_codewords(code: Code) -> Code:
    return {symbol: codeword[::-1] for symbol, codeword in code.items()}


@tasks.is_prefix_free.mistake("one-order-only")
def one_order_only(code: Code, verdict: bool) -> bool:
    """You find a prefix only when the shorter codeword comes first in the dict. Does the order of
    the symbols in the dict matter to a decoder?"""
    finds_prefix = any(b.startswith(a) for a, b in combinations(code.values(), 2))
    return verdict != finds_prefix


@tasks.is_prefix_free.mistake("neighbours-only")
def neighbours_only(code: Code, verdict: bool) -> bool:
    """It looks as if you sort the codewords by length, and compare each one only with the next.
    In that order, is a codeword always next to its prefix?"""
    finds_prefix = any(b.startswith(a) for a, b in pairwise(sorted(code.values(), key=len)))
    return verdict != finds_prefix


@tasks.is_prefix_free.mistake("substring-for-prefix")
def substring_for_prefix(code: Code, verdict: bool) -> bool:
    """You return False when one codeword appears anywhere inside another. Where must it appear to
    be a prefix?"""
    finds_substring = any(a in b for a, b in permutations(code.values(), 2))
    return verdict != finds_substring


@tasks.is_uniquely_decodable.mistake("prefix-free-only")
def prefix_free_only(code: Code, verdict: bool) -> bool:
    """You return True only for prefix-free codes. But a decoder may look at later bits before it
    decides. With the codewords 0 and 01, can you find bits that can be decoded in two ways?"""
    return verdict == is_prefix_free(code)


@tasks.is_uniquely_decodable.mistake("prefix-or-suffix-only")
def prefix_or_suffix_only(code: Code, verdict: bool) -> bool:
    """You return True only for codes that are prefix-free when they are read forwards or backwards.
    All such codes are uniquely decodable. Can other codes be uniquely decodable too?"""
    return verdict == (is_prefix_free(code) or is_prefix_free(_reverse_codewords(code)))


@tasks.is_uniquely_decodable.mistake("kraft-only")
def kraft_only(code: Code, verdict: bool) -> bool:
    """It looks as if you test only Kraft's inequality. It tells you that some uniquely decodable
    code has these lengths. Does it tell you that this code is uniquely decodable?"""
    return verdict == (kraft_sum(code) <= 1)


@tasks.is_uniquely_decodable.mistake("one-round-only")
def one_round_only(code: Code, verdict: bool) -> bool:
    """You return False only when one codeword is made of two codewords joined together. But a
    dangling suffix can lead to more dangling suffixes. When is it safe to stop looking?"""
    codewords = set(code.values())
    finds_ambiguity = any(a + b in codewords for a in codewords for b in codewords)
    return verdict != finds_ambiguity


@tasks.weighted_length.mistake("paired-by-position")
def paired_by_position(code: Code, weights: Weights, length: float) -> bool:
    """You pair the first codeword with the first weight, the second with the second, and so on. Do
    the two dicts always have their keys in the same order?"""
    return length == weighted_length(dict(zip(weights, code.values(), strict=True)), weights)


@tasks.average_length.mistake("divides-by-symbols")
def divides_by_symbols(code: Code, weights: Weights, average: float) -> bool:
    """You divide by the number of different symbols. Each weight says how often a symbol occurs in
    a text. How many characters does that text have?"""
    return isclose(average * len(code), weighted_length(code, weights))


@tasks.average_length.mistake("weights-ignored")
def weights_ignored(code: Code, weights: Weights, average: float) -> bool:
    """Your average does not use the weights. Is every codeword used equally often?"""
    return isclose(average * len(code), sum(map(len, code.values())))


@tasks.shannon_fano.mistake("huffman-instead")
def huffman_instead(weights: Weights, code: Code) -> bool:
    """It looks as if you use Huffman's algorithm, because your codes are always optimal. A
    Shannon-Fano code is not always optimal. Does Shannon-Fano start at the root or at the
    leaves?"""
    return is_prefix_free(code) and weighted_length(code, weights) == optimal_length(weights)


@tasks.shannon_fano.mistake("halves-by-count")
def halves_by_count(weights: Weights, code: Code) -> bool:
    """Your two parts always have about the same number of symbols. What should be about the same
    in the two parts?"""
    lengths = [len(code[symbol]) for symbol in weights]
    return kraft_sum(code) == 1 and max(lengths) - min(lengths) <= 1


@tasks.length_profiles.mistake("one-tie-break")
def one_tie_break(weights: Weights, profiles: Profiles, expected: Profiles) -> bool:
    """You always return one correct profile, but there can be more. When weights are equal, there
    can be several ways to choose the two lightest trees. Do you try all of them?"""
    first, *others = map(tuple, profiles)
    return first in expected and all(other == first for other in others)


@tasks.ascii2bits.mistake("eight-bit-characters")
def writes_eight_bits(text: str, bits: str) -> bool:
    """You write one bit too many for each character. How many bits do you need for 128 different
    characters?"""
    return bits == "".join(f"{ord(char):08b}" for char in text)


@tasks.cover_ascii.mistake("only-missing-added")
def only_missing_added(corpus: str, covered: str) -> bool:
    """You add only the characters that are not in the corpus. Check in the hand-out which
    characters you must add."""
    return Counter(covered) == Counter(corpus) | Counter(ascii7.ALPHABET)


@tasks.compression_ratio.mistake("ratio-inverted")
def ratio_inverted(text: str, corpus: str, ratio: float) -> bool:
    """You divide the two numbers in the wrong order. Should better compression make the ratio
    larger or smaller?"""
    return is_possible_ratio(text, corpus, 1 / ratio)


@tasks.compression_ratio.mistake("eight-bit-characters")
def ratio_of_eight_bits(text: str, corpus: str, ratio: float) -> bool:
    """Your ratio is always 7/8 of a correct ratio. How many bits does an ASCII character need?"""
    return is_possible_ratio(text, corpus, ratio * 8 / 7)


@tasks.compression_ratio.mistake("corpus-ignored")
def corpus_ignored(text: str, corpus: str, ratio: float) -> bool:
    """It looks as if you build the Huffman code from the text. What is the corpus for?"""
    return is_possible_ratio(text, text, ratio)


def _has_reversed_codewords(weights: Weights, code: Code) -> bool:
    return is_shannon_fano(_reverse_codewords(code), weights)


def _has_empty_codeword(weights: Weights, code: Code) -> bool:
    return list(code.values()) == [""]


def _lacks_leading_zeros(text: str, bits: str) -> bool:
    return bits == "".join(f"{ord(char):b}" for char in text)


def _encodes_changed_text(change: Callable[[str], str], text: str, bits: str) -> bool:
    return bits == ascii7.ascii_to_bits(change(text))


# These mistakes have the same hints as in the Huffman assignments.
SHARED_MISTAKES = [
    make_mistake(tasks.shannon_fano, "reversed-words", _has_reversed_codewords),
    make_mistake(tasks.shannon_fano, "empty-word", _has_empty_codeword, on="one_symbol"),
    make_mistake(tasks.ascii2bits, "lost-leading-zeros", _lacks_leading_zeros),
    *text_mistakes(tasks.ascii2bits, _encodes_changed_text),
]
