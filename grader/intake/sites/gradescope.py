"""Gradescope: `submission_<id>` folders, and a YAML file that says whose they are."""

import base64
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from grader.core.submission import Person, Receipt
from grader.intake.files import File, IntakeError
from grader.intake.limits import MB
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites.common import SiteListing, match_names

_METADATA_NAME = "submission_metadata.yml"
_MAX_METADATA_BYTES = 250 * MB
_NAME = re.compile(r"submission_[0-9]+")


@dataclass
class _Metadata:
    """What the YAML file says about one submission."""

    created_at: str = ""
    submitters: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))


@dataclass
class _Level:
    """A YAML mapping or sequence that the parser is inside, and its position there."""

    is_mapping: bool
    nodes: int = 0
    key: str = ""


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    metadata = next((child for child in children if child.name == _METADATA_NAME), None)
    if metadata is None or not isinstance(metadata.content, File):
        return SiteListing([], children)
    import yaml  # Imported only when needed, because it slows down start-up.

    records: dict[str, _Metadata] = defaultdict(_Metadata)
    notes: tuple[str, ...] = ()
    try:
        for path, value in _parse_scalars(metadata.content.read(_MAX_METADATA_BYTES)):
            match path:
                case [folder, "created_at"]:
                    records[folder].created_at = value
                case [folder, "submitters", index, key]:
                    records[folder].submitters[index][key] = value
    except (IntakeError, yaml.YAMLError, ValueError):
        notes = (f"{_METADATA_NAME} is damaged or too large, so some submissions have no student.",)
    paths, unmatched = match_names(_NAME, [child for child in children if child is not metadata])
    entries = [_make_entry(child, records[child.name]) for child, _ in paths]
    return SiteListing(entries, unmatched, notes)


def _make_entry(child: DownloadPath, record: _Metadata) -> SubmissionEntry:
    people = tuple(
        Person(fields.get("name", ""), tuple(filter(None, map(fields.get, ("sid", "email")))))
        for fields in record.submitters.values()
    )
    # The folder's number is a last resort: it changes with each attempt, which breaks overrides.
    id = min((person.ids[-1] for person in people if person.ids), default=child.name)
    receipt = Receipt(
        id, "gradescope", people, submitted_at=_parse_time(record.created_at), entry=child.name
    )
    return SubmissionEntry(receipt, tuple(child.to_parts()))


def _parse_time(time: str) -> datetime | None:
    try:
        return datetime.fromisoformat(re.sub(r" (?=Z|[-+])", "", time))
    except ValueError:
        return None


def _parse_scalars(document: bytes) -> Iterator[tuple[list[str], str]]:
    """Yield each value in the top four levels as text, with the keys that lead to it.

    Loading the whole document would keep every attempt's results in memory, fail on Ruby's tags,
    and read the student number 0123 as octal.
    """
    import yaml

    levels: list[_Level] = []
    anchors: dict[str | None, str] = {}
    for event in yaml.parse(document, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        if isinstance(event, yaml.CollectionEndEvent):
            levels.pop()
        if not isinstance(event, yaml.NodeEvent):
            continue
        value = anchors.get(event.anchor, "") if isinstance(event, yaml.AliasEvent) else ""
        if isinstance(event, yaml.ScalarEvent) and len(levels) <= 4:
            value = "" if not event.style and event.value in ("~", "null") else event.value
            if (event.tag or "").endswith("binary"):
                value = base64.b64decode(value).decode(errors="replace")
            anchors[event.anchor] = value
        if levels:
            level = levels[-1]
            level.nodes += 1
            if not level.is_mapping:
                level.key = str(level.nodes)
            elif level.nodes % 2:  # In a mapping, keys and values alternate.
                level.key = value.removeprefix(":")
            elif value:
                yield [level.key for level in levels], value
        if isinstance(event, yaml.CollectionStartEvent):
            levels.append(_Level(isinstance(event, yaml.MappingStartEvent)))
