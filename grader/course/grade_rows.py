"""Joining submissions, students and overrides."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from grader.core.errors import UsageError, did_you_mean
from grader.core.submission import Person, Receipt
from grader.course.matching import Match, RosterIndex, loose_id
from grader.course.overrides import OverrideEntry, StudentOverride
from grader.course.roster import Roster, RosterStudent


@dataclass(frozen=True)
class GradeRow:
    """One person's part in one submission, or a student with none. Each is a row of grades."""

    receipt: Receipt | None
    person: Person
    student: RosterStudent | None = None
    candidates: tuple[RosterStudent, ...] = ()
    by_name: bool = False
    override: StudentOverride | None = None

    @property
    def ids(self) -> tuple[str, ...]:
        return (self.student or self.person).ids

    @property
    def submitted_at(self) -> datetime | None:
        """Moodle's download has no times, but its worksheet does."""
        if not self.receipt:
            return None
        return self.receipt.submitted_at or (self.student.submitted_at if self.student else None)


def build_grade_rows(
    receipts: Iterable[Receipt], roster: Roster | None, overrides: Sequence[OverrideEntry]
) -> tuple[GradeRow, ...]:
    """Submissions by id, then the students who have none. Raises UsageError for a bad override."""
    directory = RosterIndex(roster) if roster else None
    ordered = sorted(receipts, key=lambda receipt: receipt.id)
    rows = [row for receipt in ordered for row in _build_rows(receipt, directory)]
    if roster:
        seated = {row.student for row in rows}
        rows += [GradeRow(None, Person(), s) for s in roster.students if s not in seated]

    finder = _Finder(rows, directory)
    locations: dict[int, str] = {}
    for override in overrides:
        for index in finder.find(override):
            if earlier := locations.get(index):
                raise UsageError(
                    f"{override.location}: {override.id!r} already has an override "
                    f"({earlier}). Keep one row for each student."
                )
            rows[index] = replace(rows[index], override=override.override)
            locations[index] = override.location
    return tuple(rows)


def _build_rows(receipt: Receipt, directory: RosterIndex | None) -> Iterator[GradeRow]:
    seated = set()
    for person in receipt.people or [Person()]:
        # Where the download names nobody, the folder's name may be an id or a name.
        nameless = receipt.site in ("folder", "git") and not person.name
        sought = Person(receipt.id, person.ids or (receipt.id,)) if nameless else person
        match = directory.match(sought, receipt.site) if directory else Match()
        if not match.students:
            yield GradeRow(receipt, person, candidates=match.candidates)
        for student in match.students:
            if student not in seated:
                seated.add(student)
                yield GradeRow(receipt, person, student, by_name=match.by_name)


class _Finder:
    """Finds the rows, by index, that an override's id names."""

    def __init__(self, rows: list[GradeRow], directory: RosterIndex | None) -> None:
        self._rows, self._directory = rows, directory
        self._by_submission: dict[str, list[int]] = defaultdict(list)
        self._by_student: dict[RosterStudent, list[int]] = defaultdict(list)
        self._by_download_id: dict[str, dict[object, list[int]]] = defaultdict(dict)
        for index, row in enumerate(rows):
            if row.student:
                self._by_student[row.student].append(index)
            if row.receipt:
                self._by_submission[row.receipt.id.casefold()].append(index)
                who = row.person if row.person.ids else row.receipt.id
                for id in set(map(loose_id, row.person.ids or [row.receipt.id])):
                    self._by_download_id[id].setdefault(who, []).append(index)

    def find(self, override: OverrideEntry) -> list[int]:
        found = self._readings(override.id)
        if len(found) > 1:
            raise UsageError(
                f"{override.location}: {override.id!r} could mean more than one student. "
                "Give each student a row under another of their ids."
            )
        if not found:
            known = [*self._by_submission, *(id for s in self._by_student for id in s.ids)]
            raise UsageError(
                f"{override.location}: no submission or student has the id {override.id!r}."
                f"{did_you_mean(override.id, known)}"
            )
        return found[0]

    def _readings(self, id: str) -> list[list[int]]:
        students = self._directory.with_id(id) if self._directory else ()
        theirs = [self._by_student[student] for student in students]
        if own := self._by_submission.get(id.casefold()):
            if members := self._members(own, id):
                # Gradescope groups go by one member's address. If that is the member's only id,
                # it must mean the member, or nothing could.
                return [members, own] if len(self._rows[members[0]].ids) > 1 else [members]
            # A submission may be called 1001 while 1001 is also someone else's student number.
            same = any(self._rows[index].student in students for index in own)
            return [own] if same else [own, *theirs]
        return theirs or list(self._by_download_id.get(loose_id(id), {}).values())

    def _members(self, group: list[int], id: str) -> list[int]:
        """Those in a group who have this id, unless that is all of them."""
        found = [i for i in group if loose_id(id) in map(loose_id, self._rows[i].ids)]
        return found if found != group else []
