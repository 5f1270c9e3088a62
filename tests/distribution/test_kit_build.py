import io
import json
import tomllib
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.assignment.file_io import format_toml
from grader.assignment.kit_manifest import open_kit
from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment
from grader.core.errors import UsageError
from grader.distribution.kit.build import build_kit, warnings
from grader.distribution.packing.files import write_folder
from grader.distribution.packing.wheel import Pinned
from grader.intake.read import read_submission
from tests.distribution.courses import SEED, STAFF_TESTS, TINY, grader, write
from tests.huffman_tuples import MODEL, ROOT

TUPLES = 'extends = "huffman-tuples"\n'


def build(folder, files, **options):
    return build_kit(load_assignment(write(folder, files)), **options)


def loaded(files, folder):
    write_folder(folder, files)
    return load_assignment(open_kit(folder).assignment)


def points(assignment):
    return {c.id: c.points for c in assignment.checks if c.id not in assignment.hidden}


def everything(files):
    """Names and contents, those inside the wheel too."""
    for name, content in files.items():
        yield name.encode()
        if name.endswith(".whl"):
            with zipfile.ZipFile(io.BytesIO(content)) as wheel:
                yield from everything({inner: wheel.read(inner) for inner in wheel.namelist()})
        else:
            yield content


def test_a_search_of_the_kit_finds_no_secret(kit_files):
    whole = b"\n".join(everything(kit_files))
    for secret in ("STAFF-ONLY", "staff_only", "777001", str(SEED), "n + n", MODEL):
        assert secret.encode() not in whole
    assert not any(name.endswith(b"answers/model/huffman.py") for name in everything(kit_files))
    assert b"def twice" in whole
    assert b"def huffman_tree" in whole  # the search does reach into the wheel


def test_the_report_says_what_official_grading_adds(kit):
    assignment = load_assignment(kit)
    assert (assignment.name, assignment.seed, assignment.max_score) == ("tiny", 0, 7)
    assert "adds 1 hidden check, worth 3 of the 10 points" in assignment.notice


def test_the_same_assignment_gives_the_same_bytes(course, kit_files):
    assert build_kit(load_assignment(course)) == kit_files


EXAMPLES = [ROOT / "examples" / name for name in ("topological-order", "program-c")]


@pytest.mark.parametrize("name", [*sorted(built_ins()), *EXAMPLES], ids=lambda n: Path(n).name)
def test_each_assignment_of_ours_makes_a_kit_whose_starter_is_taken_as_the_work(name, tmp_path):
    staff = load_assignment(name)
    student = loaded(build_kit(staff), tmp_path)
    assert points(student) == points(staff)
    submission = read_submission(tmp_path, student.required_files)
    assert (submission.rejected, submission.notes) == (False, ())


def test_points_survive_hiding_dropping_and_sharing_through_two_folders(tmp_path):
    settings = 'hidden = ["*.one_symbol", "pipeline"]\n[points]\ncompress = 7\n"*.empty" = 0\n'
    write(tmp_path / "base", {"assignment.toml": TUPLES + settings})
    term = 'extends = "../base"\n[points]\nchar_count = 3.5\n[limits]\ncall_seconds = 1.5\n'
    staff = load_assignment(write(tmp_path / "term", {"assignment.toml": term}))
    student = loaded(build_kit(staff), tmp_path / "kit")
    assert points(student) == points(staff)
    assert not student.hidden
    assert replace(student.environment, secrets=()) == replace(staff.environment, secrets=())


def test_starter_and_handout_take_the_courses_names(tmp_path):
    settings = '[files]\n"huffman.py" = "hw4.py"\n[functions]\ncompress = "encode"\n'
    files = build(tmp_path, {"assignment.toml": TUPLES + settings})
    assert "huffman.py" not in files
    assert b"def encode(text" in files["hw4.py"]
    assert b"def decompress(" in files["hw4.py"]
    assert b"`encode(text, hcode)`" in files["handout.md"]
    assert b"`hw4.py`" in files["handout.md"]


RENAMED = "def twofold(x):\n    'Given.'\n    result = x + x\n    return result\n"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"starter/work.py": TINY["answers/model/work.py"]}, "work.py is a copy of the model"),
        ({"starter/help.py": RENAMED}, "twofold in help.py is a copy of the model answer's double"),
        ({"handout.md": f"```python\n{RENAMED}```\n"}, "in handout.md is a copy of the model"),
        ({"handout.md": f"We use {SEED}."}, "handout.md holds the private seed"),
        ({"starter/old.py": TINY["hidden_checks.py"]}, "copy of the hidden check staff_only_large"),
        ({"mistakes.py": "from . import hidden_checks"}, "imports hidden_checks.py"),
        (
            {"mistakes.py": "from . import solution", "solution.py": RENAMED},
            "solution.py is a copy",
        ),
        (
            {"assignment.toml": 'submit = ["work.py"]\nhidden = ["negate"]'},
            "the hidden check negate.opposite is written in a file that students get: .*checks.py",
        ),
        ({"assignment.toml": 'submit = ["work.py"]\nhidden = ["*"]'}, "Every check is hidden"),
    ],
)
def test_a_kit_that_would_leak_is_refused(tmp_path, changes, cause):
    with pytest.raises(UsageError, match=cause):
        build(tmp_path, TINY | changes)


def test_a_built_ins_model_is_no_starter_either_unless_its_tasks_are_left_out(tmp_path):
    given = MODEL[MODEL.index("def char_count") : MODEL.index("def build_huffman_tree")]
    files = {"assignment.toml": TUPLES, "starter/huffman.py": given}
    with pytest.raises(UsageError, match="model answer's char_count"):
        build(tmp_path, files)
    files["assignment.toml"] += 'tasks = ["compress"]'
    assert build(tmp_path, files)["huffman.py"] == given.encode()


def test_data_goes_out_only_if_it_is_named(tmp_path):
    tasks = """
        from pathlib import Path
        from grader import Task
        here = Path(__file__).parent
        double = Task("double", cases=[(int((here / "data" / "one.txt").read_text()),)])
        negate = Task("negate", cases=lambda: [(int(p.read_text()),) for p in here.glob("n/*")])
        """
    files = TINY | {"tasks.py": tasks, "data/one.txt": "1", "data/secret.txt": "3", "n/2": "2"}
    with pytest.raises(UsageError, match=r"does not load.*--include"):
        build(tmp_path, files)
    with pytest.raises(UsageError, match="matches no file"):
        build(tmp_path, files, include=["answers/*"])
    names = build(tmp_path, files, include=["n/*"])
    assert {".grader/layer-1/data/one.txt", ".grader/layer-1/n/2"} <= set(names)
    assert not any("secret" in name for name in names)


def test_staffs_pytest_tests_go_out_unless_they_are_hidden(tmp_path):
    files = build(tmp_path, TINY | STAFF_TESTS)
    assert "negate.zero" in points(loaded(files, tmp_path / "kit"))
    assert b"STAFF-ONLY" not in b"".join(everything(files))
    settings = {"assignment.toml": 'submit = ["work.py"]\nhidden = ["negate.zero"]'}
    with pytest.raises(UsageError, match=r"students get: .*test_public\.py"):
        build(tmp_path / "other", TINY | STAFF_TESTS | settings)


def test_staff_are_warned(tmp_path):
    settings = f"{TUPLES}seed = 7\n[points]\ncompress = 5"
    said = " ".join(warnings(load_assignment(write(tmp_path / "a", {"assignment.toml": settings}))))
    assert "handout.md is inherited, but the course changes points" in said
    assert "small enough to guess" in said
    tasks = TINY["tasks.py"].replace('"negate",', '"negate", model=lambda n: -n,')
    [said] = warnings(load_assignment(write(tmp_path / "b", TINY | {"tasks.py": tasks})))
    assert "the `model` of the task negate" in said


def test_nothing_is_overwritten(course, tmp_path):
    write(tmp_path / "out", {"work.py": "mine"})
    done = grader("kit", course, "--out", tmp_path / "out")
    assert (done.returncode, "is not empty" in done.stderr) == (2, True)
    assert [path.read_text(encoding="utf-8") for path in (tmp_path / "out").iterdir()] == ["mine"]


def test_a_git_url_replaces_the_wheel(course):
    source = Pinned.parse("git+ssh://git@localhost/staff/grader.git@v1.2", "")
    files = build_kit(load_assignment(course), grader_from=source)
    assert files["requirements.txt"] == b"git+ssh://git@localhost/staff/grader.git@v1.2\n"
    assert not any(name.endswith(".whl") for name in files)


@pytest.mark.parametrize(
    "text",
    [
        *("https://localhost/a.git", "https://localhost/a.git@main", "ssh://git@localhost/a.git"),
        *(
            "https://user:word@localhost/a@v1",
            "https://localhost/${{x}}@v1",
            "file:///a@--x",
            "a@b",
        ),
    ],
)
def test_a_source_must_be_pinned_and_hold_no_secret(text):
    with pytest.raises(UsageError, match="--checks-from"):
        Pinned.parse(text, "--checks-from")


@pytest.mark.parametrize(
    ("manifest", "cause"),
    [(json.dumps({"format": 2}), "needs a newer grader"), ("[", "damaged"), ("[]", "damaged")],
)
def test_a_newer_or_damaged_kit_is_refused(kit, manifest, cause):
    write(kit, {".grader/kit.json": manifest})
    with pytest.raises(UsageError, match=cause):
        open_kit(kit)


values = st.recursive(
    st.text() | st.booleans() | st.integers() | st.floats(allow_nan=False),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=5,
)


@settings(max_examples=30)
@given(st.fixed_dictionaries({"first": values, "second": values}))
def test_settings_read_back_as_they_were(table):
    assert tomllib.loads(format_toml(table).decode()) == table


def test_a_students_own_files_in_a_kit_are_never_taken_for_checks(kit_files, tmp_path):
    clean = points(loaded(kit_files, tmp_path))
    for name in ("checks.py", "test_mine.py"):
        (tmp_path / name).write_text("raise SystemExit('this ran outside the sandbox')")
    assert points(load_assignment(tmp_path)) == clean
