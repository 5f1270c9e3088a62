"""Find the files that a source file may import.

This uses regular expressions, so that no parser in the grader's process sees a student's code.
"""

import re
from collections.abc import Iterator
from itertools import islice
from posixpath import dirname, join, normpath, splitext

# Every repeat is bounded, so that any text takes linear time.
_IMPORT = re.compile(
    r"(?:^|[;:])[ \t]{0,80}(?:from[ \t]{1,9}([\w.]{1,200})[ \t]{1,9})?"
    r"import\b[ \t]{0,9}(\([^()]{0,2000}\)|[\w., \t]{0,2000})",
    re.MULTILINE,
)
_INCLUDE = re.compile(r'#[ \t]{0,80}include[ \t]{0,80}"([^"\n]{1,200})"')
_MAX_PATHS = 10_000
_CLASS = re.compile(r"\b[A-Z]\w*")


def find_import_paths(path: str, code: str) -> list[str]:
    """Return every path in the submission where an import could be. Most of them will not exist."""
    folder = dirname(path)
    if path.endswith(".py"):
        found = list(islice(_find_python_paths(folder, code), _MAX_PATHS))
    elif path.endswith(".java"):
        found = [join(folder, f"{name}.java") for name in set(_CLASS.findall(code))]
    else:
        headers = [normpath(join(folder, header)) for header in _INCLUDE.findall(code)]
        bodies = [splitext(header)[0] + body for header in headers for body in (".c", ".cpp")]
        found = headers + bodies
    return sorted(set(found))


def _find_python_paths(folder: str, code: str) -> Iterator[str]:
    for package, imported in dict.fromkeys(_IMPORT.findall(code.replace("\\\n", " "))):
        items = re.sub(r"#.*", "", imported).strip("()").split(",")
        modules = [words[0] for item in items if (words := item.split())]
        dots = len(package) - len(package.lstrip("."))
        base = normpath(join(folder, *[".."] * (dots - 1))) if dots else ""
        for module in (package, *(f"{package}.{module}" for module in modules)):
            path = base
            for name in [name for name in module.split(".") if name][:8]:
                path = normpath(join(path, name))
                yield f"{path}.py"
                yield f"{path}/__init__.py"
