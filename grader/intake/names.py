"""What a file's name says about it."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from posixpath import basename, splitext

SOURCES = frozenset(
    (".py", ".c", ".h", ".cc", ".cpp", ".cxx", ".hpp", ".java", ".kt", ".cs", ".go", ".rs", ".js")
)
NOTEBOOK = ".ipynb"
ARCHIVES = frozenset((".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".7z", ".rar"))
DOCUMENTS = frozenset((".pdf", ".doc", ".docx", ".odt", ".pages", ".rtf", ".ppt", ".pptx"))
COMPILED = frozenset((".pyc", ".pyo", ".pyd", ".class", ".o", ".obj", ".so", ".dll", ".exe"))

_LITTER = frozenset(("__macosx", "__pycache__", "thumbs.db", "desktop.ini", "icon\r"))
_TOOLS = frozenset(("venv", "site-packages", "dist-packages", "node_modules", "pyvenv.cfg"))
_BACKUP_ENDINGS = ("~", ".bak", ".orig", ".swp", ".swo", ".tmp", ".egg-info", ":zone.identifier")
# Of an environment only these go, because `python -m venv .` makes one of the student's folder.
ENVIRONMENT_PARTS = frozenset(
    ("bin", "scripts", "lib", "lib64", "libs", "include", "share", "etc", "conda-meta")
)

_COPY_NUMBER = re.compile(r"(?: ?\(\d{1,3}\)|[- ]\d{1,3}|-[0-9a-f]{8}-[0-9a-f-]{27}){1,4}$")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_TEST_WORDS = frozenset(("test", "tests", "tester", "testing", "conftest"))
_SPARE_WORDS = _TEST_WORDS | {
    *("starter", "skeleton", "template", "handout", "provided", "original", "example", "examples"),
    *("backup", "backups", "bak", "old", "previous", "copy", "draft", "drafts"),
}
_UNSAFE = re.compile(r'[\\/:*?"<>|]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def is_litter(name: str) -> bool:
    """Whether an operating system or a tool made this file or folder unasked."""
    return (name.startswith((".", "~$")) and name != "..") or name.lower() in _LITTER


def is_junk(name: str) -> bool:
    """Whether a file or folder of this name is no part of a student's work."""
    lower = name.lower()
    autosave = name.startswith("#") and name.endswith("#")
    return is_litter(name) or lower in _TOOLS or lower.endswith(_BACKUP_ENDINGS) or autosave


def is_test(path: str) -> bool:
    return any(word.lower() in _TEST_WORDS for word in _WORD.findall(path))


def is_spare(path: str) -> bool:
    """Whether the path calls itself a backup, a starter or a test rather than the work."""
    return any(word.lower() in _SPARE_WORDS for word in _WORD.findall(path))


def split(path: str) -> tuple[str, str]:
    """A file's stem and lower-case extension, seeing through `.py.txt`, `.py.py` and `.tar.gz`."""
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
    return split(path)[1]


def restored(path: str) -> str:
    """A file's name without what browsers, course sites and Notepad add to it."""
    stem, extension = split(path)
    return _COPY_NUMBER.sub("", stem.strip()) + extension


def escapes(path: str) -> bool:
    return path.startswith("/") or path[1:3] == ":/" or "/../" in f"/{path}/"


def is_portable(path: str) -> bool:
    """Whether a sandbox can create a file of this name."""
    return (
        path.isprintable()
        and not _UNSAFE.search(path.replace("/", ""))
        and len(path.encode()) <= 250
    )


def safe_id(name: str) -> str:
    """The nearest name that every file system accepts, with room left for an extension."""
    name = _UNSAFE.sub("_", printable(name, "_"))
    name = name.encode()[:150].decode(errors="ignore").strip(" .") or "_"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def shown(path: str) -> str:
    """A student's path, fit to stand in a note."""
    return printable(path if len(path) <= 120 else f"{path[:40]}...{path[-77:]}")


def format_list(paths: Iterable[str]) -> str:
    """`a, b and c`, cut short if there are many."""
    words = [shown(path) for path in paths]
    if len(words) > 6:
        words[5:] = [f"{len(words) - 5} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def shared_start(words: Collection[str], separator: str) -> str:
    """What all the words start with, up to and including a separator."""
    first, last = min(words, default=""), max(words, default="")
    while not last.startswith(first):
        first = first[:-1]
    return first[: first.rfind(separator) + 1]


def printable(text: str, stand_in: str = "?") -> str:
    """Composed as rosters spell it, without control characters or a name's undecodable bytes."""
    return "".join(
        stand_in if unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") else character
        for character in unicodedata.normalize("NFC", text)
    )
