"""Prefixes, unique decodability, entropy and Shannon-Fano against brute force."""

from fractions import Fraction
from itertools import combinations_with_replacement, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import codes
from reference.decodability import Ambiguity, is_uniquely_decodable, shortest_ambiguity
from reference.huffman import code_from_tree, huffman_tree
from reference.shannon_fano import is_shannon_fano, shannon_fano
from tests.reference import brute_force
from tests.reference.brute_force import named, small_weights

SMALL_CODES = [
    named(*words)
    for size in range(5)
    for words in combinations_with_replacement(brute_force.bit_strings([3, 1, 2]), size)
]
weight_tables = st.lists(st.integers(1, 50), min_size=2, max_size=26).map(lambda ws: named(*ws))


def test_a_prefix_pair_is_found_exactly_when_there_is_one():
    for code in [*SMALL_CODES, named("0", "")]:
        pairs = [(a, b) for a, b in permutations(code, 2) if code[b].startswith(code[a])]
        assert codes.find_prefix_pair(code) in (pairs or [None])
        assert codes.is_prefix_free(code) == (not pairs)


def test_the_ambiguity_is_real_and_none_is_shorter():
    for code in SMALL_CODES:
        found = shortest_ambiguity(code)
        length = brute_force.shortest_ambiguous_length(code.values(), limit=11)
        assert is_uniquely_decodable(code) == (length is None)
        if found:
            assert len(found.bits) == length
            assert found.first != found.second
            for reading in found.first, found.second:
                assert "".join(code[symbol] for symbol in reading) == found.bits
        else:
            assert codes.kraft_sum(code) <= 1  # McMillan's theorem


def test_an_ambiguity_can_take_several_rounds_to_show():
    code = named("1", "011", "01110", "1110", "10011")
    assert len(shortest_ambiguity(code).bits) == brute_force.shortest_ambiguous_length(
        code.values(), limit=12
    )


def test_an_empty_word_is_ambiguous_even_alone():
    assert shortest_ambiguity({"a": ""}) == Ambiguity("", (), ("a",))


def test_measures_of_a_known_code():
    code, weights = named("0", "10", "110", "1110"), named(2, 1, 1)
    assert codes.kraft_sum(code) == Fraction(15, 16)
    assert codes.weighted_length(code, weights) == 7
    assert codes.average_length(code, weights) == 1.75
    assert codes.entropy(weights) == codes.entropy(named(0.5, 0.25, 0.25, 0)) == 1.5


@given(weight_tables)
def test_huffman_lies_between_the_entropy_and_shannon_fano(weights):
    fano = shannon_fano(weights)
    assert is_shannon_fano(fano, weights)
    best = codes.average_length(code_from_tree(huffman_tree(weights)), weights)
    entropy = codes.entropy(weights)
    assert entropy - 1e-9 <= best <= codes.average_length(fano, weights) < entropy + 1


def test_exactly_the_codes_of_some_tie_choice_count_as_shannon_fano():
    every_code = {size: list(brute_force.all_codes("abcde"[:size])) for size in range(2, 6)}
    for weights in small_weights([2, 3, 4], [1, 2, 3, 4]) + small_weights([5], [1, 2, 3]):
        accepted = [code for code in every_code[len(weights)] if is_shannon_fano(code, weights)]
        assert shannon_fano(weights) in accepted
        possible = brute_force.all_shannon_fano_codes(weights)
        assert {frozenset(code.items()) for code in accepted} == possible


@pytest.mark.parametrize(
    "words",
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
def test_a_code_that_is_no_full_tree_of_the_symbols_is_not_shannon_fano(words):
    assert not is_shannon_fano(named(*words), named(2, 1, 1))


def test_shannon_fano_gives_a_lone_symbol_one_bit():
    assert shannon_fano({"a": 5}) == {"a": "0"}
    accepted = [w for w in ["", "0", "1", "00"] if is_shannon_fano({"a": w}, {"a": 5})]
    assert accepted == ["0", "1"]
