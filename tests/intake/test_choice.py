import pytest

from tests.intake.builders import CODE, OTHER, cause, from_zip, make_zip, notebook, tarred, upload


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
    submission = from_zip({path: CODE, "main.py": OTHER, "test_huffman.py": OTHER})
    assert submission.files["huffman.py"] == CODE
    assert submission.origins["huffman.py"] == path
    assert f"{path} was taken as huffman.py." in submission.notes


@pytest.mark.parametrize(
    "name", ["solution.py", "test.py", "hw3.txt", "huffman", "C:\\hw\\a.py", ""]
)
def test_a_single_file_of_any_name_is_taken(name):
    submission = upload(name, CODE)
    assert submission.files == {"huffman.py": CODE}
    assert "was taken as huffman.py" in submission.notes[0]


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
        {"huffman.py": CODE, "huffman.ipynb": notebook("x = 1")},
        {"huffman.py": b"\n", "huffman-1.py": CODE},
        {
            "a/huffman.py": CODE,
            "b/Huffman.py": CODE.decode().replace("\n", "\r\n").encode("utf-16"),
        },
    ],
)
def test_one_real_candidate_is_taken_with_a_note(files):
    submission = from_zip(files)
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
def test_two_real_candidates_are_both_named(one, other):
    message = cause(from_zip({one: CODE, other: OTHER}))
    assert one in message
    assert other in message


def test_an_empty_file_is_pointed_out():
    assert upload("huffman.py", b"").notes == ("huffman.py is empty.",)


def test_a_rival_inside_an_archive_counts():
    files = {"huffman.py": OTHER, "final.tgz": tarred({"huffman.py": CODE})}
    assert "final.tgz/huffman.py and huffman.py" in cause(from_zip(files))


def test_a_candidate_that_is_imported_is_a_helper():
    files = {"huffman.py": b"from src.huffman import *\n", "src/huffman.py": CODE}
    assert from_zip(files).files == files


def test_a_lookalike_that_imports_the_rest_is_the_work():
    code = b"from node import Node\n"
    files = {"huffman_final.py": code, "node.py": OTHER}
    assert from_zip(files).files == {"huffman.py": code, "node.py": OTHER}


def test_files_are_rooted_at_the_wanted_one():
    inside = {"huffman.py": CODE, "json.py": OTHER, "pkg/__init__.py": b"", "data/a.txt": b"a"}
    files = {f"hw/{name}": data for name, data in inside.items()}
    assert from_zip({**files, "outside.py": OTHER, "hw/report.pdf": b"%PDF-"}).files == inside


def test_siblings_get_their_names_back():
    code = b"import node\nopen('sample.txt')\nopen('part-1.txt')\n"
    files = {"huffman-2.py": code, "node-1.py": OTHER, "sample (1).txt": b"a", "part-1.txt": b"b"}
    submission = from_zip(files)
    assert set(submission.files) == {"huffman.py", "node.py", "sample.txt", "part-1.txt"}
    assert "node-1.py was taken as node.py." in submission.notes


@pytest.mark.parametrize("wanted", [["huffman.c", "huffman.h"], ["Huffman.java", "Node.java"]])
def test_several_wanted_files(wanted):
    first, second = wanted
    files = {f"hw/{first.upper()}": CODE, f"hw/{second}": OTHER, f"lib/{second}": CODE}
    assert from_zip(files, wanted).files == {first: CODE, second: OTHER}
    assert f"{second} was not handed in" in cause(from_zip({first: CODE}, wanted))
    assert f"{first} was not handed in" in cause(from_zip({second: CODE}, wanted))


def test_a_wanted_name_may_hold_a_folder():
    files = {"hw/src/huffman.py": CODE, "hw/sample.txt": b"a"}
    assert from_zip(files, ["src/huffman.py"]).files == {"src/huffman.py": CODE, "sample.txt": b"a"}


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("huffman.pdf", b"%PDF-1.4", "A PDF or other document cannot be graded"),
        ("huffman.docx", make_zip({"word/document.xml": b""}), "document cannot be graded"),
        ("Huffman.java", b"public class Huffman {}", "Found: Huffman.java"),
        ("sorry.txt", b"I ran out of time.", "Found: sorry.txt"),
        ("work.zip", make_zip({}), "empty"),
    ],
)
def test_no_code(name, data, words):
    assert words in cause(upload(name, data))
