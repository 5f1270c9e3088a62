"""The shared [rules], less those that mean nothing for a list of lines."""

from typing import Literal, Self

from pydantic import model_validator

from test_suites.huffman import rules


class Rules(rules.Rules):
    empty: Literal["empty", "raises", "skip"] = "empty"

    @model_validator(mode="after")
    def _has_no_end_marker(self) -> Self:
        if self.end_marker:
            raise ValueError("each line has bits of its own, so there can be no end_marker")
        return self
