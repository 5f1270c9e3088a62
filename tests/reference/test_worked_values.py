"""Test the worked examples that the assignments use."""

import heapq
from fractions import Fraction

import pytest

from reference import lz77
from reference.ascii7 import compression_ratios, cover_ascii
from reference.codes import is_prefix_free, weighted_length
from reference.decodability import find_shortest_ambiguity, is_uniquely_decodable
from reference.huffman import (
    code_from_tree,
    count_symbols,
    decode,
    encode,
    huffman_tree,
    optimal_length,
)
from reference.shannon_fano import shannon_fano
from reference.ties import encoded_lengths, length_profiles
from tests.reference.brute_force import by_letter

NINE_WEIGHTS = by_letter(4, 5, 6, 9, 11, 12, 15, 16, 20)


@pytest.mark.parametrize(
    ("weights", "optimum"),
    [
        (count_symbols("aaaaaaaabbbcdefgh"), 41),
        (count_symbols("abracadabra"), 23),
        (count_symbols("ABRACADABRA!"), 28),
        (count_symbols("a fast runner need never be afraid of the dark"), 165),
        (count_symbols("aaaabbcdddeee"), 29),
        (count_symbols("aaabaacaad"), 15),
        (NINE_WEIGHTS, 298),
    ],
)
def test_optimal_lengths(weights, optimum):
    assert optimal_length(weights) == optimum
    assert weighted_length(code_from_tree(huffman_tree(weights)), weights) == optimum


@pytest.mark.parametrize(
    ("tree", "text", "bits"),
    [
        (("a", ((("h", "d"), ("e", "f")), (("g", "c"), "b"))), "abc", "01111101"),
        (((("c", "b"), "d"), ("e", "a")), "babd", "0011100101"),
        (("a", ("b", ("c", "d"))), "aaabaacaad", "000100011000111"),
        ((("a", ("b", "c")), ("d", "e")), "deadcab", "1011001001100010"),
        ((("A", "E"), (("D", ("G", "C")), "unused")), "CAGE", "101100101001"),
        ((("A", "E"), (("D", ("G", "C")), "unused")), "EDGE", "01100101001"),
    ],
)
def test_encoding_and_decoding(tree, text, bits):
    assert encode(text, code_from_tree(tree)) == bits
    assert decode(bits, tree) == list(text)


@pytest.mark.parametrize(
    ("text", "symbols", "codewords", "length"),
    [
        ("abracadabra", "abrcd", "0 10 110 1110 11110", 24),
        ("abracadabra", "abrcd", "000 001 01 10 11", 29),
        ("ABRACADABRA!", "ABRCD!", "0 10 110 1110 11110 11111", 29),
        ("ABRACADABRA!", "ABRCD!", "00 100 101 110 111 01", 30),
    ],
)
def test_a_prefix_free_code_is_not_always_optimal(text, symbols, codewords, length):
    code = dict(zip(symbols, codewords.split(), strict=True))
    assert is_prefix_free(code)
    assert len(encode(text, code)) == length > optimal_length(count_symbols(text))


@pytest.mark.parametrize("weights", [NINE_WEIGHTS, by_letter(1, 1, 2)])
def test_these_weights_break_a_heap_that_has_no_tie_breaker(weights):
    def build_naively():
        heap = sorted((weight, symbol) for symbol, weight in weights.items())
        while len(heap) > 1:
            (a, left), (b, right) = heapq.heappop(heap), heapq.heappop(heap)
            heapq.heappush(heap, (a + b, (left, right)))

    with pytest.raises(TypeError):
        build_naively()
    assert code_from_tree(huffman_tree(weights)).keys() == weights.keys()


@pytest.mark.parametrize(
    ("weights", "profiles"),
    [
        ((1, 1, 1, 2), {(1, 2, 3, 3), (2, 2, 2, 2)}),
        ((2, 3, 4, 5), {(1, 2, 3, 3), (2, 2, 2, 2)}),
        ((1, 1, 1, 1, 2), {(1, 3, 3, 3, 3), (2, 2, 2, 3, 3)}),
    ],
)
def test_length_profiles(weights, profiles):
    assert length_profiles(by_letter(*weights)) == profiles


@pytest.mark.parametrize("n", range(2, 9))
def test_equal_weights_give_a_flat_tree_and_powers_of_two_give_a_deep_one(n):
    flat = code_from_tree(huffman_tree(dict.fromkeys(range(2**n), 1)))
    assert set(map(len, flat.values())) == {n}
    deep = code_from_tree(huffman_tree({i: 2**i for i in range(n)}))
    assert sorted(map(len, deep.values())) == [*range(1, n), n - 1]


@pytest.mark.parametrize(
    ("weights", "fano", "optimum"),
    [(by_letter(15, 7, 6, 6, 5), 89, 87), (by_letter(4, 1, 1, 1, 1, 1, 1), 27, 26)],
)
def test_shannon_fano_is_not_optimal(weights, fano, optimum):
    assert weighted_length(shannon_fano(weights), weights) == fano
    assert optimal_length(weights) == optimum


@pytest.mark.parametrize(
    ("code", "prefix_free", "decodable"),
    [
        (by_letter("011", "10"), True, True),
        (by_letter("0", "01"), False, True),
        (by_letter("0", "01", "001"), False, False),
    ],
)
def test_prefix_free_and_uniquely_decodable_examples(code, prefix_free, decodable):
    assert (is_prefix_free(code), is_uniquely_decodable(code)) == (prefix_free, decodable)


def test_an_ambiguity_has_both_decodings():
    found = find_shortest_ambiguity(by_letter("0", "01", "001"))
    assert (found.bits, {found.first, found.second}) == ("001", {("a", "b"), ("c",)})


def test_compression_ratios():
    assert compression_ratios("ab", "ab") == {Fraction(1, 7)}
    corpus = cover_ascii("a" * 100)
    assert compression_ratios("hello", corpus) == {Fraction(n, 35) for n in (38, 39, 40)}
    assert encoded_lengths("ll", count_symbols(corpus)) == {14, 16}


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("abcab", [*"abcab"]),
        ("abcabcdabc", [*"abc", (3, 3), "d", (4, 3)]),
        ("a" * 10, ["a", (1, 9)]),
        ("a" * 40, ["a", (1, 31), (1, 8)]),
    ],
)
def test_lz77_tokens(text, tokens):
    assert lz77.compress(text) == tokens


def test_an_equally_long_match_farther_back_is_also_greedy():
    assert lz77.is_greedy_parse([*"abc", [3, 3], "d", [7, 3]], "abcabcdabc")


def test_lz77_ratios():
    assert lz77.compression_ratio("hello") == Fraction(8, 7)
    assert lz77.compression_ratio("hello" * 2) == Fraction(58, 70)
