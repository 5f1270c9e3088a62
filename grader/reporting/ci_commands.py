"""Escape text that a CI runner would treat as a command, without changing what the text means.

GitHub runs `::command` at the start of a line, after any white space, and `##[command]` anywhere.
Azure Pipelines and TeamCity run `##vso[` and `##teamcity[`. Reports quote what students wrote, so
every format escapes these.
"""

import re

_ANYWHERE = re.compile(r"(?<=#)#(?=[a-z]{0,8}\[)", re.IGNORECASE)
_LINE_START = re.compile(r"^([^\S\n]*):(?=:)", re.MULTILINE)


def escape_text(content: str) -> str:
    """Escape plain text. It uses Python's escapes, so a call means the same when it is pasted."""
    return _LINE_START.sub(r"\1\\x3a", escape_inline(content))


def escape_inline(content: str) -> str:
    """Escape plain text that will not start a line."""
    return _ANYWHERE.sub(r"\\x23", content)


def escape_json(content: str) -> str:
    """Escape a JSON document. No line of JSON starts inside a string, so `::` is harmless."""
    return _ANYWHERE.sub(r"\\u0023", content)


def escape_markup(content: str) -> str:
    """Escape an XML or HTML document, except for its style sheets.

    The style sheets are our own, and character references do not work inside them.
    """
    parts = re.split(r"(<style\b.*?</style>)", content, flags=re.DOTALL)
    parts[::2] = [_LINE_START.sub(r"\1&#58;", _ANYWHERE.sub("&#35;", part)) for part in parts[::2]]
    return "".join(parts)
