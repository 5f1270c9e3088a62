"""Compare the possible profiles and encoded lengths with a list of every optimal tree."""

import random

import pytest
from bitarray.util import huffman_code

from reference.ascii7 import ALPHABET
from reference.huffman import count_symbols, optimal_length
from reference.ties import encoded_lengths, length_profiles
from tests.reference.brute_force import by_letter, dot_product, optimal_depths, small_weights

TIED_WEIGHTS = [
    *small_weights(range(2, 7), [1, 2, 3, 4, 6]),
    *small_weights([7], [1, 2, 4]),
    by_letter(1, 1, 1, 1, 2, 2, 4, 4),
    by_letter(1, 1, 1, 2, 3, 5, 8, 13),
]


@pytest.mark.system  # a long sweep
def test_profiles_and_lengths_are_those_of_the_optimal_trees():
    rng = random.Random(0)
    for weights in TIED_WEIGHTS:
        trees = optimal_depths(weights)
        assert length_profiles(weights) == {tuple(sorted(depths)) for depths in trees}
        counts = [rng.choice([0, 1, 2, 7, 30, 100]) for _ in weights]
        text = "".join(symbol * n for symbol, n in zip(weights, counts, strict=True))
        assert encoded_lengths(text, weights) == {dot_product(depths, counts) for depths in trees}


def test_the_lengths_can_have_gaps():
    assert encoded_lengths("aaa", by_letter(1, 1, 1)) == {3, 6}


@pytest.mark.parametrize("seed", range(5))
def test_the_lengths_include_those_from_bitarray_for_all_of_ascii(seed):
    rng = random.Random(seed)
    corpus = "".join(rng.choices(ALPHABET, k=40 * 3**seed)) + ALPHABET
    text = rng.choices(ALPHABET, k=5000)
    weights = count_symbols(corpus)
    lengths = encoded_lengths(text, weights)
    for _ in range(10):
        code = huffman_code(dict(rng.sample(list(weights.items()), len(weights))))
        assert sum(len(code[symbol]) for symbol in text) in lengths
    assert encoded_lengths(corpus, weights) == {optimal_length(weights)}


def test_a_single_symbol_takes_one_bit():
    assert length_profiles({"a": 9}) == {(1,)}
    assert encoded_lengths("aaa", {"a": 9}) == {3}


def test_a_symbol_without_a_weight_is_rejected():
    with pytest.raises(KeyError, match="z"):
        encoded_lengths("az", by_letter(1, 1))


@pytest.mark.parametrize("weights", [{}, by_letter(1, 0)])
def test_weights_must_be_positive(weights):
    with pytest.raises(ValueError, match="positive"):
        encoded_lengths("", weights)
    with pytest.raises(ValueError, match="positive"):
        length_profiles(weights)
