"""The limits on how much of one submission intake reads. docs/staff/intake.md lists them."""

MB = 1_000_000

FILES = 5_000
"""Files and folders that are searched. Junk does not count."""
FOLDER_DEPTH = 20
ARCHIVE_BYTES = 100 * MB
ARCHIVE_DEPTH = 3
ARCHIVE_ENTRIES = 50_000
"""Junk does count here, because an archive's list must be read to find out what is junk."""
UNPACKED_BYTES = 200 * MB
FILE_BYTES = 1 * MB
NOTEBOOK_BYTES = 20 * MB
"""Larger than other files, because a notebook stores its pictures with its code."""
NOTEBOOK_CODE_BYTES = MB // 4
NOTEBOOK_CELLS = 2_000
CANDIDATES = 20
"""Files that could each be the wanted file."""
KEPT_FILES = 500
"""Files that are passed to the sandbox."""
KEPT_BYTES = 8 * MB


def format_megabytes(size: int) -> str:
    return f"{size / MB:g} MB"
