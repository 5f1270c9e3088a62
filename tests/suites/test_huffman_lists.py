"""Tests of huffman-lists: its cases match the hand-out, and any optimal tree passes."""

import pytest

from grader import UsageError
from grader.assignment.load import load_assignment
from test_suites.huffman_lists import cases
from test_suites.huffman_lists.formats import code_from_lists
from tests.suites.assignments import ASCII, open_suite


@pytest.fixture(scope="module")
def suite():
    with open_suite("huffman-lists") as suite:
        yield suite


def test_the_handout_is_true(suite):
    suite.assert_handout_is_true()


def test_malformed_answers_fail(suite):
    suite.assert_malformed_answers_fail()


def test_the_frequencies_reach_their_limits_exactly(suite):
    for name in ("huffman", "huffman.probabilities"):
        suite.assert_has_generated_and_large_cases(name)
        arguments = [case.args for case in suite.corpus[name]]
        assert all(len(set(seq)) == len(seq) == len(frq) for seq, frq in arguments)
        sizes = [len(seq) for seq, _ in arguments]
        assert (min(sizes), max(sizes)) == (2, 300)
        assert {type(seq) for seq, _ in arguments} == {str, list}
        assert set().union(*(seq for seq, _ in arguments)) >= ASCII
    counts = [count for case in suite.corpus["huffman"] for count in case.args[1]]
    assert (min(counts), max(counts)) == (1, 10**9)
    assert all(sum(c.args[1]) == pytest.approx(1) for c in suite.corpus["huffman.probabilities"])


@pytest.mark.parametrize("task", ["codes", "codesd"])
def test_the_trees_reach_their_limits_exactly(suite, task):
    suite.assert_has_generated_and_large_cases(task)
    codes = [code_from_lists(*case.args) for case in suite.corpus[task]]
    assert (min(map(len, codes)), max(map(len, codes))) == (2, 300)
    assert max(len(codeword) for code in codes for codeword in code.values()) == 64
    assert set().union(*codes) >= ASCII


def deepest_tree(symbols):
    return [symbols[0], deepest_tree(symbols[1:])] if symbols[1:] else symbols


@pytest.mark.parametrize(
    ("frq", "optimum"),
    [
        ([20, 16, 15, 12, 11, 9, 6, 5, 4], 298),
        ([15, 7, 6, 6, 5], 87),
        ([4, 1, 1, 1, 1, 1, 1], 26),
        ([8, 3, 1, 1, 1, 1, 1, 1], 41),
        ([5, 2, 2, 1, 1], 23),
        ([1] * 8, 24),
    ],
)
def test_the_message_for_a_suboptimal_tree_gives_the_optimal_length(suite, frq, optimum):
    seq = "abcdefghi"[: len(frq)]
    message = suite.failure_message("huffman.optimal", (seq, frq), deepest_tree(seq[::-1]))
    assert f"optimal code uses {optimum} bits." in message


@pytest.mark.parametrize("frq", [[2, 1, 1, 1], [5, 4, 3, 2], [0.4, 0.2, 0.2, 0.2]])
def test_both_optimal_trees_pass_when_there_is_a_tie(suite, frq):
    for tree in (deepest_tree("abcd"), (("a", "b"), ("c", "d"))):
        assert suite.failure_message("huffman.optimal", ("abcd", frq), tree) is None


def test_rounding_errors_do_not_break_a_tie(suite):
    frq = [0.4, 0.3, 0.1, 0.2], [0.3, 0.4, 0.1, 0.2]
    assert (
        suite.failure_message("huffman.probabilities", ("abcd", frq[0]), deepest_tree("abcd"))
        is None
    )
    assert suite.failure_message("huffman.probabilities", ("abcd", frq[1]), deepest_tree("abcd"))
    almost_tied = "abcd", [0.1 + 0.2, 0.3, 0.1, 0.2]
    for tree in (deepest_tree("abcd"), deepest_tree("bacd"), [["a", "b"], ["c", "d"]]):
        assert suite.failure_message("huffman.probabilities", almost_tied, tree) is None


def test_a_heap_without_a_tie_breaker_gets_a_counterexample_with_a_tie(suite):
    source = suite.read("answers/wrong/tree_heap_compares_trees.py")
    check = suite.failed_checks(source, "huffman")["huffman.optimal"]
    assert check.counterexample.call == "huffman('abc', [1, 1, 2])"
    assert check.mistake == "compares-trees"


def test_the_flat_list_can_be_in_any_order_but_must_alternate(suite):
    tree = [[["a", ["b", "c"]], ["d", "e"]]]
    flat = ["e", "11", "a", "00", "c", "011", "d", "10", "b", "010"]
    assert suite.failure_message("codes.paths", tree, flat) is None
    assert "more than once" in suite.failure_message("codes.paths", tree, [*flat, "a", "00"])
    assert "length of your list is 11" in suite.failure_message("codes.paths", tree, [*flat, "a"])


def load_course(folder, rule):
    text = f'format = 1\nextends = "huffman-lists"\n[rules]\n{rule}\n'
    (folder / "assignment.toml").write_text(text, encoding="utf-8")
    return load_assignment(folder)


def test_a_course_can_narrow_the_alphabet(tmp_path):
    rules = load_course(tmp_path, 'alphabet = "ascii"').rules
    assert set().union(*(code_from_lists(*case.args) for case in cases.tree_cases(rules))) == ASCII


def test_a_rule_that_does_not_apply_is_rejected(tmp_path):
    with pytest.raises(UsageError, match="one_symbol does not apply"):
        load_course(tmp_path, 'one_symbol = "zero_bits"')
