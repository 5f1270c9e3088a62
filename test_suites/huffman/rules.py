"""The [rules] table of the Huffman assignments: where courses differ about the edges."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

MAX_SYMBOLS = 300
MAX_WEIGHT = 10**9
MAX_TEXT = 5_000
MAX_BITS = 50_000
MAX_DEPTH = 64

_LAST = {"ascii": 0x7F, "bytes": 0xFF, "unicode": 0x10FFFF}


class Rules(BaseModel):
    """docs/authors/assignment-toml.md describes each key."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    one_symbol: Literal["one_bit", "zero_bits", "dummy_leaf", "any", "skip"] = "one_bit"
    """One bit per character is always right. The next three allow more."""
    empty: Literal["empty", "one_bit", "raises", "skip"] = "empty"
    end_marker: Annotated[str, Field(max_length=1)] = ""
    """A symbol that no text holds, and that is counted and encoded once, at the end."""
    alphabet: Literal["unicode", "bytes", "ascii"] = "unicode"
    excluded: Annotated[str, Field(max_length=60)] = ""
    """Characters that are never symbols."""

    @model_validator(mode="after")
    def _leaves_letters(self) -> Self:
        if any(char in "abcdefghijklmnopqrstuvwxyz" for char in self.excluded + self.end_marker):
            raise ValueError("the small cases need the letters a to z as ordinary symbols")
        return self

    def allows(self, text: str) -> bool:
        """Whether an input may hold all of these characters."""
        return ord(max(text, default="a")) <= _LAST[self.alphabet] and set(text).isdisjoint(
            self.excluded + self.end_marker
        )

    def symbols(self, most: int = MAX_SYMBOLS) -> str:
        """As many different symbols as an input may hold, leaving room for the end marker."""
        allowed = filter(self.allows, map(chr, range(most + 100)))
        return "".join(allowed)[: most - len(self.end_marker)]

    @property
    def zero_bits(self) -> bool:
        return self.one_symbol in ("zero_bits", "any")

    @property
    def dummy_leaf(self) -> bool:
        return self.one_symbol in ("dummy_leaf", "any")


def checks_one_symbol(rules: Rules) -> bool:
    return rules.one_symbol != "skip"


def checks_bare_leaf(rules: Rules) -> bool:
    """Whether a student's functions must cope with a tree that is a single leaf."""
    return checks_one_symbol(rules) and not rules.dummy_leaf and not rules.end_marker


def accepts_empty(rules: Rules) -> bool:
    return rules.empty in ("empty", "one_bit")


def rejects_empty(rules: Rules) -> bool:
    return rules.empty == "raises"
