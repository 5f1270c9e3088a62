"""The shared [rules], less those that mean nothing where there is no text to encode."""

from typing import Self

from pydantic import model_validator

from test_suites.huffman import rules


class Rules(rules.Rules):
    """Only `alphabet` and `excluded` can be set."""

    @model_validator(mode="after")
    def _only_symbols(self) -> Self:
        for key in ("one_symbol", "empty", "end_marker"):
            if getattr(self, key) != rules.Rules.model_fields[key].default:
                raise ValueError(f"{key} does not apply: every input has two symbols or more")
        return self
