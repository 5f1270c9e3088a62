"""How much intake reads of one submission, and the error that rejects it."""

MB = 1_000_000

FILES = 5_000
"""Files and folders that are looked at. Junk does not count."""
FOLDER_DEPTH = 20
ARCHIVE_BYTES = 100 * MB
ARCHIVE_DEPTH = 3
ARCHIVE_ENTRIES = 50_000
"""Junk does count here, because an archive's list has to be read to tell what is junk."""
UNPACKED_BYTES = 200 * MB
FILE_BYTES = 1 * MB
NOTEBOOK_BYTES = 20 * MB
"""A notebook stores its pictures beside its code."""
NOTEBOOK_CODE_BYTES = MB // 4
CANDIDATES = 20
KEPT_FILES = 500
KEPT_BYTES = 8 * MB


class Rejected(Exception):
    """The submission cannot be graded; the message tells its author why."""


def megabytes(size: int) -> str:
    return f"{size / MB:g} MB"
