import gzip
import stat
import struct
import tarfile
import tracemalloc
import zipfile

import pytest

from grader.intake import limits
from tests.intake.builders import (
    CODE,
    OTHER,
    make_encrypted_zip,
    make_tar,
    make_zip,
    read_zip,
    rejection_reason,
    upload,
)

WORK = {"huffman.py": CODE}
METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
FORMS = {
    **{f"method-{method}.zip": make_zip(WORK, method) for method in METHODS},
    **{f"work.tar.{kind}": make_tar(WORK, f"w:{kind}") for kind in ("gz", "bz2", "xz")},
    "work.tar": make_tar({"./huffman.py": CODE}, "w"),
    "work.tar-2.gz": make_tar(WORK),
    "huffman.py.gz": gzip.compress(CODE),
    "really-a-tar.zip": make_tar(WORK),
    "no-extension": make_zip(WORK),
    "windows.zip": make_zip({"hw\\": b"", "hw\\src\\huffman.py": CODE}),
    "nested.zip": make_zip({"a/b.tgz": make_tar({"c.ZIP": make_zip(WORK)})}),
}


@pytest.mark.parametrize("name", FORMS)
def test_archives_give_the_same_files(name):
    assert upload(name, FORMS[name]).files == WORK


@pytest.mark.parametrize(
    ("placeholder", "stored", "shown"),
    [("XX", "é".encode(), "é"), ("XX", b"\x82\x81", "éü"), ("ñ", b"\x82\x81", "éü")],
    ids=["unmarked UTF-8", "code page", "code page marked as UTF-8"],
)
def test_member_names_in_other_encodings_are_decoded(placeholder, stored, shown):
    data = make_zip({f"{placeholder}/huffman.py": CODE})
    submission = upload("work.zip", data.replace(f"{placeholder}/".encode(), stored + b"/"))
    assert submission.files == WORK
    assert submission.origins == {"huffman.py": f"{shown}/huffman.py"}


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (make_zip(WORK)[:-30], "damaged"),
        (make_tar(WORK)[:-30], "damaged"),
        (make_zip(WORK, zipfile.ZIP_STORED).replace(b"count", b"COUNT"), "damaged"),
        (b"", "damaged"),
        (make_encrypted_zip(WORK), "encrypted"),
        (b"Rar!\x1a\x07", "RAR"),
        (
            make_zip({"a.zip": make_zip({"b.zip": make_zip({"c.zip": make_zip(WORK)})})}),
            "3 archives deep",
        ),
        (make_zip({"a/" * 30 + "huffman.py": CODE}), "folders deep"),
        (make_zip({"huffman.py": b"#" * (limits.FILE_BYTES + 1)}), "limit of 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_archive_is_rejected_with_the_reason(data, expected):
    assert expected in rejection_reason(upload("work.zip", data))


@pytest.mark.parametrize("pack", [make_zip, make_tar])
@pytest.mark.parametrize("path", ["../x.py", "a/../../x.py", "/tmp/x.py", "..\\x.py", "C:\\x.py"])
def test_a_path_outside_the_archive_is_rejected(pack, path):
    message = rejection_reason(upload("work.zip", pack({**WORK, path: OTHER})))
    assert "points outside the archive" in message
    assert "/tmp" not in message


def test_a_link_in_a_zip_is_rejected():
    link = zipfile.ZipInfo("huffman.py")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert "is a link" in rejection_reason(read_zip({link: b"other.py", "other.py": CODE}))


@pytest.mark.parametrize(
    ("kind", "expected"),
    [(tarfile.SYMTYPE, "link"), (tarfile.LNKTYPE, "link"), (tarfile.FIFOTYPE, "not a regular")],
)
def test_links_and_pipes_in_a_tar_are_rejected(kind, expected):
    member = tarfile.TarInfo("huffman.py")
    member.type, member.linkname = kind, "other.py"
    assert expected in rejection_reason(
        upload("work.tgz", make_tar({"other.py": CODE, member: b""}))
    )


@pytest.mark.parametrize("pack", [make_zip, make_tar])
@pytest.mark.parametrize(
    ("limit", "value", "expected"),
    [
        ("FILES", 5, "A submission can have at most 5 files"),
        ("ARCHIVE_ENTRIES", 5, "All archives together can have at most 5."),
        ("UNPACKED_BYTES", 50_000, "can unpack to at most 0.05 MB"),
        ("ARCHIVE_BYTES", 100, "larger than the limit"),
    ],
)
def test_an_archive_over_a_limit_is_rejected(monkeypatch, pack, limit, value, expected):
    data = pack(WORK | {f"{number}.txt": bytes(10_000) for number in range(10)})
    assert not upload("work.zip", data).rejected
    monkeypatch.setattr(limits, limit, value)
    assert expected in rejection_reason(upload("work.zip", data))


@pytest.mark.parametrize("method", METHODS[1:3])
def test_a_member_that_lies_about_its_size_is_not_expanded(method):
    data = bytearray(make_zip({"huffman.py": bytes(10 * limits.MB)}, method))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 10_000)
    upload("warm-up.zip", make_zip(WORK))
    tracemalloc.start()
    try:
        assert "damaged" in rejection_reason(upload("work.zip", bytes(data)))
        assert tracemalloc.get_traced_memory()[1] < 5 * limits.MB
    finally:
        tracemalloc.stop()


def test_a_tar_header_that_would_take_quadratic_time_is_rejected():
    member = tarfile.TarInfo("huffman.py")
    member.pax_headers = {"comment": "1" * 5000}
    assert "damaged" in rejection_reason(upload("work.tgz", make_tar({member: CODE})))


def test_a_damaged_archive_beside_the_work_is_only_noted():
    submission = read_zip({**WORK, "samples.zip": b"PK"})
    assert submission.files == WORK
    assert "samples.zip is damaged" in submission.notes[0]


def test_two_members_of_one_name_are_two_candidates():
    assert "More than one" in rejection_reason(
        read_zip({"huffman.py": CODE, "./huffman.py": OTHER})
    )


def test_the_files_can_always_be_written_to_disk():
    files = {**WORK, "a": b"", "a/b": b"", "huffman.py/c": b"", "d" * 300: b"", "e\x01": b""}
    assert set(read_zip(files).files) == {"huffman.py", "a"}
