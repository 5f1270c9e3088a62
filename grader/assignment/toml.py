"""Writes TOML, which the standard library only reads."""

import json
from collections.abc import Mapping


def toml_file(settings: Mapping[str, object]) -> bytes:
    """Plain keys first, then a table for each mapping."""
    tables = {key: value for key, value in settings.items() if isinstance(value, dict)}
    lines = [f"{key} = {toml_value(value)}" for key, value in settings.items() if key not in tables]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_entries(table)]
    return "\n".join([*lines, ""]).encode()


def toml_value(value: object) -> str:
    """On one line."""
    if isinstance(value, dict):
        return f"{{{', '.join(_entries(value))}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)


def _entries(table: Mapping[str, object]) -> list[str]:
    return [f"{toml_value(key)} = {toml_value(value)}" for key, value in table.items()]
