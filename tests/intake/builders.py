"""Build small submissions in the forms that students submit, and read them."""

import io
import json
import tarfile
import zipfile

from grader.intake.download import list_class
from grader.intake.read import read_submission, read_upload

WANTED = ["huffman.py"]
CODE = (
    "# café, naïve\ndef char_count(text):\n    return {c: text.count(c) for c in text}\n".encode()
)
OTHER = b"def char_count(text):\n    return {}\n"


def write_files(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def make_zip(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name) if isinstance(name, str) else name, data, method)
    return stream.getvalue()


def make_tar(files, mode="w:gz"):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=mode) as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name) if isinstance(name, str) else name
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return stream.getvalue()


def make_encrypted_zip(files):
    """Return a zip of one file, marked as encrypted in the zip's directory."""
    data = bytearray(make_zip(files))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


def make_notebook(*cells):
    title = {"cell_type": "markdown", "source": ["# Huffman coding"]}
    code = [{"cell_type": "code", "source": cell.splitlines(keepends=True)} for cell in cells]
    return json.dumps({"cells": [title, *code], "nbformat": 4}).encode()


def upload(name, data, wanted=WANTED):
    return read_upload(name, data, wanted, "student-a")


def read_zip(files, wanted=WANTED):
    return upload("work.zip", make_zip(files), wanted)


def read_folder(folder, files, wanted=WANTED):
    return read_submission(write_files(folder, files), wanted)


def read_class(source):
    """Return the receipt and submission for each id, and the notes about the class."""
    download = list_class(source)
    rows = {e.receipt.id: (e.receipt, e.read(WANTED)) for e in download.entries}
    assert len(rows) == len(download.entries)
    return rows, download.notes


def rejection_reason(submission):
    assert submission.rejected
    assert not submission.files
    return " ".join(submission.notes)


def execute(submission):
    """Run a huffman.py that a test wrote, and return the names that it defines."""
    assert not submission.rejected, submission.notes
    namespace = {}
    exec(compile(submission.files["huffman.py"], "huffman.py", "exec"), namespace)
    return namespace
