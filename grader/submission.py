"""What intake hands to the engine."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field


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
