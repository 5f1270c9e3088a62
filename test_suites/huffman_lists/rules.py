"""The [rules] of huffman-lists: the shared rules, without those about encoding a text."""

from typing import Self

from pydantic import model_validator

from test_suites.huffman import rules


class Rules(rules.Rules):
    """The [rules] table. A course can set only `alphabet` and `excluded`."""

    @model_validator(mode="after")
    def _reject_unused_rules(self) -> Self:
        for key in ("one_symbol", "empty", "end_marker"):
            if getattr(self, key) != rules.Rules.model_fields[key].default:
                raise ValueError(
                    f"{key} does not apply to huffman-lists, because it encodes no text and every "
                    "input has at least two symbols. Remove this key"
                )
        return self
