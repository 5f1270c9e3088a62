"""Compare Huffman's algorithm with brute force and with the bitarray package."""

from itertools import permutations

import pytest
from bitarray import bitarray
from bitarray.util import huffman_code
from hypothesis import given
from hypothesis import strategies as st

from reference import huffman
from reference.codes import is_prefix_free, kraft_sum, weighted_length
from tests.reference import brute_force
from tests.reference.brute_force import by_letter, dot_product, small_weights

each_builder = pytest.mark.parametrize("build", [huffman.huffman_tree, huffman.two_queue_tree])
weight_tables = st.lists(st.integers(1, 6) | st.integers(1, 10**9), min_size=2, max_size=40).map(
    lambda weights: dict(enumerate(weights))
)


def test_no_prefix_code_of_a_small_alphabet_is_shorter():
    for weights in small_weights(range(2, 6), [1, 2, 3, 5, 8]):
        every_code = brute_force.prefix_code_lengths(len(weights))
        least = min(dot_product(lengths, weights.values()) for lengths in every_code)
        code = huffman.code_from_tree(huffman.huffman_tree(weights))
        assert weighted_length(code, weights) == huffman.optimal_length(weights) == least


def test_the_optimum_matches_a_search_over_actual_codewords():
    codes = [
        codewords
        for codewords in permutations(brute_force.bit_strings([1, 2, 3]), 4)
        if not any(a.startswith(b) for a, b in permutations(codewords, 2))
    ]
    shapes = {tuple(map(len, codewords)) for codewords in codes}
    for weights in small_weights([4], range(1, 7)):
        least = min(dot_product(lengths, weights.values()) for lengths in shapes)
        assert huffman.optimal_length(weights) == least


@given(weight_tables)
def test_the_code_is_as_short_as_the_code_from_bitarray(weights):
    their_code = huffman_code(weights)
    theirs = sum(weight * len(their_code[symbol]) for symbol, weight in weights.items())
    tree = huffman.huffman_tree(weights)
    code = huffman.code_from_tree(tree)
    assert weighted_length(code, weights) == huffman.optimal_length(weights) == theirs
    assert code.keys() == weights.keys()
    assert is_prefix_free(code)
    assert kraft_sum(code) == 1
    assert huffman.two_queue_tree(weights) == tree


@given(st.text("aAb01 \0\r\n€😀", min_size=1) | st.binary(min_size=1))
def test_encode_matches_bitarray_and_decode_restores_the_text(text):
    counts = huffman.count_symbols(text)
    assert counts == {symbol: text.count(symbol) for symbol in text}
    tree = huffman.huffman_tree(counts)
    code = huffman.code_from_tree(tree)
    theirs = bitarray()
    theirs.encode({symbol: bitarray(codeword) for symbol, codeword in code.items()}, text)
    assert huffman.encode(text, code) == theirs.to01()
    assert huffman.decode(theirs.to01(), tree) == list(text)


@each_builder
def test_ties_go_to_the_oldest_tree_and_never_compare_symbols(build):
    assert build({"z": 1, 0: 1, None: 2}) == (None, ("z", 0))


@each_builder
def test_a_single_symbol_gives_a_single_leaf_with_one_bit(build):
    assert build({"a": 3}) == "a"
    assert huffman.code_from_tree("a") == {"a": "0"}
    assert huffman.decode("010", "a") == ["a"] * 3
    assert huffman.optimal_length({"a": 3}) == 3


@each_builder
def test_empty_weights_have_length_zero_and_no_tree(build):
    assert huffman.optimal_length({}) == 0
    with pytest.raises(ValueError, match="at least one symbol"):
        build({})


def test_weights_can_be_probabilities():
    assert huffman.optimal_length(by_letter(0.5, 0.25, 0.125, 0.125)) == 1.75


def test_a_tree_may_be_deeper_than_the_recursion_limit():
    tree = huffman.huffman_tree({n: 2**n for n in range(2000)})
    code = huffman.code_from_tree(tree)
    assert len(code[0]) == 1999
    assert huffman.decode(code[0], tree) == [0]


def test_encode_rejects_a_symbol_without_a_codeword():
    with pytest.raises(KeyError, match="b"):
        huffman.encode("ab", {"a": "0"})


@pytest.mark.parametrize(("bits", "message"), [("01", "middle of a codeword"), ("02", "0 and 1")])
def test_decode_rejects_invalid_bits(bits, message):
    with pytest.raises(ValueError, match=message):
        huffman.decode(bits, ("a", ("b", "c")))
