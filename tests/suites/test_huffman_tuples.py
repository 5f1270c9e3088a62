"""Tests of huffman-tuples: its cases match the hand-out, and its [rules] work."""

import pytest

from grader import grade
from reference.huffman import code_from_tree, count_symbols, optimal_length
from test_suites.huffman import inputs
from tests.huffman_tuples import failed_checks
from tests.suites.assignments import ASCII, open_suite, system_param

TASKS = ["char_count", "build_huffman_tree", "generate_hcode", "compress", "decompress", "pipeline"]


@pytest.fixture(scope="module")
def suite():
    with open_suite("huffman-tuples") as suite:
        yield suite


def symbols_in(task, case):
    """Return the case's text, or its symbols if it has no text."""
    if task == "generate_hcode":
        return code_from_tree(case.args[0])
    if task == "decompress":
        return case.expected
    return case.args[0]


def test_the_handout_examples_pass(suite):
    suite.assert_handout_examples_pass()


@pytest.mark.parametrize("task", TASKS)
def test_fixed_cases_come_first_then_generated_then_large(suite, task):
    cases = suite.corpus[task]
    assert sum(case.generated for case in cases) >= 200
    tiers = [2 if case.large else case.generated for case in cases]
    assert tiers == sorted(tiers)


@pytest.mark.parametrize("task", TASKS)
def test_cases_cover_ascii_and_have_at_least_two_symbols(suite, task):
    alphabets = [set(symbols_in(task, case)) for case in suite.corpus[task]]
    assert set().union(*alphabets) >= ASCII
    assert min(map(len, alphabets)) == 2
    assert max(map(len, alphabets)) == (128 if task == "pipeline" else 300)


@pytest.mark.parametrize("task", ["char_count", "compress", "decompress", "pipeline"])
def test_texts_start_and_end_with_edge_case_characters(suite, task):
    texts = [symbols_in(task, case) for case in suite.corpus[task]]
    for end in (0, -1):
        assert set("\0\r\n 01aA\u20ac\U0001f600") <= {text[end] for text in texts}
    longest = max(map(len, texts))
    if task == "pipeline":
        assert longest <= 200
    else:
        assert longest == 5_000


def test_counts_bits_and_depth_reach_their_limits_exactly(suite):
    corpus = suite.corpus
    assert max(max(case.args[0].values()) for case in corpus["build_huffman_tree"]) == 10**9
    assert max(len(case.args[0]) for case in corpus["decompress"]) == 50_000
    assert max(len(case.expected) for case in corpus["compress"]) == 50_000
    for task, tree_index in (("generate_hcode", 0), ("decompress", 1)):
        codes = [code_from_tree(case.args[tree_index]) for case in corpus[task]]
        assert max(len(codeword) for code in codes for codeword in code.values()) == 64
    assert not any(case.large for case in corpus["pipeline"])


def test_the_small_inputs_are_exhaustive():
    partitions_of_2_to_10 = [2, 3, 5, 7, 11, 15, 22, 30, 42]
    multisets = {tuple(sorted(weights)) for weights in inputs.small_weights() if sum(weights) <= 10}
    assert len(multisets) == sum(count - 1 for count in partitions_of_2_to_10)
    assert [len(set(inputs.all_trees("abcdef"[:n]))) for n in range(2, 7)] == [1, 2, 5, 14, 42]


def test_a_tree_is_judged_only_by_its_weighted_length(suite):
    counts = count_symbols("abracadabra")
    assert optimal_length(counts) == 23
    for tree in (("a", ("b", ("r", ("c", "d")))), ((("d", "b"), ("c", "r")), "a")):
        assert suite.failure_message("build_huffman_tree.optimal", [counts], tree) is None
    tree = (("a", "b"), ("r", ("c", "d")))
    message = suite.failure_message("build_huffman_tree.optimal", [counts], tree)
    assert "uses 24 bits, but an optimal code uses 23 bits" in message


DUMMY_LEAF = """
def build_huffman_tree(counts, model=build_huffman_tree):
    return (*counts, "#") if len(counts) == 1 else model(counts)
"""
ZERO_BITS = """
def generate_hcode(tree, model=generate_hcode):
    return {tree: ""} if isinstance(tree, str) else model(tree)
def decompress(bits, tree, model=decompress):
    assert not isinstance(tree, str)
    return model(bits, tree)
"""
END_MARKER = """
def char_count(text, model=char_count): return model(text + "\\0")
def compress(text, hcode, model=compress): return model(text + "\\0", hcode)
def decompress(bits, tree, model=decompress): return model(bits, tree).partition("\\0")[0]
"""
NARROW_RULES = 'empty = "raises"\nalphabet = "ascii"\nexcluded = "\\n"'
NARROW_INPUTS = """
def compress(text, hcode, model=compress):
    assert text and "\\n" not in text and text.isascii()
    return model(text, hcode)
"""


# Each set of rules needs its own generated cases, so the quick tier tests only one.
@pytest.mark.parametrize(
    ("rules", "added", "task"),
    [
        ('end_marker = "\\u0000"', END_MARKER, "char_count"),
        system_param('one_symbol = "dummy_leaf"', DUMMY_LEAF, "build_huffman_tree"),
        system_param('one_symbol = "zero_bits"', ZERO_BITS, "generate_hcode"),
        system_param(NARROW_RULES, NARROW_INPUTS, "compress"),
    ],
    ids=["end_marker", "dummy_leaf", "zero_bits", "narrow_inputs"],
)
def test_a_rule_accepts_an_answer_that_fails_by_default(suite, tmp_path, rules, added, task):
    assert failed_checks(
        suite.grader.grade(suite.make_submission(added), feedback=False, only=[task])
    )
    toml = f'extends = "huffman-tuples"\n[rules]\n{rules}'
    (tmp_path / "assignment.toml").write_text(toml, encoding="utf-8")
    answer = tmp_path / "work" / "huffman.py"
    answer.parent.mkdir()
    answer.write_text(suite.model + added, encoding="utf-8")
    report = grade(tmp_path, answer, sandbox="none")
    assert (failed_checks(report), report.score) == ({}, 100)
