"""The location of the cache, and atomic file writes."""

import os
import secrets
from pathlib import Path

import platformdirs

PARTIAL_SUFFIX = ".partial"


def cache_folder() -> Path:
    """Return the folder for files that can be generated again. GRADER_CACHE overrides it."""
    return Path(os.environ.get("GRADER_CACHE") or platformdirs.user_cache_dir("huffman-grader"))


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace the file in one step, so that a crash leaves either the old content or the new.

    The file's folder is created if it is missing. Text is written as UTF-8.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}-{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
