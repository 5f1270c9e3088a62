"""The corpus keeps the hand-out's promises, and the [rules] allow what they say."""

import pytest

from grader import grade
from grader.assignment.corpus.cache import load_corpus
from grader.assignment.load import load_assignment
from reference.huffman import code_from_tree, count_symbols, optimal_length
from test_suites.huffman import inputs, properties
from tests.huffman_tuples import MODEL, lost

TASKS = ["char_count", "build_huffman_tree", "generate_hcode", "compress", "decompress", "pipeline"]


@pytest.fixture(scope="module")
def corpus():
    return load_corpus(load_assignment("huffman-tuples"), 0)


def symbols(task, case):
    """The text that the case is about, or else its symbols."""
    first = case.args[0]
    return {
        "generate_hcode": lambda: code_from_tree(first),
        "decompress": lambda: case.expected,
    }.get(task, lambda: first)()


@pytest.mark.parametrize("task", TASKS)
def test_each_task_has_three_tiers_all_ascii_and_no_edge_case(corpus, task):
    cases = corpus[task]
    assert sum(case.generated for case in cases) >= 200
    tiers = [2 if case.large else case.generated for case in cases]
    assert tiers == sorted(tiers)
    seen = [set(symbols(task, case)) for case in cases]
    assert set(map(chr, range(128))) <= set().union(*seen)
    assert min(map(len, seen)) == 2
    assert max(map(len, seen)) == (128 if task == "pipeline" else 300)


@pytest.mark.parametrize("task", ["char_count", "compress", "decompress", "pipeline"])
def test_awkward_characters_stand_first_and_last(corpus, task):
    texts = [symbols(task, case) for case in corpus[task]]
    for end in (0, -1):
        assert set("\0\r\n 01aA\u20ac\U0001f600") <= {text[end] for text in texts}
    assert max(map(len, texts)) in (range(201) if task == "pipeline" else [5_000])


def test_the_other_limits_are_reached_and_not_passed(corpus):
    assert max(max(case.args[0].values()) for case in corpus["build_huffman_tree"]) == 10**9
    assert max(len(case.args[0]) for case in corpus["decompress"]) == 50_000
    assert max(len(case.expected) for case in corpus["compress"]) == 50_000
    for task, place in (("generate_hcode", 0), ("decompress", 1)):
        words = (word for c in corpus[task] for word in code_from_tree(c.args[place]).values())
        assert max(map(len, words)) == 64
    assert not any(case.large for case in corpus["pipeline"])


def test_the_small_tier_is_exhaustive():
    partitions_of_2_to_10 = [2, 3, 5, 7, 11, 15, 22, 30, 42]
    multisets = {tuple(sorted(weights)) for weights in inputs.small_weights() if sum(weights) <= 10}
    assert len(multisets) == sum(count - 1 for count in partitions_of_2_to_10)
    assert [len(set(inputs.all_trees("abcdef"[:n]))) for n in range(2, 7)] == [1, 2, 5, 14, 42]


def test_worked_trees_are_judged_by_cost_alone():
    counts = count_symbols("abracadabra")
    assert optimal_length(counts) == 23
    for tree in (("a", ("b", ("r", ("c", "d")))), ((("d", "b"), ("c", "r")), "a")):
        properties.require_optimal(properties.read_tree_code(tree, counts), counts)
    with pytest.raises(AssertionError, match="uses 24 bits, but an optimal code uses 23 bits"):
        properties.require_optimal(
            properties.read_tree_code((("a", "b"), ("r", ("c", "d"))), counts), counts
        )


DUMMY_LEAF = """
def build_huffman_tree(counts, right=build_huffman_tree):
    return (*counts, "#") if len(counts) == 1 else right(counts)
"""
ZERO_BITS = """
def generate_hcode(tree, right=generate_hcode):
    return {tree: ""} if isinstance(tree, str) else right(tree)
def decompress(bits, tree, right=decompress):
    assert not isinstance(tree, str)
    return right(bits, tree)
"""
END_MARKER = """
def char_count(text, right=char_count): return right(text + "\\0")
def compress(text, hcode, right=compress): return right(text + "\\0", hcode)
def decompress(bits, tree, right=decompress): return right(bits, tree).partition("\\0")[0]
"""
STRICT = """
def compress(text, hcode, right=compress):
    assert text and "\\n" not in text and text.isascii()
    return right(text, hcode)
"""


@pytest.mark.parametrize(
    ("rules", "added"),
    [
        ('one_symbol = "dummy_leaf"', DUMMY_LEAF),
        ('one_symbol = "zero_bits"', ZERO_BITS),
        ('end_marker = "\\u0000"', END_MARKER),
        ('empty = "raises"\nalphabet = "ascii"\nexcluded = "\\n"', STRICT),
    ],
)
def test_a_rule_allows_what_the_default_refuses(tmp_path, rules, added):
    (tmp_path / "assignment.toml").write_text(f'extends = "huffman-tuples"\n[rules]\n{rules}')
    (answer := tmp_path / "work" / "huffman.py").parent.mkdir()
    answer.write_text(MODEL + added)
    assert lost(grade("huffman-tuples", answer, sandbox="none"))
    report = grade(tmp_path, answer, sandbox="none")
    assert (lost(report), report.score) == ({}, 100)
