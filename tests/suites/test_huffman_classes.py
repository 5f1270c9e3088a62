"""huffman-classes: the corpus, objects that are no trees, the heap, growth and the [rules]."""

import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import settings
from hypothesis.stateful import invariant, run_state_machine_as_test

from grader import UsageError, grade
from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from reference.huffman import code_from_tree, count_symbols, optimal_length
from test_suites.huffman_classes import tasks, trees
from test_suites.huffman_classes.machine import HeapMachine
from tests import huffman_tuples

ASSIGNMENT = load_assignment("huffman-classes")
ANSWERS = ASSIGNMENT.folder / "answers"
MODEL = (ANSWERS / "model" / "huffman.py").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def grader():
    with Grader(ASSIGNMENT) as opened:
        yield opened


def lost(grader, change, task):
    """By id, the checks of one task that the model loses with this appended to it."""
    submission = Submission("student-a", {"huffman.py": f"{MODEL}\n{change}".encode()})
    return huffman_tuples.lost(grader.grade(submission, only=[task]))


def symbols(task, case):
    first = case.args[0]
    return {
        "HuffmanTree": lambda: code_from_tree(trees.shape(first)),
        "HuffmanHeap": lambda: [char for _, char in first],
        "build_huffman": lambda: dict(first),
        "build_codec": lambda: case.expected,
        "decode": lambda: "".join(case.expected),
    }.get(task, lambda: "".join(first))()


@pytest.mark.parametrize("task", ASSIGNMENT.tasks)
def test_each_task_has_drawn_cases_all_ascii_and_no_edge_case(grader, task):
    cases = grader.corpus[task]
    assert sum(case.generated for case in cases) >= 200
    seen = [set(symbols(task, case)) for case in cases]
    assert set(map(chr, range(128))) <= set().union(*seen)
    assert (min(map(len, seen)), max(map(len, seen))) == (2, 300)


def test_the_limits_are_reached_and_no_ordinary_line_is_empty(grader):
    assert ASSIGNMENT.max_score == 100
    for task, most in (("count_characters", 5_000), ("encode", 5_000), ("decode", 50_000)):
        texts = [case.args[0] for case in grader.corpus[task]]
        assert all(lines and all(lines) for lines in texts)
        assert max(len("".join(lines)) for lines in texts) == most
    growth = [case.args[0] for case in grader.corpus["build_huffman.growth"]]
    assert max(map(len, growth)) == 4096
    assert max(count for pairs in growth for _, count in pairs) <= 10**9


def test_the_worked_values_are_cases(grader):
    encoded = {("".join(c.args[0]), "".join(c.expected)) for c in grader.corpus["encode"]}
    decoded = {("".join(c.expected), "".join(c.args[0])) for c in grader.corpus["decode"]}
    assert encoded & decoded >= {
        ("abc", "01111101"),
        ("babd", "0011100101"),
        ("aaabaacaad", "000100011000111"),
        ("deadcab", "1011001001100010"),
        ("CAGEEDGE", "101100101001" + "01100101001"),
    }
    built = [dict(case.args[0]) for case in grader.corpus["build_huffman"]]
    optima = {tuple(sorted(weights.values())): optimal_length(weights) for weights in built}
    assert optima[4, 5, 6, 9, 11, 12, 15, 16, 20] == 298
    assert (optima[5, 6, 6, 7, 15], optima[1, 1, 1, 1, 1, 1, 4]) == (87, 26)
    for text, bits in (("aaaaaaaabbbcdefgh", 41), ("abracadabra", 23), ("ABRACADABRA!", 28)):
        assert optima[tuple(sorted(count_symbols(text).values()))] == bits


def test_the_models_decoder_reads_the_hand_outs_example():
    codec = {"a": "0", "b": "10", "c": "110", "d": "111"}
    assert tasks.decode_lines(["010111", "110"], codec) == ["abd", "c"]


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("pass", "`return` is missing"),
        ("return ('a', 'b')", "of type tuple, has no attribute freq"),
        ("t = HuffmanTree(); t.left = t.right = t; return t", "its own descendant"),
        ("t = HuffmanTree(); t.left = HuffmanTree(1, 'a'); return t", "only one child"),
        ("t = HuffmanTree(); t.left, t.right = 'ab'; return t", "a child, of type str"),
        ("return HuffmanTree(1, 97)", "must hold a character"),
        ("return Endless()", "deep"),
    ],
)
def test_what_is_no_tree_fails_with_the_reason(grader, monkeypatch, body, says):
    monkeypatch.setattr(grader, "corpus", {name: c[:3] for name, c in grader.corpus.items()})
    endless = "class Endless:\n freq = char = 0\n left = right = property(lambda _: Endless())\n"
    failed = lost(grader, f"{endless}def build_huffman(pairs):\n {body}", "build_huffman")
    assert len(failed) == len(ASSIGNMENT.tasks["build_huffman"])
    assert says in failed["build_huffman.valid"].message


def test_the_machine_keeps_the_hand_outs_promises_under_hypothesis_s_own_runner():
    class Checked(HeapMachine):
        @invariant()
        def is_allowed(self):
            added = [weight for weight in self.operations if weight]
            assert added == sorted(added)
            assert len(self.held) == 3 + 2 * len(added) - len(self.operations) >= 0

    run_state_machine_as_test(lambda: Checked([1, 2, 5]), settings=settings(max_examples=20))


def test_a_heap_failure_is_shown_as_python_that_repeats_it(grader):
    wrong = (ANSWERS / "wrong" / "heap_leaves_first.py").read_text(encoding="utf-8")
    check = lost(grader, wrong, "HuffmanHeap")["HuffmanHeap.lightest_first"]
    *setup, last = check.counterexample.call.split("\n")
    names = {}
    exec("\n".join([MODEL, wrong, *setup]), names)
    assert eval(last, names).freq == 3
    assert check.counterexample.expected == "a tree of freq 2"
    assert check.mistake == "leaves-first"


def builder(step):
    return f"""
import bisect, heapq, operator
def build_huffman(pairs):
    freq = operator.attrgetter("freq")
    forest = sorted((HuffmanTree(n, char) for char, n in pairs), key=freq)
    while len(forest) > 1:
        tree = HuffmanTree(0, None, forest.pop(0), forest.pop(0))
        {step}
    return forest[0]
"""


@pytest.fixture
def growth(grader, monkeypatch):
    """Gives the failed growth check, or None."""
    checks = tuple(c for c in ASSIGNMENT.checks if c.name == "growth")
    monkeypatch.setattr(grader, "assignment", replace(ASSIGNMENT, checks=checks))
    name = "build_huffman.growth"
    monkeypatch.setattr(grader, "corpus", {name: grader.corpus[name]})
    return lambda step: lost(grader, builder(step), "build_huffman").get(name)


INSORT = "bisect.insort(forest, tree, key=freq)"
SORT = "forest.append(tree); forest.sort(key=freq)"


@pytest.mark.parametrize(
    "step",
    [
        "forest.append(tree); forest.sort(key=lambda t: int(t.freq))",
        "forest.insert(next((i for i, t in enumerate(forest) if t.freq > tree.freq), 9999), tree)",
        "forest = heapq.nsmallest(len(forest) + 1, [tree, *forest], key=freq)",
    ],
)
def test_a_quadratic_builder_fails_on_the_count(growth, step):
    check = growth(step)
    assert check.mistake == "quadratic-build"
    assert "was stopped after" in check.message


def test_a_quick_but_wrong_builder_earns_no_growth_points(growth):
    check = growth("forest.append(tree)")
    assert "an optimal code uses" in check.message
    assert check.mistake is None


def test_the_growth_verdict_is_the_same_with_both_cores_busy(growth):
    calm = growth(SORT)
    assert calm.mistake == "quadratic-build"
    spin = [sys.executable, "-c", "import time\nwhile time.process_time() < 60: pass"]
    spinners = [subprocess.Popen(spin) for _ in range(2)]
    try:
        assert (growth(INSORT), growth(SORT)) == (None, calm)
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


def course(folder, rules, task="build_codec"):
    toml = f'extends = "huffman-classes"\ntasks = ["{task}"]\n[rules]\n{rules}'
    (folder / "assignment.toml").write_text(toml, encoding="utf-8")
    return folder


@pytest.mark.parametrize("rule", ['end_marker = "$"', 'empty = "one_bit"'])
def test_rules_that_mean_nothing_here_are_refused(tmp_path, rule):
    with pytest.raises(UsageError, match=rule.split()[0]):
        load_assignment(course(tmp_path, rule))


def test_a_small_alphabet_drops_growth_and_keeps_the_points(tmp_path):
    assignment = load_assignment(course(tmp_path, 'alphabet = "ascii"', "build_huffman"))
    assert "growth" not in {check.name for check in assignment.checks}
    assert assignment.max_score == 34


@pytest.mark.parametrize(
    ("rule", "task", "change"),
    [
        (
            "zero_bits",
            "build_codec",
            "usual = build_codec\nbuild_codec = lambda t: usual(t) if t.left else {t.char: ''}",
        ),
        (
            "dummy_leaf",
            "build_huffman",
            "old = build_huffman\nbuild_huffman = lambda p: old(p + [(None, 0)] * (len(p) < 2))",
        ),
    ],
)
def test_a_rule_allows_another_answer_for_one_symbol(grader, tmp_path, rule, task, change):
    assert list(lost(grader, change, task)) == [f"{task}.one_symbol"]
    (tmp_path / "huffman.py").write_text(f"{MODEL}\n{change}", encoding="utf-8")
    assert grade(course(tmp_path, f'one_symbol = "{rule}"', task), tmp_path / "huffman.py").passed
