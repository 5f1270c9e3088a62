"""Escape text that a CI runner would treat as a command, without changing what the text means.

GitHub runs `::command` at the start of a line, after any white space, and `##[command]` anywhere.
Azure Pipelines and TeamCity run `##vso[` and `##teamcity[`. Reports quote what students wrote, so
every format escapes these. So do the commands' standard output and standard error.
"""

import re
import sys
from collections.abc import Iterable
from typing import Any, TextIO

_ANYWHERE = re.compile(r"(?<=#)#(?=[a-z]{0,8}\[)", re.IGNORECASE)
_LINE_START = re.compile(r"(?:^|(?<=[\r\n]))([^\S\r\n]*):(?=:)")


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


def escape_standard_streams() -> None:
    """Escape all text that this process prints from now on, including what libraries print.

    The streams' `buffer` is not escaped. A format writes its own commands there.
    """
    if sys.stdout:  # A stream is None if the process was started without it.
        sys.stdout = _EscapingStream(sys.stdout)
    if sys.stderr:
        sys.stderr = _EscapingStream(sys.stderr)


class _EscapingStream:
    """A text stream that escapes what is written to it. Escaping twice changes nothing."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(escape_text(text))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        self.write("".join(lines))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
