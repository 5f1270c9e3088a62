"""Where we keep files, and writing them so that a kill leaves the old content or the new."""

import os
import secrets
from pathlib import Path

import platformdirs

PARTIAL_SUFFIX = ".partial"


def cache_folder() -> Path:
    """For what can be made again. GRADER_CACHE moves it."""
    return Path(os.environ.get("GRADER_CACHE") or platformdirs.user_cache_dir("huffman-grader"))


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace the file in one step, making its folder if need be. Text is written as UTF-8."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}-{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
