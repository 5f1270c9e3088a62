"""Compare the prefix test, the decodability test and Shannon-Fano coding with brute force."""

from fractions import Fraction
from itertools import combinations_with_replacement, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import codes
from reference.decodability import Ambiguity, find_shortest_ambiguity, is_uniquely_decodable
from reference.huffman import code_from_tree, huffman_tree
from reference.shannon_fano import is_shannon_fano, shannon_fano
from tests.reference import brute_force
from tests.reference.brute_force import by_letter, small_weights

SMALL_CODES = [
    by_letter(*codewords)
    for size in range(5)
    for codewords in combinations_with_replacement(brute_force.bit_strings([3, 1, 2]), size)
]
weight_tables = st.lists(st.integers(1, 50), min_size=2, max_size=26).map(lambda ws: by_letter(*ws))


def test_a_prefix_pair_is_found_exactly_when_there_is_one():
    for code in [*SMALL_CODES, by_letter("0", "")]:
        pairs = [(a, b) for a, b in permutations(code, 2) if code[b].startswith(code[a])]
        assert codes.find_prefix_pair(code) in (pairs or [None])
        assert codes.is_prefix_free(code) == (not pairs)


def test_the_ambiguity_found_is_valid_and_shortest():
    for code in SMALL_CODES:
        found = find_shortest_ambiguity(code)
        length = brute_force.shortest_ambiguous_length(code.values(), limit=11)
        assert is_uniquely_decodable(code) == (length is None)
        if found:
            assert len(found.bits) == length
            assert found.first != found.second
            for symbols in found.first, found.second:
                assert "".join(code[symbol] for symbol in symbols) == found.bits
        else:
            assert codes.kraft_sum(code) <= 1  # McMillan's theorem


def test_an_ambiguity_can_take_several_rounds_to_find():
    code = by_letter("1", "011", "01110", "1110", "10011")
    length = brute_force.shortest_ambiguous_length(code.values(), limit=12)
    assert len(find_shortest_ambiguity(code).bits) == length


def test_a_code_with_only_an_empty_codeword_is_ambiguous():
    assert find_shortest_ambiguity({"a": ""}) == Ambiguity("", (), ("a",))


def test_measures_of_a_known_code():
    code, weights = by_letter("0", "10", "110", "1110"), by_letter(2, 1, 1)
    assert codes.kraft_sum(code) == Fraction(15, 16)
    assert codes.weighted_length(code, weights) == 7
    assert codes.average_length(code, weights) == 1.75
    assert codes.entropy(weights) == codes.entropy(by_letter(0.5, 0.25, 0.25, 0)) == 1.5


@given(weight_tables)
def test_huffman_lies_between_the_entropy_and_shannon_fano(weights):
    fano = shannon_fano(weights)
    assert is_shannon_fano(fano, weights)
    best = codes.average_length(code_from_tree(huffman_tree(weights)), weights)
    entropy = codes.entropy(weights)
    assert entropy - 1e-9 <= best <= codes.average_length(fano, weights) < entropy + 1


@pytest.mark.system  # a long sweep
def test_is_shannon_fano_accepts_every_tie_break_and_nothing_else():
    every_code = {size: list(brute_force.all_codes("abcde"[:size])) for size in range(2, 6)}
    for weights in small_weights([2, 3, 4], [1, 2, 3, 4]) + small_weights([5], [1, 2, 3]):
        accepted = [code for code in every_code[len(weights)] if is_shannon_fano(code, weights)]
        assert shannon_fano(weights) in accepted
        possible = brute_force.all_shannon_fano_codes(weights)
        assert {frozenset(code.items()) for code in accepted} == possible


@pytest.mark.parametrize(
    "codewords",
    [
        ("0", "10"),
        ("0", "10", "110", "111"),
        ("0", "10", "110"),
        ("0", "1", "11"),
        ("0", "10", "10"),
        ("0", "10", "1x"),
        ("0", "1", ""),
        ("00", "010", "011"),
    ],
)
def test_is_shannon_fano_rejects_a_code_that_is_not_a_full_tree_of_the_symbols(codewords):
    assert not is_shannon_fano(by_letter(*codewords), by_letter(2, 1, 1))


def test_shannon_fano_gives_a_single_symbol_one_bit():
    assert shannon_fano({"a": 5}) == {"a": "0"}
    accepted = [bits for bits in ["", "0", "1", "00"] if is_shannon_fano({"a": bits}, {"a": 5})]
    assert accepted == ["0", "1"]
