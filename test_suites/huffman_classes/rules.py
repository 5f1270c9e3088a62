"""The [rules] of huffman-classes: the shared rules that make sense for a list of lines."""

from typing import Literal, Self

from pydantic import model_validator

from test_suites.huffman import rules


class Rules(rules.Rules):
    """The [rules] table. It allows no `end_marker`, and `empty` cannot be "one_bit"."""

    empty: Literal["empty", "raises", "skip"] = "empty"

    @model_validator(mode="after")
    def _reject_end_marker(self) -> Self:
        if self.end_marker:
            raise ValueError(
                "end_marker does not apply to huffman-classes, because each line is encoded "
                "separately. Remove this key"
            )
        return self
