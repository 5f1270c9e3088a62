"""The misconceptions that each function's answers can show. A hint never gives the solution."""

from collections import Counter
from itertools import combinations, pairwise, permutations
from math import isclose

from reference import ascii7
from reference.codes import is_prefix_free, kraft_sum, weighted_length
from reference.huffman import optimal_length
from reference.shannon_fano import is_shannon_fano
from test_suites.code_theory import tasks
from test_suites.code_theory.properties import Code, Profiles, Weights, is_possible_ratio
from test_suites.huffman.mistakes import make_mistake, text_mistakes


@tasks.is_prefix_free.mistake("one-order-only")
def one_order_only(code: Code, verdict: bool) -> bool:
    """You see that one word starts another only when the shorter comes first in the dict. Does the
    order of the symbols matter to a decoder?"""
    return verdict != any(b.startswith(a) for a, b in combinations(code.values(), 2))


@tasks.is_prefix_free.mistake("neighbours-only")
def neighbours_only(code: Code, verdict: bool) -> bool:
    """You compare only words that stand side by side when sorted by length. Can another word come
    between a word and one that it starts?"""
    return verdict != any(b.startswith(a) for a, b in pairwise(sorted(code.values(), key=len)))


@tasks.is_prefix_free.mistake("substring-for-prefix")
def substring(code: Code, verdict: bool) -> bool:
    """You refuse a word that occurs anywhere inside another. In which one place would it confuse a
    decoder?"""
    return verdict != any(a in b for a, b in permutations(code.values(), 2))


@tasks.is_uniquely_decodable.mistake("prefix-free-only")
def prefix_free_only(code: Code, verdict: bool) -> bool:
    """You accept only prefix-free codes. A decoder may look ahead before it decides: try to find
    bits with two readings in the words 0 and 01."""
    return verdict == is_prefix_free(code)


@tasks.is_uniquely_decodable.mistake("prefix-or-suffix-only")
def prefix_or_suffix(code: Code, verdict: bool) -> bool:
    """You accept only codes that are prefix-free when read forwards or backwards. That is enough to
    be decodable, but is it needed?"""
    backwards = {symbol: word[::-1] for symbol, word in code.items()}
    return verdict == (is_prefix_free(code) or is_prefix_free(backwards))


@tasks.is_uniquely_decodable.mistake("kraft-only")
def kraft_only(code: Code, verdict: bool) -> bool:
    """Your answers follow Kraft's inequality. It says that some decodable code has these lengths;
    does it say that this one is?"""
    return verdict == (kraft_sum(code) <= 1)


@tasks.is_uniquely_decodable.mistake("one-round-only")
def one_round_only(code: Code, verdict: bool) -> bool:
    """You find an ambiguity only when a word is two others joined. Bits that are left dangling can
    leave dangling bits of their own: when is it safe to stop?"""
    words = set(code.values())
    return verdict != any(a + b in words for a in words for b in words)


@tasks.weighted_length.mistake("paired-by-position")
def paired_by_position(code: Code, weights: Weights, length: float) -> bool:
    """You pair the first word with the first weight, and so on. Must two dicts list their keys in
    the same order?"""
    return length == weighted_length(dict(zip(weights, code.values(), strict=True)), weights)


@tasks.average_length.mistake("divides-by-symbols")
def divides_by_symbols(code: Code, weights: Weights, average: float) -> bool:
    """You divide by the number of different symbols. How many characters does a text with these
    counts have?"""
    return isclose(average * len(code), weighted_length(code, weights))


@tasks.average_length.mistake("weights-ignored")
def weights_ignored(code: Code, weights: Weights, average: float) -> bool:
    """Every word counts the same in your average. Are they all sent equally often?"""
    return isclose(average * len(code), sum(map(len, code.values())))


@tasks.shannon_fano.mistake("huffman-instead")
def huffman_instead(weights: Weights, code: Code) -> bool:
    """Your codes are always optimal, as Huffman's are. Shannon-Fano's are not: at which end of the
    tree does it begin?"""
    return is_prefix_free(code) and weighted_length(code, weights) == optimal_length(weights)


@tasks.shannon_fano.mistake("halves-by-count")
def halves_by_count(weights: Weights, code: Code) -> bool:
    """Your halves hold about as many symbols as each other, whatever the weights. In what should
    they be close?"""
    lengths = [len(code[symbol]) for symbol in weights]
    return kraft_sum(code) == 1 and max(lengths) - min(lengths) <= 1


def _backwards(weights: Weights, code: Code) -> bool:
    return is_shannon_fano({symbol: word[::-1] for symbol, word in code.items()}, weights)


@tasks.length_profiles.mistake("one-tie-break")
def one_tie_break(weights: Weights, profiles: Profiles, expected: Profiles) -> bool:
    """You always give one profile, and it is a right one. When more than two trees could be the
    two lightest, what becomes of the choices that you do not take?"""
    first, *others = map(tuple, profiles)
    return first in expected and all(other == first for other in others)


def _unpadded(text: str, bits: str) -> bool:
    return bits == "".join(f"{ord(char):b}" for char in text)


@tasks.ascii2bits.mistake("eight-bit-characters")
def eight_bits_each(text: str, bits: str) -> bool:
    """Each of your characters is one bit too long. How many bits do 128 characters need?"""
    return bits == "".join(f"{ord(char):08b}" for char in text)


@tasks.cover_ascii.mistake("only-missing-added")
def only_missing(corpus: str, covered: str) -> bool:
    """You add only the characters that the corpus lacks. See which ones the hand-out asks for."""
    return Counter(covered) == Counter(corpus) | Counter(ascii7.ALPHABET)


@tasks.compression_ratio.mistake("ratio-inverted")
def inverted(text: str, corpus: str, ratio: float) -> bool:
    """Your ratio is upside down. Should better compression make it larger or smaller?"""
    return is_possible_ratio(text, corpus, 1 / ratio)


@tasks.compression_ratio.mistake("eight-bit-characters")
def eight_bit_text(text: str, corpus: str, ratio: float) -> bool:
    """Your ratio is always 7/8 of a right one. How many bits does an ASCII character need?"""
    return is_possible_ratio(text, corpus, ratio * 8 / 7)


@tasks.compression_ratio.mistake("corpus-ignored")
def corpus_ignored(text: str, corpus: str, ratio: float) -> bool:
    """Your code is built from the text itself. What is the corpus for?"""
    return is_possible_ratio(text, text, ratio)


SHARED = [
    make_mistake(tasks.shannon_fano, "reversed-words", _backwards),
    make_mistake(
        tasks.shannon_fano, "empty-word", lambda _, code: [*code.values()] == [""], "one_symbol"
    ),
    make_mistake(tasks.ascii2bits, "lost-leading-zeros", _unpadded),
    *text_mistakes(
        tasks.ascii2bits, lambda damage, text, bits: bits == ascii7.ascii_to_bits(damage(text))
    ),
]
