"""What intake hands on: the files to the engine, the receipt to the gradebook."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

Site = Literal["folder", "git", "canvas", "moodle", "gradescope", "blackboard", "brightspace"]


@dataclass(frozen=True)
class Person:
    """A student, as far as the course site's download says who."""

    name: str = ""
    ids: tuple[str, ...] = ()
    """Whatever a roster might know them by: site id, student number, login, e-mail address."""


@dataclass(frozen=True)
class Receipt:
    """Who handed a submission in, and when. None of it affects the raw score."""

    id: str
    """Unique in its class, also when letter case is ignored, and safe as a file name."""
    site: Site = "folder"
    people: tuple[Person, ...] = ()
    late: bool = False
    """Whether the site marked it late."""
    submitted_at: datetime | None = None
    """Naive if the site gives local time without a zone."""
    commit: str | None = None
    entry: str = ""
    """Its folder or prefix in the download. Moodle wants feedback under the same name."""


@dataclass(frozen=True)
class Submission:
    """One student's files, laid out as the assignment names them."""

    id: str
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Relative POSIX path to content. Source files are UTF-8 with LF line ends."""
    notes: tuple[str, ...] = ()
    """Each guess that intake made or, if rejected, the cause."""
    rejected: bool = False
    origins: Mapping[str, str] = field(default_factory=dict)
    """For each file that intake moved or renamed, its path in what was handed in."""

    @property
    def digest(self) -> str:
        """Changes whenever something that can reach the report changes."""
        files = [(name, hashlib.sha256(data).hexdigest()) for name, data in self.files.items()]
        whole = self.id, sorted(files), self.notes, self.rejected, sorted(self.origins.items())
        return hashlib.sha256(ascii(whole).encode()).hexdigest()
