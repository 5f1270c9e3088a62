import pickle
import zipfile
from datetime import UTC, datetime

import pytest

from grader.core.errors import UsageError
from grader.core.submission import Person
from grader.intake.download import list_class
from tests.intake.builders import (
    CODE,
    OTHER,
    WANTED,
    make_encrypted_zip,
    make_tar,
    make_zip,
    read_class,
    rejection_reason,
    write_files,
)

WORK = {"huffman.py": CODE}
COMMIT = "0123456789abcdef" * 2 + "01234567"


@pytest.fixture(params=["folder", "zip", "zip of the folder"])
def download(request, tmp_path):
    """A function that saves the files as a download, in one of three forms, and reads it."""

    def read(files):
        if request.param == "folder":
            return read_class(write_files(tmp_path / "class", files))
        prefix = "" if request.param == "zip" else "class/"
        data = make_zip({prefix + name: data for name, data in files.items()})
        rows, notes = read_class(write_files(tmp_path, {"download.zip": data}) / "download.zip")
        return rows, tuple(note for note in notes if "as the whole class" not in note)

    return read


def test_each_folder_archive_or_file_is_one_submission(download):
    rows, notes = download(
        {
            "a/huffman.py": CODE,
            "a.pdf": b"%PDF-",
            "b.py": CODE,
            "c.tar.gz": make_tar(WORK),
            "d.pdf": b"%PDF-",
            "e.zip": b"PK",
            "f.py": b"import b\n",
            "roster.csv": b"",
            ".DS_Store": b"",
            "__MACOSX/a/._huffman.py": b"",
        }
    )
    assert list(rows) == list("abcdef")
    assert [rows[id][1].files for id in "abc"] == [WORK] * 3
    assert "PDF" in rejection_reason(rows["d"][1])
    assert "damaged" in rejection_reason(rows["e"][1])
    assert list(rows["f"][1].files) == ["huffman.py"]
    assert [note.split()[0] for note in notes] == ["a.pdf", "roster.csv"]


def test_submissions_with_the_same_id_get_different_ids(download):
    paths = ["A/huffman.py", "a/huffman.py", "a.py", "a~2.py", "x:y.py", "x_y.py", "nul.py"]
    rows, notes = download({path: f"# {path}".encode() for path in paths})
    assert list(rows) == ["A", "_nul", "a~2", "a~3", "a~4", "x_y", "x_y~2"]
    assert {row.files["huffman.py"][2:].decode() for _, row in rows.values()} == set(paths)
    assert len(notes) == 3


def test_a_canvas_download_is_recognised(download):
    rows, notes = download(
        {
            "studenta_1001_5001_huffman-1.py": b"import node\n",
            "studenta_1001_5002_node-2.py": OTHER,
            "studentb_LATE_1002_5003_hw_3_2026_work.zip": make_zip(WORK),
            "studentc_1003_text.html": b"<p>Sorry</p>",
            "42_1004_5004_huffman.py": CODE,
            "étudiant_d_late_1005_5005_huffman.py": CODE,
            "LATE_anon_aB3xZ_5006_huffman.py": CODE,
            "by-mail.py": CODE,
        }
    )
    assert {id: (r.site, r.people[0].ids, r.late) for id, (r, _) in rows.items()} == {
        "studenta_1001": ("canvas", ("1001",), False),
        "studentb_1002": ("canvas", ("1002",), True),
        "studentc_1003": ("canvas", ("1003",), False),
        "42_1004": ("canvas", ("1004",), False),
        "étudiant_d_1005": ("canvas", ("1005",), True),
        "anon_aB3xZ": ("canvas", ("aB3xZ",), True),
        "by-mail": ("folder", ("by-mail",), False),
    }
    assert set(rows["studenta_1001"][1].files) == {"huffman.py", "node.py"}
    assert rows["studentb_1002"][1].files == WORK
    assert "text.html" in rejection_reason(rows["studentc_1003"][1])
    assert "by-mail.py" in notes[-1]


@pytest.mark.parametrize(
    "ids", [["cs_101_2026_a", "cs_101_2026_b"], ["a_2026_10_01", "b_2026_10_02"]]
)
def test_names_that_only_resemble_canvas_are_plain_submissions(download, ids):
    rows, _ = download({f"{id}.py": CODE for id in ids})
    assert list(rows) == ids


def test_a_moodle_download_is_recognised(download):
    rows, notes = download(
        {
            "Student A_1001_assignsubmission_file/sub/huffman.py": CODE,
            "Student A_1001_assignsubmission_onlinetext/onlinetext.html": b"Hello",
            "Student B_1002_assignsubmission_file_/huffman.py": CODE,
            "Student C_1003_assignsubmission_file_huffman.py": CODE,
            "login-d_Student D_1004_assignsubmission_file/work.zip": make_zip(WORK),
            "Default group_assignsubmission_file/huffman.py": CODE,
        }
    )
    assert [(r.people[0], r.entry) for r, _ in rows.values()] == [
        (Person("Default group"), "Default group_assignsubmission_file"),
        (Person("Student A", ("1001",)), "Student A_1001_assignsubmission_file"),
        (Person("Student B", ("1002",)), "Student B_1002_assignsubmission_file_"),
        (Person("Student C", ("1003",)), "Student C_1003_assignsubmission_file_"),
        (Person("Student D", ("1004", "login-d")), "login-d_Student D_1004_assignsubmission_file"),
    ]
    assert all(r.site == "moodle" and s.files == WORK for r, s in rows.values())
    assert not notes


def test_a_moodle_team_whose_name_starts_with_a_dot_is_not_hidden(download):
    rows, notes = download(
        {
            ".NET_5_assignsubmission_file/huffman.py": CODE,
            "._.NET_5_assignsubmission_file": b"\0",
            ".org_6_assignsubmission_file_huffman.py": CODE,
        }
    )
    assert [r.people[0].name for r, _ in rows.values()] == [".NET", ".org"]
    assert all(s.files == WORK for _, s in rows.values())
    assert not notes


GRADESCOPE = b"""---
submission_11:
  :submitters:
  - :name: Student A
    :sid: 0123
    :email: student-a@example.edu
  - :name: !binary U3R1ZGVudCDDiQ==
    :sid:
    :email: student-e@example.edu
  :created_at: &1 2026-10-10 10:22:00.000000000 -07:00
  :results: !ruby/hash:Hash
    tests: [{name: a, score: 1}]
  :history:
  - :created_at: 2026-10-01 00:00:00.000000000 Z
    :submitters: [{":name": Student Z}]
submission_12:
  :created_at: *1
"""


def test_a_gradescope_download_is_recognised(download):
    files = {f"submission_{number}/huffman.py": CODE for number in (11, 12, 13)}
    files["submission_metadata.yml"] = GRADESCOPE
    rows, notes = download({f"assignment_7_export/{name}": data for name, data in files.items()})
    assert list(rows) == ["student-a@example.edu", "submission_12", "submission_13"]
    assert rows["student-a@example.edu"][0].people == (
        Person("Student A", ("0123", "student-a@example.edu")),
        Person("Student É", ("student-e@example.edu",)),
    )
    when = datetime(2026, 10, 10, 17, 22, tzinfo=UTC)
    assert [r.submitted_at for r, _ in rows.values()] == [when, when, None]
    assert all(r.site == "gradescope" and s.files == WORK for r, s in rows.values())
    assert not notes


def test_damaged_gradescope_metadata_gives_a_note_and_keeps_the_files(download):
    rows, notes = download({"submission_1/huffman.py": CODE, "submission_metadata.yml": b"a: ["})
    assert rows["submission_1"][1].files == WORK
    assert "damaged" in notes[0]


def test_a_blackboard_download_is_recognised(download):
    latest = "HW_3_s_a_attempt_2026-10-10-09-05-00"
    text = (
        "Naam: Student A (s_a)\r\nOpdracht: HW_3\r\n\r\nBestanden:\r\n"
        f"\tOorspronkelijke naam: huffman.py\r\n\tBestandsnaam: {latest}_x1.py\r\n"
    )
    rows, notes = download(
        {
            "HW_3_s_a_attempt_2026-10-09-23-00-00_huffman.py": OTHER,
            f"{latest}.txt": text.encode(),
            f"{latest}_x1.py": CODE,
            "HW_3_t_b_attempt_2026-10-08-01-00-00_huffman.py": CODE,
            "HW_3_c_attempt_2026-10-08-01-00-00.txt": b"Name: Student C (c)\n",
        }
    )
    assert list(rows) == ["c", "s_a", "t_b"]
    receipt, submission = rows["s_a"]
    assert (receipt.site, receipt.people) == ("blackboard", (Person("Student A", ("s_a",)),))
    assert receipt.submitted_at == datetime(2026, 10, 10, 9, 5)
    assert (submission.files, submission.notes) == (
        WORK,
        ("Only the latest of 2 attempts was graded.",),
    )
    assert "empty" in rejection_reason(rows["c"][1])
    assert not notes


def test_a_brightspace_download_is_recognised(download):
    rows, notes = download(
        {
            "index.html": b"",
            "1001-2001 - Student A - Oct 10, 2026 900 AM/huffman.py": OTHER,
            "1001-2001 - Student A - Oct 10, 2026 1222 PM/huffman.py": CODE,
            "1001-2001 - Student A - Sep 30, 2026 4_17 PM/huffman.py": OTHER,
            "1002-2001 - Student - B - Oct 1, 2026 12:17 AM - huffman.py": CODE,
            "1003-2001 - Student C - 1 okt. 2026 1000/huffman.py": CODE,
            "1003-2001 - Student C - 2 okt. 2026 1000/huffman.py": OTHER,
        }
    )
    assert {id: (r.submitted_at, s.files) for id, (r, s) in rows.items()} == {
        "Student A_1001": (datetime(2026, 10, 10, 12, 22), WORK),
        "Student - B_1002": (datetime(2026, 10, 1, 0, 17), WORK),
        "Student C_1003": (None, {}),
    }
    assert "dates of the attempts could not be read" in rejection_reason(rows["Student C_1003"][1])
    assert not notes


def test_git_clones_are_read_with_their_commits(download):
    branch = b"ref: refs/heads/main\n"
    refs = {
        "loose": {"HEAD": branch, "refs/heads/main": f"{COMMIT}\n".encode()},
        "packed": {"HEAD": branch, "packed-refs": f"# pack\n{COMMIT} refs/heads/main\n".encode()},
        "detached": {"HEAD": COMMIT.encode()},
        "unborn": {"HEAD": branch},
        "looping": {"HEAD": branch, "refs/heads/main": branch},
        "escaping": {"HEAD": b"ref: refs/../../../hw-loose/.git/refs/heads/main", "refs/x": b""},
    }
    files = {f"hw-{who}/.git/{name}": data for who in refs for name, data in refs[who].items()}
    files |= {f"hw-{who}/huffman.py": CODE for who in refs} | {"hw-loose/v1/huffman.py": OTHER}
    rows, _ = download(files)
    assert [rows[f"hw-{who}"][0].commit for who in refs] == [COMMIT] * 3 + [None] * 3
    assert rows["hw-loose"][0].people == (Person("", ("hw-loose", "loose")),)
    assert all(r.site == "git" and s.files == WORK for r, s in rows.values())


@pytest.mark.parametrize(
    ("clones", "ids"),
    [
        (["hw-student-a"], ("student-a", "a")),
        (["hw-student-a", "hw-student-b"], ("student-a", "a")),
        (["cs-hw-student-a", "cs-hw-b", "starter"], ("hw-student-a", "student-a")),
        (["student-a", "other-b"], ()),
    ],
)
def test_a_clones_ids_include_its_name_without_the_assignment_prefix(download, clones, ids):
    files = {f"{clone}/{name}": CODE for clone in clones for name in ("huffman.py", ".git/HEAD")}
    rows, _ = download(files)
    assert rows[clones[0]][0].people == (Person("", (clones[0], *ids)),)


def test_a_class_can_have_one_student(download):
    rows, _ = download({"student-a/huffman.py": CODE})
    assert list(rows) == ["student-a"]


def test_links_and_empty_folders_get_a_row(tmp_path):
    write_files(tmp_path, {"a/huffman.py": CODE})
    (tmp_path / "b").symlink_to("a")
    (tmp_path / "c").mkdir()
    rows, _ = read_class(tmp_path)
    assert "is a link" in rejection_reason(rows["b"][1])
    assert "empty" in rejection_reason(rows["c"][1])


def test_a_bad_member_of_a_zip_affects_only_its_own_student(tmp_path):
    files = {"a/huffman.py": CODE, "b/huffman.py": CODE, "b/../../x": b"", "c/": b"", "../d": b""}
    data = make_zip(files | {"e/huffman.py": OTHER}, zipfile.ZIP_STORED).replace(b"{}", b"[]")
    rows, notes = read_class(write_files(tmp_path, {"all.zip": data}) / "all.zip")
    assert rows.pop("a")[1].files == WORK
    for (_, submission), expected in zip(
        rows.values(), ["points outside", "empty", "damaged"], strict=True
    ):
        assert expected in rejection_reason(submission)
    assert "1 path pointing outside the zip" in notes[0]


def test_entries_are_small_and_need_no_directory(tmp_path):
    data = make_zip({f"s{number}/huffman.py": b"x = %d" % number for number in range(300)})
    source = write_files(tmp_path, {"all.zip": data}) / "all.zip"
    found = list_class(source)
    sent = pickle.dumps(found.entries[-1])
    source.write_bytes(data[: data.index(b"PK\x01\x02")])
    assert len(sent) < 1000
    assert pickle.loads(sent).read(WANTED).files == {"huffman.py": b"x = 99"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("missing", "does not exist"),
        ("empty", "no submissions"),
        ("empty.zip", "no submissions"),
        ("cut.zip", "damaged"),
        ("locked.zip", "encrypted"),
        ("huffman.py", "not a folder or a zip"),
    ],
)
def test_an_unusable_download_is_a_usage_error(tmp_path, name, expected):
    archives = {
        "empty.zip": make_zip({}),
        "cut.zip": make_zip(WORK)[:-9],
        "locked.zip": make_encrypted_zip(WORK),
    }
    write_files(tmp_path, {**WORK, **archives, "empty/roster.csv": b""})
    with pytest.raises(UsageError, match=expected):
        read_class(tmp_path / name)
