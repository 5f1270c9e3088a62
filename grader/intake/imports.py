"""Find the files that a source file refers to, by pattern: no parser sees a student's code."""

import re
from collections.abc import Iterator
from itertools import islice
from posixpath import dirname, join, normpath, splitext

# Every repeat is bounded, so that the time taken is linear whatever the text.
_IMPORT = re.compile(
    r"(?:^|[;:])[ \t]{0,80}(?:from[ \t]{1,9}([\w.]{1,200})[ \t]{1,9})?"
    r"import\b[ \t]{0,9}(\([^()]{0,2000}\)|[\w., \t]{0,2000})",
    re.MULTILINE,
)
_INCLUDE = re.compile(r'#[ \t]{0,80}include[ \t]{0,80}"([^"\n]{1,200})"')
_MOST_PATHS = 10_000
_CLASS = re.compile(r"\b[A-Z]\w*")


def referred_to(path: str, code: str) -> list[str]:
    """Paths, relative to the submission, where the file's imports could be. Few of them exist."""
    folder = dirname(path)
    if path.endswith(".py"):
        found = list(islice(_python(folder, code), _MOST_PATHS))
    elif path.endswith(".java"):
        found = [join(folder, f"{name}.java") for name in set(_CLASS.findall(code))]
    else:
        headers = [normpath(join(folder, header)) for header in _INCLUDE.findall(code)]
        bodies = [splitext(header)[0] + body for header in headers for body in (".c", ".cpp")]
        found = headers + bodies
    return sorted(set(found))


def _python(folder: str, code: str) -> Iterator[str]:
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
