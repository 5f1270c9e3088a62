"""The [rules] of huffman-program: the shared ones, and how the program is built and run."""

import shlex
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from test_suites.huffman import rules

MAX_FILE = 1_000_000

# Each names its file: a submission may hold backups, which a pattern would compile too.
_COMMANDS = {
    "python": ("", "python3 huffman.py"),
    "c": ("gcc -O2 -o huffman huffman.c -lm", "./huffman"),
    "java": ("javac -encoding UTF-8 Huffman.java", "java -cp . Huffman"),
}


def _is_one_command(command: str) -> str:
    for word in shlex.split(command):
        if word in ("&&", "||", "|", ";", "<", ">") or "*" in word:
            raise ValueError(f"no shell reads this command, so {word!r} would not work")
    return command.strip()


_Command = Annotated[str, AfterValidator(_is_one_command)]


class Rules(rules.Rules):
    alphabet: Literal["bytes", "ascii"] = "bytes"
    empty: Literal["empty", "raises", "skip"] = "empty"
    """With `raises`, compress must refuse an empty file by a non-zero exit status."""
    language: Literal["python", "c", "java"] = "python"
    """Gives `build` and `run` their defaults."""
    build: _Command | None = None
    """Empty if there is nothing to build."""
    run: _Command | None = None
    """The subcommand and the files' names are added to it."""
    header_allowance: Annotated[int, Field(ge=0)] = 4096
    """Bytes that a compressed file may take besides the optimal payload."""
    table: bool = True

    @model_validator(mode="after")
    def _suits_a_program(self) -> Self:
        if self.end_marker > "\u0100":
            raise ValueError('end_marker is a byte value, or "\\u0100" for the value 256')
        if self.run == "":
            raise ValueError("run needs a command, such as ./huffman")
        return self

    @property
    def build_command(self) -> str:
        return _COMMANDS[self.language][0] if self.build is None else self.build

    @property
    def run_command(self) -> str:
        return self.run or _COMMANDS[self.language][1]
