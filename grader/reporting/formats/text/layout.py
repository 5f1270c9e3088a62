"""Lines of styled text, laid out for a width and an encoding. Nothing in them is read as markup."""

import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Self

from grader.reporting import escape_ci_commands

Span = tuple[str, str]
"""Text, and its style in Rich's words."""

LABEL = 10
_NARROWEST, _WIDEST = 40, 100


def columns(text: str) -> int:
    """How wide the text is in a terminal."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


class TextLayout:
    def __init__(self, width: int = 80, encoding: str = "utf-8") -> None:
        self.width, self.encoding = width, encoding
        self.ascii_only = not encoding.lower().startswith("utf")
        self.lines: list[list[Span]] = []

    @classmethod
    def for_stdout(cls) -> Self:
        """A pipe gets 80 columns, whatever the terminal behind it."""
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 80
        return cls(max(_NARROWEST, min(width, _WIDEST)), sys.stdout.encoding or "ascii")

    def spelt(self, text: str) -> str:
        """The text as it will be shown, which is what must be measured."""
        text = text.encode(self.encoding, "backslashreplace").decode(self.encoding)
        return escape_ci_commands.inline(text.replace("\n", "\\n").expandtabs(4))

    def add(self, *spans: Span, indent: int = 0) -> None:
        line = [(" " * indent, ""), *((self.spelt(text), style) for text, style in spans)]
        whole = "".join(text for text, _ in line)
        safe = escape_ci_commands.text(whole)
        self.lines.append(line if safe == whole else [(safe, "")])

    def gap(self) -> None:
        """One empty line, however often it is asked for."""
        if self.lines and self.lines[-1]:
            self.lines.append([])

    def wrap(self, text: str, indent: int = 0, style: str = "", lead: Span = ("", "")) -> None:
        """Prose. Its later lines hang under the first, after the lead."""
        room = self.width - indent - len(lead[0])
        parts = [part for line in text.split("\n") for part in self.fold(line, room)]
        for index, part in enumerate(parts):
            heading = (" " * len(lead[0]), "") if index else lead
            self.add(heading, (part, style), indent=indent)

    def fold(self, text: str, room: int) -> list[str]:
        return textwrap.wrap(self.spelt(text), room, break_on_hyphens=False)

    def block(self, label: str, lines: Sequence[str], indent: int, style: str = "") -> None:
        """Lines as they are, beside a label."""
        for index, line in enumerate(lines):
            heading = ("" if index else label).ljust(LABEL)
            self.add((heading, "bold"), (line, style), indent=indent)

    def plain(self) -> str:
        lines = ("".join(text for text, _ in line).rstrip() for line in self.lines)
        return "\n".join(lines).rstrip() + "\n"

    def print(self) -> None:
        """To standard output, in colour if that is a terminal and NO_COLOR is not set."""
        wanted = sys.stdout.isatty() or os.environ.get("FORCE_COLOR")
        if not wanted or os.environ.get("NO_COLOR"):
            print(self.plain(), end="", flush=True)
            return
        # Rich is slow to import, but knows each terminal, the older ones of Windows too.
        from rich.console import Console
        from rich.text import Text

        page = Text("\n").join(Text.assemble(*line) for line in self.lines)
        Console().print(page, soft_wrap=True)
