"""The [rules] table of huffman-program: the shared rules, and how to build and run the program."""

import shlex
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from test_suites.huffman import rules

MAX_FILE = 1_000_000
DEFAULT_HEADER_ALLOWANCE = 4096

# Each command names its source file. A pattern would also compile backups in the submission.
_BUILD_COMMANDS = {
    "python": "",
    "c": "gcc -O2 -o huffman huffman.c -lm",
    "java": "javac -encoding UTF-8 Huffman.java",
}
_RUN_COMMANDS = {"python": "python3 huffman.py", "c": "./huffman", "java": "java -cp . Huffman"}


def _validate_command(command: str) -> str:
    """Return the stripped command. Raise ValueError if it needs a shell."""
    for argument in shlex.split(command):
        if argument in ("&&", "||", "|", ";", "<", ">") or "*" in argument:
            raise ValueError(
                f"the command is run without a shell, so {argument!r} would not work. "
                "Write a single command, and name each file in full"
            )
    return command.strip()


_Command = Annotated[str, AfterValidator(_validate_command)]


class Rules(rules.Rules):
    """The rules for a whole program. docs/authors/assignment-toml.md describes each key."""

    alphabet: Literal["bytes", "ascii"] = "bytes"
    empty: Literal["empty", "raises", "skip"] = "empty"
    """With `raises`, compress must exit with a non-zero status for an empty file."""
    language: Literal["python", "c", "java"] = "python"
    """Chooses the defaults for `build` and `run`."""
    build: _Command | None = None
    """The command that builds the program. It is empty if there is nothing to build."""
    run: _Command | None = None
    """The command that runs the program. The subcommand and the file names are appended to it."""
    header_allowance: Annotated[int, Field(ge=0)] = DEFAULT_HEADER_ALLOWANCE
    """How many bytes a compressed file may have in addition to the optimally encoded data."""
    table: bool = True
    """Whether the program must have the `table` subcommand."""

    @model_validator(mode="after")
    def _validate_for_program(self) -> Self:
        if self.end_marker > "\u0100":
            raise ValueError('end_marker must be a byte value, or "\\u0100" for the value 256')
        if self.run == "":
            raise ValueError("run needs a command, such as ./huffman")
        return self

    @property
    def build_command(self) -> str:
        return _BUILD_COMMANDS[self.language] if self.build is None else self.build

    @property
    def run_command(self) -> str:
        return self.run or _RUN_COMMANDS[self.language]
