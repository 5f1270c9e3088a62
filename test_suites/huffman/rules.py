"""The limits of the Huffman assignments, and the [rules] that let a course choose edge cases."""

from string import ascii_lowercase
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

# The hand-outs promise that no input goes beyond these limits.
MAX_SYMBOLS = 300
MAX_WEIGHT = 10**9
MAX_TEXT = 5_000
MAX_BITS = 50_000
MAX_DEPTH = 64

_MAX_CODE_POINT = {"ascii": 0x7F, "bytes": 0xFF, "unicode": 0x10FFFF}


class Rules(BaseModel):
    """The [rules] table. docs/authors/assignment-toml.md describes each key."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    one_symbol: Literal["one_bit", "zero_bits", "dummy_leaf", "any", "skip"] = "one_bit"
    """One bit for each character is always correct. The next three values accept more answers."""
    empty: Literal["empty", "one_bit", "raises", "skip"] = "empty"
    """What encoding an empty text must do."""
    end_marker: Annotated[str, Field(max_length=1)] = ""
    """A symbol that is in no text. It is counted and encoded once, at the end."""
    alphabet: Literal["unicode", "bytes", "ascii"] = "unicode"
    """The characters that inputs may contain."""
    excluded: Annotated[str, Field(max_length=60)] = ""
    """Characters that are never symbols."""

    @model_validator(mode="after")
    def _require_ordinary_letters(self) -> Self:
        if any(char in ascii_lowercase for char in self.excluded + self.end_marker):
            raise ValueError(
                "excluded and end_marker cannot contain the letters a to z, because the small "
                "cases use those letters as symbols"
            )
        return self

    def allows(self, text: str) -> bool:
        """Return whether an input may contain all of these characters."""
        if ord(max(text, default="a")) > _MAX_CODE_POINT[self.alphabet]:
            return False
        return set(text).isdisjoint(self.excluded + self.end_marker)

    def symbols(self, limit: int = MAX_SYMBOLS) -> str:
        """Return as many different symbols as an input may have. The end marker counts as one."""
        candidates = map(chr, range(limit + 100))  # The extra 100 replace any excluded characters.
        return "".join(filter(self.allows, candidates))[: limit - len(self.end_marker)]

    @property
    def zero_bits(self) -> bool:
        """Whether the codeword may be empty when there is only one symbol."""
        return self.one_symbol in ("zero_bits", "any")

    @property
    def dummy_leaf(self) -> bool:
        """Whether the tree may have a second, unused leaf when there is only one symbol."""
        return self.one_symbol in ("dummy_leaf", "any")


def checks_one_symbol(rules: Rules) -> bool:
    """Return whether inputs with only one symbol are checked."""
    return rules.one_symbol != "skip"


def checks_single_leaf(rules: Rules) -> bool:
    """Return whether a student's functions must handle a tree that is a single leaf."""
    return checks_one_symbol(rules) and not rules.dummy_leaf and not rules.end_marker


def accepts_empty(rules: Rules) -> bool:
    """Return whether an empty input must give an answer."""
    return rules.empty in ("empty", "one_bit")


def rejects_empty(rules: Rules) -> bool:
    """Return whether an empty input must raise an exception."""
    return rules.empty == "raises"
