import re

import pytest

from tests.intake.builders import (
    CODE,
    OTHER,
    make_notebook,
    make_tar,
    make_zip,
    read_zip,
    rejection_reason,
    upload,
)


@pytest.mark.parametrize(
    "path",
    [
        "huffman-1.py",
        "huffman (2).py",
        "huffman(1)-1.py",
        "huffman 2.py",
        "huffman-123e4567-e89b-12d3-a456-426614174000.py",
        "Huffman.PY",
        "huffman.py.txt",
        "huffman.py-1.txt",
        "huffman.py.py",
        "hw3/src/huffman.py",
    ],
)
def test_a_renamed_file_is_found_among_others(path):
    submission = read_zip({path: CODE, "main.py": OTHER, "test_huffman.py": OTHER})
    assert submission.files["huffman.py"] == CODE
    assert submission.origins["huffman.py"] == path
    assert f"The grader used {path} as huffman.py." in submission.notes


@pytest.mark.parametrize(
    "name", ["solution.py", "test.py", "hw3.txt", "huffman", "C:\\hw\\a.py", ""]
)
def test_a_single_file_with_any_name_is_used(name):
    submission = upload(name, CODE)
    assert submission.files == {"huffman.py": CODE}
    assert re.fullmatch(r"The grader used .+ as huffman\.py\.", submission.notes[0])


@pytest.mark.parametrize(
    "files",
    [
        {"hw3.py": CODE, "test_hw3.py": OTHER, "report.pdf": b"%PDF-"},
        {"hw-starter/huffman.py": CODE, "hw-starter/main.py": OTHER},
        {"huffman.txt": CODE, "README.txt": OTHER},
        {"huffman_final.py": CODE, "huffman_old.py": OTHER},
        {"huffman.py": CODE, "old/huffman.py": OTHER, "huffman copy.py": OTHER},
        {"work/deep/huffman.py": CODE, "starter/huffman.py": OTHER},
        {"huffman.py": CODE, "backup.zip": make_zip({"huffman.py": OTHER})},
        {"huffman.py": CODE, "huffman.ipynb": make_notebook("x = 1")},
        {"huffman.py": b"\n", "huffman-1.py": CODE},
        {
            "a/huffman.py": CODE,
            "b/Huffman.py": CODE.decode().replace("\n", "\r\n").encode("utf-16"),
        },
    ],
)
def test_the_only_real_candidate_is_used_with_a_note(files):
    submission = read_zip(files)
    assert submission.files["huffman.py"] == CODE
    assert submission.notes


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a/huffman.py", "b/huffman.py"),
        ("huffman.py", "huffman-1.py"),
        ("huffman.py", "Huffman.py"),
        ("huffman.py", "final/huffman.py"),
        ("huffman_v1.py", "huffman_v2.py"),
        ("huffman_node.py", "hw3.py"),
        ("starter/huffman.py", "hw3.py"),
    ],
)
def test_two_real_candidates_are_rejected_and_both_are_named(one, other):
    message = rejection_reason(read_zip({one: CODE, other: OTHER}))
    assert one in message
    assert other in message


def test_an_empty_file_gets_a_note():
    assert upload("huffman.py", b"").notes == ("huffman.py is empty.",)


def test_a_candidate_inside_an_archive_counts():
    files = {"huffman.py": OTHER, "final.tgz": make_tar({"huffman.py": CODE})}
    assert "final.tgz/huffman.py and huffman.py" in rejection_reason(read_zip(files))


def test_a_candidate_that_is_imported_is_a_helper():
    files = {"huffman.py": b"from src.huffman import *\n", "src/huffman.py": CODE}
    assert read_zip(files).files == files


def test_a_similar_name_that_imports_the_other_files_is_chosen():
    code = b"from node import Node\n"
    files = {"huffman_final.py": code, "node.py": OTHER}
    assert read_zip(files).files == {"huffman.py": code, "node.py": OTHER}


def test_paths_are_relative_to_the_wanted_files_folder():
    inside = {"huffman.py": CODE, "json.py": OTHER, "pkg/__init__.py": b"", "data/a.txt": b"a"}
    files = {f"hw/{name}": data for name, data in inside.items()}
    assert read_zip({**files, "outside.py": OTHER, "hw/report.pdf": b"%PDF-"}).files == inside


def test_copy_numbers_are_removed_from_other_files():
    code = b"import node\nopen('sample.txt')\nopen('part-1.txt')\n"
    files = {"huffman-2.py": code, "node-1.py": OTHER, "sample (1).txt": b"a", "part-1.txt": b"b"}
    submission = read_zip(files)
    assert set(submission.files) == {"huffman.py", "node.py", "sample.txt", "part-1.txt"}
    assert "The grader used node-1.py as node.py." in submission.notes


@pytest.mark.parametrize("wanted", [["huffman.c", "huffman.h"], ["Huffman.java", "Node.java"]])
def test_every_wanted_file_must_be_found(wanted):
    first, second = wanted
    files = {f"hw/{first.upper()}": CODE, f"hw/{second}": OTHER, f"lib/{second}": CODE}
    assert read_zip(files, wanted).files == {first: CODE, second: OTHER}
    assert f"{second} was not found" in rejection_reason(read_zip({first: CODE}, wanted))
    assert f"{first} was not found" in rejection_reason(read_zip({second: CODE}, wanted))


def test_a_wanted_name_may_include_a_folder():
    files = {"hw/src/huffman.py": CODE, "hw/sample.txt": b"a"}
    assert read_zip(files, ["src/huffman.py"]).files == {"src/huffman.py": CODE, "sample.txt": b"a"}


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("huffman.pdf", b"%PDF-1.4", "A PDF or other document cannot be graded"),
        ("huffman.docx", make_zip({"word/document.xml": b""}), "document cannot be graded"),
        ("Huffman.java", b"public class Huffman {}", "The submission contains Huffman.java"),
        ("sorry.txt", b"I ran out of time.", "The submission contains sorry.txt"),
        ("work.zip", make_zip({}), "empty"),
    ],
)
def test_a_submission_without_code_is_rejected(name, data, expected):
    assert expected in rejection_reason(upload(name, data))
