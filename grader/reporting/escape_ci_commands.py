"""Respells whatever a CI runner would obey, in a way that keeps its meaning in each format.

GitHub obeys `::command` at the start of a line, after any white space, and `##[command]` anywhere.
Azure Pipelines and TeamCity obey `##vso[` and `##teamcity[`.
"""

import re

_ANYWHERE = re.compile(r"(?<=#)#(?=[a-z]{0,8}\[)", re.IGNORECASE)
_LINE_START = re.compile(r"^([^\S\n]*):(?=:)", re.MULTILINE)


def text(content: str) -> str:
    """With Python's escapes, so that a call means the same when it is pasted."""
    return _LINE_START.sub(r"\1\\x3a", inline(content))


def inline(content: str) -> str:
    """For text that will not start a line."""
    return _ANYWHERE.sub(r"\\x23", content)


def json(content: str) -> str:
    """No line of JSON starts inside a string."""
    return _ANYWHERE.sub(r"\\u0023", content)


def markup(content: str) -> str:
    """For XML and HTML. A style sheet is our own, and character references mean nothing in it."""
    parts = re.split(r"(<style\b.*?</style>)", content, flags=re.DOTALL)
    parts[::2] = [_LINE_START.sub(r"\1&#58;", _ANYWHERE.sub("&#35;", part)) for part in parts[::2]]
    return "".join(parts)
