"""Which student on the roster a person in a download is. Between two, it never guesses."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from grader.core.submission import Person, Site
from grader.course.roster import Roster, RosterStudent

# These sites number people in their own way, so elsewhere the same number may be someone else's.
_OWN_NUMBERS = ("canvas", "moodle", "brightspace")


@dataclass(frozen=True)
class Match:
    """The students found (several for a Moodle team), or else those it could have been."""

    students: tuple[RosterStudent, ...] = ()
    candidates: tuple[RosterStudent, ...] = ()
    by_name: bool = False


class RosterIndex:
    """A roster, indexed for look-ups."""

    def __init__(self, roster: Roster) -> None:
        def index(keys: Callable[[RosterStudent], Iterable[str]]) -> dict[str, list[RosterStudent]]:
            found = defaultdict(list)
            for student in roster.students:
                for key in set(keys(student)) - {""}:
                    found[key].append(student)
            return dict(found)

        self._kind = roster.kind
        self._by_site_id = index(lambda s: [loose_id(s.id)])
        self._by_id = index(lambda s: map(str.casefold, s.ids))
        self._by_loose_id = index(lambda s: map(loose_id, s.ids))
        self._by_mailbox = index(lambda s: (i.casefold().rpartition("@")[0] for i in s.ids))
        self._by_name = index(lambda s: _spellings(s.name))
        self._by_group = index(lambda s: [" ".join(_words(s.group))])

    def with_id(self, *ids: str) -> tuple[RosterStudent, ...]:
        """Those who have one of the ids: exactly, or but for zeros, or as their mailbox's name."""
        return (
            _look_up(self._by_id, map(str.casefold, ids))
            or _look_up(self._by_loose_id, map(loose_id, ids))
            or _look_up(self._by_mailbox, map(str.casefold, ids))
        )

    def match(self, person: Person, site: Site) -> Match:
        """By ids, then by name."""
        if site == self._kind and person.ids:
            return self._match_within_site(person)
        words = _words(person.name)
        named = _look_up(self._by_name, ["".join(words), " ".join(sorted(words))])
        weak = [id for id in person.ids if id.isdigit() and site in _OWN_NUMBERS]
        found = self.with_id(*(id for id in person.ids if id not in weak)) or tuple(
            student
            for student in self.with_id(*weak)
            if not student.name or (words and _alike(student.name, person.name))
        )
        agreed = tuple(student for student in found if student in named)
        if len(found) > 1 and len(agreed) == 1:
            found = agreed
        either = found or named
        return Match(either, by_name=not found) if len(either) == 1 else Match(candidates=either)

    def _match_within_site(self, person: Person) -> Match:
        """The site's own id settles it. Whoever has the same name and another id is a namesake."""
        # A Moodle team's folder has the group's number, which may also be a participant's.
        if team := _look_up(self._by_group, [" ".join(_words(person.name))]):
            return Match(team)
        found = _look_up(self._by_site_id, map(loose_id, person.ids))
        perhaps_team = any(s.group and s.name and not _alike(s.name, person.name) for s in found)
        return Match(found) if len(found) == 1 and not perhaps_team else Match(candidates=found)


def loose_id(id: str) -> str:
    """An id as it compares once a spreadsheet has taken it for a number: 007 and 7.0 are 7."""
    match = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", id)
    return match[1] if match else unicodedata.normalize("NFC", id).casefold()


def _look_up(
    index: dict[str, list[RosterStudent]], keys: Iterable[str]
) -> tuple[RosterStudent, ...]:
    return tuple(dict.fromkeys(student for key in keys for student in index.get(key, ())))


def _words(name: str) -> list[str]:
    bare = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name).casefold())
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare).split()


def _spellings(name: str) -> list[str]:
    """The words in any order, or run together from any one of them on, as Canvas does."""
    words = _words(name)
    return [" ".join(sorted(words)), *("".join(words[i:] + words[:i]) for i in range(len(words)))]


def _alike(listed: str, given: str) -> bool:
    """Whether one name is the other, but for order and for extra words such as a middle name."""
    ours, theirs = set(_words(listed)), set(_words(given))
    return ours <= theirs or theirs <= ours or "".join(_words(given)) in _spellings(listed)
