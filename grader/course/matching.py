"""Match the people named in a download to the students on the roster.

If a person could be more than one student, no student is chosen.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from grader.core.submission import Person, Site
from grader.course.roster import Roster, RosterStudent

# Every other site gives people its own numbers, which on another roster may be someone else's.
_SITES_WITH_COURSE_IDS = ("folder", "git", "gradescope", "blackboard")

_Index = dict[str, list[RosterStudent]]


@dataclass(frozen=True)
class RosterMatch:
    """The result of looking for one person on the roster."""

    students: tuple[RosterStudent, ...] = ()
    """The student who was found, or all members of a Moodle team."""
    candidates: tuple[RosterStudent, ...] = ()
    """The possible students, if the match is not certain."""
    by_name: bool = False
    """Whether only the name matched."""


class RosterIndex:
    """A roster, indexed by id, name and group."""

    def __init__(self, roster: Roster) -> None:
        self._kind = roster.kind
        self._by_site_id = _build_index(roster, lambda student: [normalise_id(student.id)])
        self._by_id = _build_index(roster, lambda student: map(str.casefold, student.ids))
        self._by_normalised_id = _build_index(
            roster, lambda student: map(normalise_id, student.ids)
        )
        self._by_email_user = _build_index(roster, lambda student: map(_email_user, student.ids))
        self._by_name = _build_index(roster, lambda student: _name_keys(student.name))
        self._by_group = _build_index(roster, lambda student: [_group_key(student.group)])

    def find_by_id(self, *ids: str) -> tuple[RosterStudent, ...]:
        """Return the students who have one of these ids, ignoring letter case.

        If nobody does, ignore leading zeros too. Then try the part of an e-mail address before @.
        """
        return (
            _look_up(self._by_id, map(str.casefold, ids))
            or _look_up(self._by_normalised_id, map(normalise_id, ids))
            or _look_up(self._by_email_user, map(str.casefold, ids))
        )

    def match(self, person: Person, site: Site) -> RosterMatch:
        """Find a person from a site's download on the roster, by id or else by name."""
        if site == self._kind and person.ids:
            return self._match_within_site(person)
        words = _split_name(person.name)
        by_name = _look_up(self._by_name, ["".join(words), " ".join(sorted(words))])
        by_id = self._find_by_ids_from_other_site(person, site)
        by_both = tuple(student for student in by_id if student in by_name)
        found = by_both if len(by_both) == 1 else by_id or by_name
        if len(found) == 1:
            return RosterMatch(found, by_name=not by_id)
        return RosterMatch(candidates=found)

    def _find_by_ids_from_other_site(self, person: Person, site: Site) -> tuple[RosterStudent, ...]:
        """Find a person by id. The site's own number counts only if the names agree too."""
        has_own_numbers = site not in _SITES_WITH_COURSE_IDS
        site_numbers = [id for id in person.ids if id.isdigit() and has_own_numbers]
        if found := self.find_by_id(*(id for id in person.ids if id not in site_numbers)):
            return found
        has_name = bool(_split_name(person.name))
        return tuple(
            student
            for student in self.find_by_id(*site_numbers)
            if not student.name or (has_name and _is_same_name(student.name, person.name))
        )

    def _match_within_site(self, person: Person) -> RosterMatch:
        """Match by the site's own id. Someone with the same name and another id is not a match."""
        # A Moodle team's folder has the group's number, which may also be a participant's number.
        if team := _look_up(self._by_group, [_group_key(person.name)]):
            return RosterMatch(team)
        found = _look_up(self._by_site_id, map(normalise_id, person.ids))
        may_be_team = any(
            student.group and student.name and not _is_same_name(student.name, person.name)
            for student in found
        )
        if len(found) == 1 and not may_be_team:
            return RosterMatch(found)
        return RosterMatch(candidates=found)


def normalise_id(id: str) -> str:
    """Return an id in a form that survives a spreadsheet program: 007 and 7.0 both become 7."""
    match = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", id)
    return match[1] if match else unicodedata.normalize("NFC", id).casefold()


def _build_index(roster: Roster, keys_of: Callable[[RosterStudent], Iterable[str]]) -> _Index:
    index = defaultdict(list)
    for student in roster.students:
        for key in set(keys_of(student)) - {""}:
            index[key].append(student)
    return dict(index)


def _look_up(index: _Index, keys: Iterable[str]) -> tuple[RosterStudent, ...]:
    return tuple(dict.fromkeys(student for key in keys for student in index.get(key, ())))


def _email_user(id: str) -> str:
    """Return the part of an e-mail address before the @, or "" for any other id."""
    return id.casefold().rpartition("@")[0]


def _split_name(name: str) -> list[str]:
    """Split a name into lower-case words, without accents or punctuation."""
    bare = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name).casefold())
    # The categories are letters, marks and numbers.
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare).split()


def _group_key(name: str) -> str:
    return " ".join(_split_name(name))


def _name_keys(name: str) -> list[str]:
    """Return a name's words sorted, and each rotation of them joined without spaces.

    Canvas writes names in the joined form, with the family name first.
    """
    words = _split_name(name)
    rotations = ("".join(words[start:] + words[:start]) for start in range(len(words)))
    return [" ".join(sorted(words)), *rotations]


def _is_same_name(on_roster: str, in_download: str) -> bool:
    """Return whether two names agree, ignoring word order and extra words such as a middle name."""
    roster_words, download_words = _split_name(on_roster), _split_name(in_download)
    return (
        set(roster_words) <= set(download_words)
        or set(download_words) <= set(roster_words)
        or "".join(download_words) in _name_keys(on_roster)
    )
