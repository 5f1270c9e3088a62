"""The shapes of the guest's replies. Any of them may be forged, so each is checked before use."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, InstanceOf

from .interface import Stop

_Name = Annotated[InstanceOf[str], Field(max_length=1000)]  # `str` would refuse lone surrogates
_Line = Annotated[int, Field(ge=0, le=10**7)]


class _Shape(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Raised(_Shape):
    """An exception."""

    kinds: Annotated[tuple[_Name, ...], Field(min_length=1, max_length=50)]
    """Its class, then the base classes."""
    message: _Name
    frames: Annotated[tuple[tuple[_Name, _Line, _Name], ...], Field(max_length=8)]
    """File, line and function, in the student's files alone, outermost first."""

    def __str__(self) -> str:
        return f"{self.kinds[0]}: {self.message}" if self.message else self.kinds[0]


@dataclass(slots=True)
class Reply:
    """The answer to one call: a value, unless one of the next three is set.

    It is no model, since a submission makes thousands, and a bare value needs no checking.
    """

    __pydantic_config__ = ConfigDict(extra="forbid")

    value: Any = None
    raised: Raised | None = None
    missing: _Name | None = None
    """The name that the submission does not define."""
    unreadable: _Name | None = None
    """Why the value could not cross."""
    changed: list[Any] | None = None
    """The arguments after the call, if it changed them."""
    overwrote: bool = False
    """The value is the object that the last call returned, with other content."""
    calls: Annotated[tuple[InstanceOf[str], ...], Field(max_length=40)] = ()
    """When explaining: the calls that adapters made to the student's own functions."""
    shared_defaults: Annotated[tuple[_Name, ...], Field(max_length=200)] = ()
    """When explaining: the functions whose default arguments the call changed."""


class LoadNote(_Shape):
    """A top-level statement that did not simply run."""

    kind: Literal["raised", "exit", "argv", "input", "stopped"]
    file: _Name
    line: _Line
    raised: Raised | None = None
    stop: InstanceOf[Stop] | None = None


class Loaded(_Shape):
    notes: Annotated[list[LoadNote], Field(max_length=20)]
    compiled: Annotated[dict[str, bytes], Field(max_length=10)]


class Definition(_Shape):
    file: _Name
    line: _Line
    uses: list[_Name]


class Outline(_Shape):
    """The student's functions and classes."""

    definitions: Annotated[dict[_Name, Definition], Field(max_length=2000)] = {}
    behind: dict[_Name, list[_Name]] = {}
    """For each name asked about, the definitions that it leads to through renames and adapters."""
