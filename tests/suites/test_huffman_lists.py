"""huffman-lists keeps the hand-out's promises, and judges a tree by its cost alone."""

import pytest

from grader import UsageError
from grader.assignment.load import load_assignment
from test_suites.huffman_lists import cases
from test_suites.huffman_lists.tasks import code_of
from tests.suites.assignments import ASCII, opened


@pytest.fixture(scope="module")
def suite():
    with opened("huffman-lists") as suite:
        yield suite


def test_the_handout(suite):
    suite.assert_handout_is_true()


def test_strange_answers(suite):
    suite.assert_strange_answers_are_refused()


def test_the_frequencies_reach_the_limits_and_stay_inside(suite):
    for name in ("huffman", "huffman.probabilities"):
        suite.assert_tiers(name)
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
def test_the_trees_reach_the_limits_and_stay_inside(suite, task):
    suite.assert_tiers(task)
    codes = [code_of(*case.args) for case in suite.corpus[task]]
    assert (min(map(len, codes)), max(map(len, codes))) == (2, 300)
    assert max(len(word) for code in codes for word in code.values()) == 64
    assert set().union(*codes) >= ASCII


def chain(symbols):
    return [symbols[0], chain(symbols[1:])] if symbols[1:] else symbols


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
def test_a_poor_tree_is_told_the_optimum(suite, frq, optimum):
    seq = "abcdefghi"[: len(frq)]
    poor = chain(seq[::-1])
    assert f"optimal code uses {optimum} bits." in suite.objection(
        "huffman.optimal", (seq, frq), poor
    )


@pytest.mark.parametrize("frq", [[2, 1, 1, 1], [5, 4, 3, 2], [0.4, 0.2, 0.2, 0.2]])
def test_both_shapes_of_a_tie_pass(suite, frq):
    for tree in (chain("abcd"), (("a", "b"), ("c", "d"))):
        assert suite.objection("huffman.optimal", ("abcd", frq), tree) is None


def test_a_tie_that_floats_blur_is_still_a_tie(suite):
    frq = [0.4, 0.3, 0.1, 0.2], [0.3, 0.4, 0.1, 0.2]
    assert suite.objection("huffman.probabilities", ("abcd", frq[0]), chain("abcd")) is None
    assert suite.objection("huffman.probabilities", ("abcd", frq[1]), chain("abcd"))
    blurred = "abcd", [0.1 + 0.2, 0.3, 0.1, 0.2]
    for tree in (chain("abcd"), chain("bacd"), [["a", "b"], ["c", "d"]]):
        assert suite.objection("huffman.probabilities", blurred, tree) is None


def test_a_heap_with_no_tie_breaker_is_shown_a_tie(suite):
    source = suite.read("answers/wrong/tree_heap_compares_trees.py")
    check = suite.lost(source, "huffman")["huffman.optimal"]
    assert check.counterexample.call == "huffman('abc', [1, 1, 2])"
    assert check.mistake == "compares-trees"


def test_the_flat_list_may_come_in_any_order(suite):
    tree = [[["a", ["b", "c"]], ["d", "e"]]]
    flat = ["e", "11", "a", "00", "c", "011", "d", "10", "b", "010"]
    assert suite.objection("codes.paths", tree, flat) is None
    assert "more than once" in suite.objection("codes.paths", tree, [*flat, "a", "00"])
    assert "11 items" in suite.objection("codes.paths", tree, [*flat, "a"])


def course(folder, rule):
    text = f'format = 1\nextends = "huffman-lists"\n[rules]\n{rule}\n'
    (folder / "assignment.toml").write_text(text, encoding="utf-8")
    return load_assignment(folder)


def test_a_course_can_narrow_the_alphabet(tmp_path):
    rules = course(tmp_path, 'alphabet = "ascii"').rules
    assert set().union(*(code_of(*case.args) for case in cases.trees(rules))) == ASCII


def test_a_rule_that_would_do_nothing_is_refused(tmp_path):
    with pytest.raises(UsageError, match="one_symbol does not apply"):
        course(tmp_path, 'one_symbol = "zero_bits"')
