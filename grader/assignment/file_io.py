"""Read the text and Python files of an assignment, and format TOML.

Authors use many editors, so reading accepts several encodings and all line endings. The standard
library can read TOML but cannot write it.
"""

import ast
import codecs
import json
from collections.abc import Mapping
from pathlib import Path

from grader.core.errors import AssignmentError

_SAVE_AS_UTF8 = "this file is not valid UTF-8 text. Save it with the UTF-8 encoding."


def read_text(path: Path) -> str:
    """Return the text of a file that is UTF-8, or UTF-16 with a byte-order mark."""
    try:
        data = path.read_bytes()
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except OSError as error:
        raise AssignmentError(f"{path}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise AssignmentError(f"{path}, line {line}: {_SAVE_AS_UTF8}") from error
    if "\0" in text:  # probably UTF-16 without a byte-order mark
        raise AssignmentError(f"{path}: {_SAVE_AS_UTF8}")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_python(path: Path) -> ast.Module:
    """Return the syntax tree of a Python file. Raise AssignmentError if it does not compile."""
    try:
        tree = ast.parse(read_text(path), str(path))
        # The parser alone misses some errors, such as a `return` outside a function.
        compile(tree, str(path), "exec", dont_inherit=True)
    except SyntaxError as error:
        raise AssignmentError(f"{path}, line {error.lineno}: {error.msg}.") from error
    return tree


def format_toml(settings: Mapping[str, object]) -> bytes:
    """Return a TOML file that has the plain keys first, and then a table for each dict."""
    tables = {key: value for key, value in settings.items() if isinstance(value, dict)}
    lines = [
        f"{key} = {format_toml_value(value)}"
        for key, value in settings.items()
        if key not in tables
    ]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_format_entries(table)]
    return "\n".join([*lines, ""]).encode()


def format_toml_value(value: object) -> str:
    """Return the value as one line of TOML."""
    if isinstance(value, dict):
        return "{" + ", ".join(_format_entries(value)) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(format_toml_value, value)) + "]"
    if isinstance(value, str | bool):
        # JSON has the same syntax, except that TOML also requires an escape for DEL.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)


def _format_entries(table: Mapping[str, object]) -> list[str]:
    return [
        f"{format_toml_value(key)} = {format_toml_value(value)}" for key, value in table.items()
    ]
