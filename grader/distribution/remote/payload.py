"""One submission of a remote batch, as it travels and is stored."""

import base64
import json
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, Self

from pydantic import BaseModel, Field

from grader.core.errors import UsageError
from grader.core.submission import Submission


class _Wire(BaseModel):
    format: Literal[1] = 1
    assignment: str
    seed: int = Field(ge=0)
    max_score: Decimal
    id: str
    files: dict[str, str]
    notes: tuple[str, ...]
    rejected: bool
    origins: dict[str, str]


@dataclass(frozen=True)
class SubmissionPayload:
    assignment: str
    seed: int
    max_score: Decimal
    """For the report of a grading that never gets as far as loading the assignment."""
    submission: Submission

    def pack(self) -> bytes:
        # By `json`, which unlike pydantic can write a file name that was not valid UTF-8.
        work = self.submission
        files = {name: base64.b64encode(data).decode() for name, data in work.files.items()}
        wire = vars(work) | {"files": files, "origins": dict(work.origins), "format": 1}
        wire |= {"assignment": self.assignment, "seed": self.seed, "max_score": str(self.max_score)}
        return json.dumps(wire).encode()

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        try:
            wire = _Wire.model_validate(json.loads(packed))
            files = {name: base64.b64decode(data) for name, data in wire.files.items()}
        except (ValueError, RecursionError):
            raise UsageError("The parcel is damaged, or is from a newer release.") from None
        work = Submission(wire.id, files, wire.notes, wire.rejected, wire.origins)
        return cls(wire.assignment, wire.seed, wire.max_score, work)
