import zipfile
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.core.errors import UsageError
from tests.intake.builders import CODE, OTHER, make_tar, make_zip, read_class, upload, write_files

WORK = {"hw/huffman.py": b"import node\n" + CODE, "hw/node.py": OTHER}
ARCHIVES = [
    *(make_zip(WORK, method) for method in (0, 8, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)),
    make_zip({"é.zip": make_zip(WORK, 0)}, 0),
    make_tar(WORK, "w")[:2560],
    make_tar(WORK, "w:xz"),
]
PIECES = [
    *("huffman", "node", "old", ".py", ".txt", ".zip", ".git", "-1"),
    *("/", "/", "\\", ".", "..", " "),
    *("é", "\n", "C:", "a_1_2_", "A_1_assignsubmission_file", "a_attempt_2026-13-01-00-00-00"),
    *("1-2 - A - Oct 99, 2026 900 AM", "submission_1", "submission_metadata.yml"),
]
paths = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)
starts = st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"# coding: gbk\n", b"from . import "])
contents = st.builds(bytes.__add__, starts, st.binary(max_size=60)) | st.sampled_from(
    [*WORK.values()]
)


@st.composite
def damaged_archives(draw):
    data = bytearray(draw(st.sampled_from(ARCHIVES)))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 4))] = draw(st.binary(max_size=4))
    return bytes(data)


def assert_valid(submission):
    assert all(note.encode() and "\n" not in note for note in submission.notes)
    if submission.rejected:
        assert submission.notes
        assert not submission.files
        return
    assert "\r" not in submission.files["huffman.py"].decode()
    for path in submission.files:
        assert not {"", ".", ".."} & set(path.split("/"))
        assert not any(other.startswith(f"{path}/") for other in submission.files)


@settings(max_examples=200)
@given(st.sampled_from(["huffman.py", "a.ipynb", "a.zip"]) | paths | st.text(), contents)
def test_any_upload_is_read_or_rejected(name, data):
    assert_valid(upload(name, data))


@settings(max_examples=300)
@given(damaged_archives())
def test_a_damaged_archive_is_read_or_rejected(data):
    assert_valid(upload("work.zip", data))


@settings(max_examples=200)
@given(st.dictionaries(paths, contents, max_size=6).map(make_zip) | damaged_archives())
def test_any_zip_is_read_or_rejected_as_a_submission_and_as_a_class(tmp_path_factory, data):
    assert_valid(upload("work.zip", data))
    folder = write_files(tmp_path_factory.getbasetemp() / "any-class", {"class.zip": data})
    with suppress(UsageError):
        rows, _ = read_class(folder / "class.zip")
        assert len({id.casefold() for id in rows}) == len(rows)
        for id, (_, submission) in rows.items():
            assert id.strip(".")
            assert "/" not in id
            assert_valid(submission)
