"""huffman-program: the inputs, what a failed command reports, the [rules], and C and Java."""

import pytest

from grader import UsageError
from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from grader.intake.read import read_submission
from reference.codes import weighted_length
from reference.huffman import count_symbols
from reference.shannon_fano import shannon_fano
from test_suites.huffman_program.cases import payload_bits
from tests.huffman_tuples import ROOT, lost
from tests.sandboxes.engine import docker_engine  # noqa: F401

ASSIGNMENT = load_assignment("huffman-program")
MODEL = read_submission(ASSIGNMENT.folder / "answers" / "model", ASSIGNMENT.required_files).files
EXAMPLES = ROOT / "examples"


def briefly(assignment, files, only=(), sandbox="auto"):
    with Grader(assignment, sandbox) as grader:
        return grade_briefly(grader, files, only)


def grade_briefly(grader, files, only, choose=lambda cases: cases[:2]):
    """Grades on a few of each group's cases, since every case starts a program."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grader, "corpus", {name: choose(c) for name, c in grader.corpus.items()})
        return grader.grade(Submission("student-a", files), only=only)


@pytest.fixture(scope="module")
def grader():
    with Grader(ASSIGNMENT) as opened:
        yield opened


def changed(change):
    return {**MODEL, "coding.py": MODEL["coding.py"] + change.encode()}


def course(folder, rules):
    toml = f'extends = "huffman-program"\n[rules]\n{rules}'
    (folder / "assignment.toml").write_text(toml, encoding="utf-8")
    return load_assignment(folder)


@pytest.fixture(scope="module")
def files(grader):
    return [case.args[0] for case in grader.corpus["expand"]]


def test_the_inputs_keep_the_hand_outs_promises(files):
    assert ASSIGNMENT.max_score == 100
    assert 28 <= len(files) <= 36
    assert (len(files[-1]), len(set(files[-1]))) == (1_000_000, 256)
    assert min(len(set(data)) for data in files) == 2
    assert {payload_bits(data, ASSIGNMENT.rules) % 8 for data in files} == set(range(8))
    for end in (0, -1):
        assert set(b"\0\r\n 01aA\xff") <= {data[end] for data in files}


def test_the_worked_optima_are_asked_for(files):
    optima = {data: payload_bits(data, ASSIGNMENT.rules) for data in files}
    assert optima[b"aaaaaaaabbbcdefgh"] == 41
    assert (optima[b"abracadabra"], optima[b"ABRACADABRA!"]) == (23, 28)
    assert optima[b"a fast runner need never be afraid of the dark"] == 165
    assert (optima[b"aaaabbcdddeee"], optima[b"aaabaacaad"]) == (29, 15)
    assert {298, 87, 26} <= set(optima.values())


def test_a_near_optimal_code_cannot_hide_in_the_header_allowance(files):
    counts = count_symbols(files[-1])
    wasted = weighted_length(shannon_fano(counts), counts) - payload_bits(
        files[-1], ASSIGNMENT.rules
    )
    assert wasted > 8 * ASSIGNMENT.rules.header_allowance


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("sys.exit(3)", "ended with exit status 3"),
        ("os.abort()", "crashed: it aborted"),
        ("pass", "did not write compressed.bin"),
        ("os.mkdir(sys.argv[3])", "did not write compressed.bin"),
        ("input()", "EOFError"),
        ("1 / 0", 'File "huffman.py", line 3'),
    ],
)
def test_a_failed_command_is_named_with_its_standard_error(grader, source, says):
    program = f"import os, sys\nprint('my words', file=sys.stderr, flush=True)\n{source}"
    failed = lost(grade_briefly(grader, {"huffman.py": program.encode()}, ["compress"]))
    check = failed["compress.size"]
    command = "python3 huffman.py compress original.bin compressed.bin"
    assert check.message.startswith(f"`{command}` ")
    assert says in check.message
    assert "my words" in check.message
    assert check.counterexample.call == (
        f"open('original.bin', 'wb').write(b'ab')\nimport os; os.system('{command}')"
    )


def test_expand_finds_nothing_but_the_program_and_its_file(grader):
    change = (
        "def expand(data):\n import os\n exit(str(sorted(set(os.listdir()) - {'__pycache__'})))"
    )
    failed = lost(grade_briefly(grader, changed(change), ["expand"]))
    assert "['coding.py', 'compressed.bin', 'huffman.py']" in failed["expand.round_trip"].message


@pytest.mark.parametrize(
    ("printed", "says"),
    [
        ("97 0\n97 1\n98 1", "more than one line"),
        ("97 0\n98 01", "is the start of"),
        ("97 0", "no word for 98"),
        ("97 0\n98 x", "only 0 and 1"),
        ("9" * 5000, "is not a byte value"),
    ],
    ids=range(5),
)
def test_a_bad_table_says_what_is_wrong(grader, printed, says):
    failed = lost(grade_briefly(grader, {"huffman.py": f"print({printed!r})".encode()}, ["table"]))
    assert says in failed["table.prefix_free"].message
    assert failed["table.prefix_free"].mistake is None


@pytest.mark.parametrize(
    ("damage", "mistake"),
    [
        ("[:-1]", "last-symbol-lost"),
        ("[: -1 if len(unpack(data.partition(b'\\n')[2])) % 8 == 0 else None]", "last-symbol-lost"),
        (".rstrip()", "white-space-stripped"),
        (".rstrip(b'\\0')", None),
        (" + b'\\n'", None),
    ],
    ids=range(5),
)
def test_a_lost_or_added_byte_gets_only_a_hint_that_fits_every_file(grader, damage, mistake):
    change = f"usual = expand\nexpand = lambda data: usual(data){damage}"
    chosen = (b"ab", b"aaaabbba", b"\ra ", b"\na\r\nb\0")
    report = grade_briefly(
        grader, changed(change), ["expand"], lambda cases: [c for c in cases if c.args[0] in chosen]
    )
    assert lost(report)["expand.round_trip"].mistake == mistake


@pytest.mark.parametrize(
    ("rule", "says"),
    [
        ('alphabet = "unicode"', "alphabet"),
        ('empty = "one_bit"', "empty"),
        ('end_marker = "\\u20ac"', "byte value"),
        ('language = "jave"', "java"),
        ('build = "gcc *.c"', "no shell"),
        ('build = "gcc \\"a.c"', "quotation"),
        ('run = " "', "needs a command"),
        ("header_allowance = -1", "header_allowance"),
    ],
)
def test_a_rule_that_cannot_work_is_refused(tmp_path, rule, says):
    with pytest.raises(UsageError, match=says):
        course(tmp_path, rule)


def test_table_can_be_left_out_and_the_header_held_smaller(tmp_path):
    assignment = course(tmp_path, "table = false\nheader_allowance = 300")
    assert list(assignment.tasks) == ["compress", "expand"]
    check = lost(briefly(assignment, MODEL, ["compress"]))["compress.size"]
    assert check.counterexample.expected == "at most 301 bytes"


def test_an_end_marker_may_be_the_value_256(tmp_path):
    assignment = course(tmp_path, 'end_marker = "\\u0100"')
    marked = changed("count_bytes = count\ncount = lambda data: count_bytes(data) + [1]")
    assert briefly(assignment, marked, ["table"]).passed
    assert "table.optimal" in lost(briefly(assignment, MODEL, ["table"]))


def test_an_empty_file_may_have_to_be_refused(tmp_path):
    assignment = course(tmp_path, 'empty = "raises"')
    refusing = changed("usual = compress\ncompress = lambda d: usual(d) if d else exit(1)")
    assert briefly(assignment, refusing).score == 100
    for files in (MODEL, {"huffman.py": b"exit(1)"}):
        assert "compress.empty" in lost(briefly(assignment, files, ["compress"]))


def test_a_missing_compiler_is_our_fault_and_no_zero(tmp_path):
    report = briefly(course(tmp_path, 'build = "no-such-compiler huffman.c"'), MODEL)
    assert (report.status, report.score) == ("error", None)


def example(language, answer, only):
    assignment = load_assignment(EXAMPLES / f"program-{language}")
    files = read_submission(assignment.folder / "answers" / answer, assignment.required_files).files
    return briefly(assignment, files, only, "docker")


@pytest.mark.usefixtures("docker_engine")
@pytest.mark.parametrize("language", ["c", "java"])
def test_a_compiled_program_is_built_and_run(language):
    assert lost(example(language, "model", ["expand"])) == {}


@pytest.mark.usefixtures("docker_engine")
@pytest.mark.parametrize(
    ("answer", "says"),
    [
        ("does_not_compile.c", ["does not compile", "huffman.c:3", "missing"]),
        ("reads_past_its_arguments.c", ["segmentation fault", "reading the last argument"]),
    ],
)
def test_a_c_program_that_fails_shows_its_own_errors(answer, says):
    check = lost(example("c", f"wrong/{answer}", ["compress"]))["compress.size"]
    assert [words for words in says if words not in check.message] == []
