"""Match the folders of a Moodle download to the rows of that assignment's worksheet.

A student's folder has their name and their participant number. A team's folder has the group's name
and the group's number. The worksheet does not list that number, and a participant may have it too.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from grader.core.submission import Person
from grader.course.matching import DIFFERENT_NAME, Evidence, Match, build_index, normalise_id
from grader.course.person_names import is_same_name, name_keys, names_agree
from grader.course.roster import Roster, RosterStudent
from grader.intake.names import clean_text

_BARE_AMPERSAND = re.compile(r"&(?![a-zA-Z0-9#]{1,8};)")
_HTML_TAG = re.compile(r"<(?!\s)[^>]*>")
_NOT_IN_FILE_NAMES = re.compile(r"""[\x00-\x1f\x7f&<>"`|':\\/]""")

_SEVERAL_TEAMS = "More than one team has a name that gives this folder name."
_UNKNOWN_TEAM = "No group in the worksheet has this name, and the number may be a team's."


def match_moodle_folders(people: Sequence[Person], roster: Roster) -> list[Match[RosterStudent]]:
    """Return the student or the team of each folder, in the same order."""
    matcher = _FolderMatcher(people, roster)
    return [matcher.match(person) for person in people]


class _FolderMatcher:
    """Finds the owner of one folder at a time."""

    def __init__(self, people: Sequence[Person], roster: Roster) -> None:
        students = roster.students
        self._by_number = build_index(students, lambda student: [normalise_id(student.id)])
        self._by_name = build_index(students, lambda student: name_keys(student.name))
        self._teams: dict[str, list[RosterStudent]] = defaultdict(list)
        for student in students:
            if student.group:
                self._teams[_team_folder_name(student.group)].append(student)
        self._folder_counts = Counter(_tidy(person.name) for person in people)
        # Only the default group's folder has no number.
        self._has_teams = bool(self._teams) or not all(person.ids for person in people)

    def match(self, person: Person) -> Match[RosterStudent]:
        if _tidy(person.name) in self._teams:
            return self._match_team(_tidy(person.name))
        found = tuple(self._by_number.get(normalise_id(person.ids[0]), ())) if person.ids else ()
        if len(found) != 1:
            return Match(candidates=found)
        if self._is_own_folder(person, found[0]):
            return Match(found, Evidence.EXACT)
        return Match(candidates=found, doubt=_UNKNOWN_TEAM if self._has_teams else DIFFERENT_NAME)

    def _match_team(self, name: str) -> Match[RosterStudent]:
        members = tuple(self._teams[name])
        # Two groups may even have the same name. The members of one group share a submission time.
        teams = {(member.group, member.submitted_at) for member in members}
        if len(teams) > 1 or self._folder_counts[name] > 1:
            return Match(candidates=members, doubt=_SEVERAL_TEAMS)
        return Match(members, Evidence.EXACT)

    def _is_own_folder(self, person: Person, student: RosterStudent) -> bool:
        """Return whether the folder's name fits the student who has the folder's number."""
        name = _tidy(person.name)
        if student.group:
            # Older versions of Moodle give each member a folder, such as "Team 3-Student A".
            for group in (_team_folder_name(student.group), _clean_file_name(student.group)):
                name = name.removeprefix(f"{group}-")
        # With anonymous marking, the name is the word in the identifier, such as "Participant".
        if is_same_name(f"{name} {student.id}", student.ids[1]):
            return True
        if name == _clean_file_name(student.name) or is_same_name(name, student.name):
            return True
        if self._has_teams or any(key in self._by_name for key in name_keys(name)):
            return False
        # If every folder has the same name, it is the word for "Participant" in another language.
        is_anonymous = len(self._folder_counts) == 1 and self._folder_counts[name] > 1
        # A site may add fields such as the login, and any of them may be the name.
        fields = (name, *person.ids[1:])
        return is_anonymous or not student.name or any(names_agree(f, student.name) for f in fields)


def _team_folder_name(group: str) -> str:
    """Return a group's name as Moodle writes it in a download: `R&D` becomes `Ramp;D`."""
    text = _HTML_TAG.sub("", _BARE_AMPERSAND.sub("&amp;", group))
    return _clean_file_name(text.replace("<", "&lt;").replace(">", "&gt;"))


def _clean_file_name(name: str) -> str:
    return _tidy(clean_text(_NOT_IN_FILE_NAMES.sub("", name.replace("_", " "))))


def _tidy(name: str) -> str:
    """Remove the differences that come from saving a spreadsheet or unpacking a zip."""
    return " ".join(unicodedata.normalize("NFC", name).split())
