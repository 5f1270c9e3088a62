"""Lines of styled text, laid out for a given width and encoding."""

import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Self

from grader.reporting import ci_commands

Span = tuple[str, str]
"""A piece of text and its Rich style. The text is never read as Rich markup."""

LABEL_WIDTH = 10
_DEFAULT_WIDTH = 80
_MIN_WIDTH, _MAX_WIDTH = 40, 100


def display_width(text: str) -> int:
    """Return the number of columns that the text takes in a terminal."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


class TextLayout:
    """A builder of styled lines that can be printed in colour or returned as plain text."""

    def __init__(self, width: int = _DEFAULT_WIDTH, encoding: str = "utf-8") -> None:
        self.width = width
        self.encoding = encoding
        self.ascii_only = not encoding.lower().startswith("utf")
        self.lines: list[list[Span]] = []

    @classmethod
    def for_stdout(cls) -> Self:
        """Return a layout that fits standard output. A pipe always gets the default width."""
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _DEFAULT_WIDTH
        return cls(max(_MIN_WIDTH, min(width, _MAX_WIDTH)), sys.stdout.encoding or "ascii")

    def escape(self, text: str) -> str:
        """Return the text as it will be shown on one line. Escape text before you measure it."""
        text = text.encode(self.encoding, "backslashreplace").decode(self.encoding)
        return ci_commands.escape_inline(text.replace("\n", "\\n").expandtabs(4))

    def wrap(self, text: str, width: int) -> list[str]:
        """Escape the text, and split it into lines of at most `width` characters."""
        return textwrap.wrap(self.escape(text), width, break_on_hyphens=False)

    def field_width(self, indent: int) -> int:
        """Return the number of columns that `add_field` leaves beside the label."""
        return self.width - indent - LABEL_WIDTH

    def add_line(self, *spans: Span, indent: int = 0) -> None:
        """Add one line, without wrapping it."""
        line = [(" " * indent, ""), *((self.escape(text), style) for text, style in spans)]
        # The spans may form a CI command when they are joined. Such a line loses its styles.
        joined = "".join(text for text, _ in line)
        escaped = ci_commands.escape_text(joined)
        self.lines.append(line if escaped == joined else [(escaped, "")])

    def add_blank_line(self) -> None:
        """Add a blank line, unless it would be the first line or follow another blank line."""
        if self.lines and self.lines[-1]:
            self.lines.append([])

    def add_paragraph(
        self, text: str, indent: int = 0, style: str = "", prefix: Span = ("", "")
    ) -> None:
        """Add wrapped text. Its later lines line up with the first, after the prefix."""
        padding = " " * len(prefix[0])
        width = self.width - indent - len(padding)
        lines = [part for line in text.split("\n") for part in self.wrap(line, width)]
        for index, line in enumerate(lines):
            start = prefix if index == 0 else (padding, "")
            self.add_line(start, (line, style), indent=indent)

    def add_field(self, label: str, lines: Sequence[str], indent: int, style: str = "") -> None:
        """Add the lines beside a label, without wrapping them. No lines means no label."""
        for index, line in enumerate(lines):
            start = label if index == 0 else ""
            self.add_line((start.ljust(LABEL_WIDTH), "bold"), (line, style), indent=indent)

    def to_plain_text(self) -> str:
        lines = ("".join(text for text, _ in line).rstrip() for line in self.lines)
        return "\n".join(lines).rstrip() + "\n"

    def print(self) -> None:
        """Print the lines, in colour for a terminal. NO_COLOR and FORCE_COLOR override that."""
        use_colour = sys.stdout.isatty() or os.environ.get("FORCE_COLOR")
        if not use_colour or os.environ.get("NO_COLOR"):
            print(self.to_plain_text(), end="", flush=True)
            return
        # Rich supports every terminal, including old ones on Windows, but it is slow to import.
        from rich.console import Console
        from rich.text import Text

        page = Text("\n").join(Text.assemble(*line) for line in self.lines)
        Console().print(page, soft_wrap=True)
