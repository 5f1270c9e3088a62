"""A case as it is stored and sent: already encoded, so that a right answer needs no decoding."""

from dataclasses import dataclass
from typing import Any

from sandboxes.guest import wire

parse = wire.parser()


@dataclass(frozen=True, slots=True, eq=False)
class StoredCase:
    arguments: bytes
    """As `wire.pack` gives them."""
    answer: bytes = b""
    """The model's, if there is one."""
    answer_passes: bool = False
    """The model's answer passes every check on this case, so the very same answer does too."""
    label: str = ""
    large: bool = False
    generated: bool = False

    @property
    def args(self) -> list[Any]:
        """A new copy each time, so that a check that changes it cannot affect another student."""
        return wire.unpack(self.arguments)

    @property
    def size(self) -> int:
        """About as long as its arguments are to read."""
        return len(wire.encode(self.args))

    @property
    def expected(self) -> Any:
        return parse(self.answer) if self.answer else None


Corpus = dict[str, list[StoredCase]]
"""By the name of a task, or by the id of a check that has cases of its own."""
