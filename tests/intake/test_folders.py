import os
import subprocess
import sys
from pathlib import Path

import pytest

from grader.core.errors import UsageError
from grader.intake import limits
from grader.intake.read import read_submission
from tests.intake.builders import (
    CODE,
    OTHER,
    WANTED,
    make_zip,
    read_folder,
    read_zip,
    rejection_reason,
    write_files,
)

JUNK = [
    "__MACOSX/._huffman.py",
    ".git/huffman.py",
    ".venv/huffman.py",
    "venv/huffman.py",
    "myenv/pyvenv.cfg",
    "myenv/Lib/huffman.py",
    "__pycache__/huffman.cpython-311.pyc",
    "node_modules/x/huffman.py",
    ".ipynb_checkpoints/huffman-checkpoint.py",
    "huffman.py~",
    "huffman.py.bak",
    "#huffman.py#",
    ".DS_Store",
    "._huffman.py",
]


def test_junk_is_left_out_and_not_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILES", 3)
    files = {"hw/huffman.py": CODE} | {f"hw/{name}": OTHER for name in JUNK}
    for submission in read_folder(tmp_path, files), read_zip(files):
        assert submission.files == {"huffman.py": CODE}
        assert submission.notes == ("The grader used hw/huffman.py as huffman.py.",)


def test_a_virtual_environment_in_the_project_folder_itself_is_ignored(tmp_path):
    files = {"pyvenv.cfg": b"", "bin/activate": b"", "huffman.py": CODE}
    assert read_folder(tmp_path, files).files == read_zip(files).files == {"huffman.py": CODE}


def test_in_a_working_folder_the_top_level_file_is_used(tmp_path):
    files = {
        "huffman.py": CODE,
        "huffman (1).py": OTHER,
        "starter/huffman.py": OTHER,
        "v2/huffman.py": OTHER,
        "test_huffman.py": OTHER,
        "submitted.zip": b"damaged",
        "big.txt": bytes(limits.FILE_BYTES + 1),
    }
    write_files(tmp_path, files)
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "gone.txt").symlink_to("nowhere")
    os.mkfifo(tmp_path / "pipe")
    submission = read_submission(tmp_path, WANTED)
    assert submission.files == {"huffman.py": CODE, "test_huffman.py": OTHER}
    assert submission.notes == (
        "The grader ignored other files that could be huffman.py: "
        "huffman (1).py, starter/huffman.py and v2/huffman.py.",
        "The grader left out files that are links, cannot be read or are over the size limits: "
        "big.txt, gone.txt, loop and pipe.",
    )


def test_too_many_files_cause_a_rejection_only_if_they_could_hide_the_work(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILES", 5)
    data = {f"data/{number}.txt": b"" for number in range(6)}
    assert "data/ has too many files. A submission can have at most 5 files." in rejection_reason(
        read_folder(tmp_path, data)
    )
    assert read_folder(tmp_path, {"huffman.py": CODE}).files == {"huffman.py": CODE}


def test_folders_nested_too_deep_are_rejected(tmp_path):
    assert "folders deep" in rejection_reason(
        read_folder(tmp_path, {"a/" * 30 + "huffman.py": CODE})
    )


def test_what_the_code_needs_is_kept_first(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "KEPT_FILES", 3)
    files = {"huffman.py": b"import z\nopen('z.txt')", "a.py": b"", "a.txt": b""}
    submission = read_folder(tmp_path, files | {"z.py": b"", "z.txt": b""})
    assert set(submission.files) == {"huffman.py", "z.py", "z.txt"}


@pytest.mark.parametrize(
    ("link", "target"), [("huffman.py", "node.py"), ("node.py", "node.py"), ("pkg", ".")]
)
def test_work_that_needs_a_link_is_rejected(tmp_path, link, target):
    outside = write_files(tmp_path / "outside", {"node.py": CODE})
    work = write_files(tmp_path / "work", {"huffman.py": b"import node, pkg.node\n"})
    (work / link).unlink(missing_ok=True)
    (work / link).symlink_to(outside / target)
    for path in work, work / "huffman.py":
        assert (
            rejection_reason(read_submission(path, WANTED))
            == f"{link} is a link. The grader does not follow links, "
            "so submit the real file or folder."
        )


def test_a_pipe_does_not_block(tmp_path):
    os.mkfifo(tmp_path / "huffman.py")
    for path in tmp_path, tmp_path / "huffman.py":
        assert "not a regular file" in rejection_reason(read_submission(path, WANTED))


def test_a_file_brings_only_what_it_imports(tmp_path):
    needed = {
        "json.py": b"import os, heap as h; from pkg import (\n  bits,  # packing\n)\n",
        "heap.py": b"if True: import json\n",
        "pkg/__init__.py": b"",
        "pkg/bits.py": b"from . import low\nfrom .deep.er import x\n",
        "pkg/low.py": b"",
        "pkg/deep/er.py": b"from .... import outside\n",
    }
    code = b"def f():\n    import json\n"
    others = {"other.py": OTHER, "pkg/other.py": OTHER, "huffman.py": OTHER, "../outside.py": b""}
    folder = write_files(tmp_path / "work", {"hw3.py": code, **needed, **others})
    submission = read_submission(folder / "hw3.py", WANTED)
    assert submission.files == {"huffman.py": code, **needed}
    assert submission.id == "hw3"


@pytest.mark.parametrize(
    "files",
    [
        {"huffman.c": b'#include "bits.h"\n', "bits.h": b"", "bits.c": b""},
        {"Huffman.java": b"class Huffman { Node root; }", "Node.java": b""},
    ],
)
def test_c_and_java_files_bring_the_files_that_they_use(tmp_path, files):
    name = next(iter(files))
    write_files(tmp_path, {**files, "other.c": b"", "Other.java": b""})
    assert read_submission(tmp_path / name, [name]).files == files


def test_giving_one_of_several_wanted_files_reads_all_of_them(tmp_path):
    files = {"huffman.py": CODE, "heap.py": OTHER}
    assert read_submission(write_files(tmp_path, files) / "heap.py", list(files)).files == files


def test_a_file_cannot_replace_the_module_that_it_imports(tmp_path):
    write_files(tmp_path, {"main.py": b"import huffman\n", "huffman.py": CODE})
    assert "imports huffman.py" in rejection_reason(read_submission(tmp_path / "main.py", WANTED))


def test_the_default_id_is_the_name_of_the_folder_or_file(tmp_path, monkeypatch):
    files = {"huffman.py": CODE, "student-b.tar.gz": make_zip({"huffman.py": OTHER})}
    monkeypatch.chdir(write_files(tmp_path / "student.a", files))
    assert read_submission(Path(), WANTED).id == "student.a"
    assert read_submission(Path(), WANTED, "given").id == "given"
    archive = read_submission(Path("student-b.tar.gz"), WANTED)
    assert (archive.id, archive.files) == ("student-b", {"huffman.py": OTHER})


def test_a_missing_path_is_a_usage_error(tmp_path):
    with pytest.raises(UsageError, match="nowhere does not exist"):
        read_submission(tmp_path / "nowhere", WANTED)


def test_the_location_on_disk_does_not_affect_the_submission(tmp_path):
    files = {"hw/Huffman.py": CODE, "hw/old/huffman.py": OTHER, "hw/a\nb\udcff.txt": b""}
    one, other = (read_folder(tmp_path / place / "work", files) for place in "ab")
    assert one.notes
    assert one.digest == other.digest


def test_reading_a_plain_folder_imports_no_slow_modules(tmp_path):
    script = (
        "import sys, pathlib; before = set(sys.modules); "
        "from grader.intake.read import read_submission;"
        "assert read_submission(pathlib.Path(sys.argv[1]), ['huffman.py']).files;"
        "print(*set(sys.modules) - before)"
    )
    command = [sys.executable, "-c", script, write_files(tmp_path, {"huffman.py": CODE})]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert not loaded & {"zipfile", "tarfile", "yaml", "charset_normalizer", "subprocess"}
