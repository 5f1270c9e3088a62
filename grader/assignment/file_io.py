"""Reads an assignment's files, however they were saved. An error names the file and the line."""

import ast
import json
from collections.abc import Mapping
from pathlib import Path

from grader.core.errors import AssignmentError


def read_text(path: Path) -> str:
    """One of an assignment's files, saved as UTF-8 or, with a byte-order mark, as UTF-16."""
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise AssignmentError(f"{path}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise AssignmentError(f"{path}, line {line}: save this file as UTF-8.") from error
    if "\0" in text:
        raise AssignmentError(f"{path}: save this file as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_python(path: Path) -> ast.Module:
    """One of an assignment's Python files."""
    try:
        tree = ast.parse(read_text(path), str(path))
        compile(tree, str(path), "exec", dont_inherit=True)
    except SyntaxError as error:
        raise AssignmentError(f"{path}, line {error.lineno}: {error.msg}.") from error
    return tree


def format_toml(settings: Mapping[str, object]) -> bytes:
    """Plain keys first, then a table for each mapping."""
    tables = {key: value for key, value in settings.items() if isinstance(value, dict)}
    lines = [
        f"{key} = {format_toml_value(value)}"
        for key, value in settings.items()
        if key not in tables
    ]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_entries(table)]
    return "\n".join([*lines, ""]).encode()


def format_toml_value(value: object) -> str:
    """On one line."""
    if isinstance(value, dict):
        return f"{{{', '.join(_entries(value))}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(format_toml_value, value))}]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)


def _entries(table: Mapping[str, object]) -> list[str]:
    return [
        f"{format_toml_value(key)} = {format_toml_value(value)}" for key, value in table.items()
    ]
