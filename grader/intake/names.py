"""Classify, clean and format the names of submitted files."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from posixpath import basename, splitext

from grader.core.wording import join_with_and

SOURCES = frozenset(
    (".py", ".c", ".h", ".cc", ".cpp", ".cxx", ".hpp", ".java", ".kt", ".cs", ".go", ".rs", ".js")
)
NOTEBOOK = ".ipynb"
ARCHIVES = frozenset((".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".7z", ".rar"))
DOCUMENTS = frozenset((".pdf", ".doc", ".docx", ".odt", ".pages", ".rtf", ".ppt", ".pptx"))
COMPILED = frozenset((".pyc", ".pyo", ".pyd", ".class", ".o", ".obj", ".so", ".dll", ".exe"))

_SYSTEM_FILES = frozenset(("__macosx", "__pycache__", "thumbs.db", "desktop.ini", "icon\r"))
_TOOL_FILES = frozenset(("venv", "site-packages", "dist-packages", "node_modules", "pyvenv.cfg"))
_BACKUP_ENDINGS = ("~", ".bak", ".orig", ".swp", ".swo", ".tmp", ".egg-info", ":zone.identifier")
# Only these parts of a virtual environment are ignored, because `python -m venv .` turns the
# student's own folder into one.
ENVIRONMENT_PARTS = frozenset(
    ("bin", "scripts", "lib", "lib64", "libs", "include", "share", "etc", "conda-meta")
)

_COPY_NUMBER = re.compile(r"(?: ?\(\d{1,3}\)|[- ]\d{1,3}|-[0-9a-f]{8}-[0-9a-f-]{27}){1,4}$")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_TEST_WORDS = frozenset(("test", "tests", "tester", "testing", "conftest"))
_EXTRA_WORDS = _TEST_WORDS | {
    *("starter", "skeleton", "template", "handout", "provided", "original", "example", "examples"),
    *("backup", "backups", "bak", "old", "previous", "copy", "draft", "drafts"),
}
_UNSAFE = re.compile(r'[\\/:*?"<>|]')
# Direction marks and zero-width spaces. Joiners are not included, because they change the spelling.
_INVISIBLE = re.compile(r"[\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def is_system_file(name: str) -> bool:
    """Return whether this file or folder is hidden, or was created by the system or by a tool."""
    return (name.startswith((".", "~$")) and name != "..") or name.lower() in _SYSTEM_FILES


def is_junk(name: str) -> bool:
    """Return whether a file or folder with this name is never part of a student's work."""
    lower = name.lower()
    is_autosave = name.startswith("#") and name.endswith("#")
    return (
        is_system_file(name)
        or lower in _TOOL_FILES
        or lower.endswith(_BACKUP_ENDINGS)
        or is_autosave
    )


def is_test(path: str) -> bool:
    """Return whether a word in the path marks it as a test."""
    return any(word.lower() in _TEST_WORDS for word in _WORD.findall(path))


def is_extra(path: str) -> bool:
    """Return whether a word in the path marks it as a backup, a starter or a test."""
    return any(word.lower() in _EXTRA_WORDS for word in _WORD.findall(path))


def split_extension(path: str) -> tuple[str, str]:
    """Return a file's stem and its lower-case extension.

    `a.py.txt` and `a.py.py` give `a` and `.py`, and `a.tar.gz` gives `a` and `.gz`.
    """
    stem, extension = splitext(basename(path).rstrip(" ."))
    extension = extension.lower()
    inner_stem, inner = splitext(stem)
    inner = _COPY_NUMBER.sub("", inner[:100].lower())
    if inner == ".tar" and extension in ARCHIVES:
        return inner_stem, extension
    if (inner in SOURCES or inner == NOTEBOOK) and extension in (".txt", ".json", inner):
        return inner_stem, inner
    return stem, extension


def suffix(path: str) -> str:
    """Return the extension that `split_extension` finds."""
    return split_extension(path)[1]


def original_name(path: str) -> str:
    """Return a file's name without what browsers, course sites and Notepad add to it."""
    stem, extension = split_extension(remove_invisible(path))
    return _COPY_NUMBER.sub("", stem.strip()) + extension


def escapes_root(path: str) -> bool:
    """Return whether the path is absolute or contains `..`."""
    return path.startswith("/") or path[1:3] == ":/" or "/../" in f"/{path}/"


def is_portable(path: str) -> bool:
    """Return whether the sandbox can create a file with this path."""
    return (
        path.isprintable()
        and not _UNSAFE.search(path.replace("/", ""))
        and len(path.encode()) <= 250
    )


def safe_id(name: str) -> str:
    """Return the closest name that every file system accepts, with room for an extension."""
    name = _UNSAFE.sub("_", clean_text(remove_invisible(name), "_"))
    name = name.encode()[:150].decode(errors="ignore").strip(" .") or "_"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def format_path(path: str) -> str:
    """Shorten and clean a student's path, so that it can be shown in a note."""
    return clean_text(path if len(path) <= 120 else f"{path[:40]}...{path[-77:]}")


def format_list(paths: Iterable[str]) -> str:
    """Return `a, b and c`. A long list is shortened to five items and `and 9 more`."""
    items = [format_path(path) for path in paths]
    if len(items) > 6:
        items[5:] = [f"{len(items) - 5} more"]
    return join_with_and(items)


def find_common_prefix(words: Collection[str], separator: str) -> str:
    """Return the longest prefix of all the words that ends with the separator."""
    first, last = min(words, default=""), max(words, default="")
    while not last.startswith(first):
        first = first[:-1]
    return first[: first.rfind(separator) + 1]


def remove_invisible(text: str) -> str:
    """Remove the invisible marks that programs put around names in right-to-left scripts."""
    return _INVISIBLE.sub("", text)


def clean_text(text: str, replacement: str = "?") -> str:
    """Replace control characters and undecodable bytes, and normalise to NFC as rosters do."""
    return _UNPRINTABLE.sub(replacement, unicodedata.normalize("NFC", text))
