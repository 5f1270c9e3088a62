"""Gradescope: `submission_<id>` folders, and a YAML file that says whose they are."""

import base64
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from grader.core.submission import Person, Receipt
from grader.intake.files import File
from grader.intake.limits import MB, Rejected
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim, match_all

METADATA = "submission_metadata.yml"
_METADATA_BYTES = 250 * MB
_NAME = re.compile(r"submission_[0-9]+")


@dataclass
class _Record:
    created_at: str = ""
    submitters: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))


@dataclass
class _Level:
    """An open mapping or sequence, and how far into it the parser is."""

    is_mapping: bool
    nodes: int = 0
    key: str = ""


def claim(children: list[Child]) -> Claim:
    metadata = next((child for child in children if child.name == METADATA), None)
    if metadata is None or not isinstance(metadata.content, File):
        return Claim([], children)
    import yaml

    records: dict[str, _Record] = defaultdict(_Record)
    notes: tuple[str, ...] = ()
    try:
        for path, value in _scalars(metadata.content.read(_METADATA_BYTES)):
            match path:
                case [folder, "created_at"]:
                    records[folder].created_at = value
                case [folder, "submitters", index, key]:
                    records[folder].submitters[index][key] = value
    except (Rejected, yaml.YAMLError, ValueError):
        notes = (f"{METADATA} is damaged or too large, so some submissions have no student.",)
    items, rest = match_all(_NAME, [child for child in children if child is not metadata])
    return Claim([_entry(child, records[child.name]) for child, _ in items], rest, notes)


def _entry(child: Child, record: _Record) -> SubmissionEntry:
    people = tuple(
        Person(fields.get("name", ""), tuple(filter(None, map(fields.get, ("sid", "email")))))
        for fields in record.submitters.values()
    )
    # Not the folder's number, which changes with each attempt and would orphan an override.
    id = min((person.ids[-1] for person in people if person.ids), default=child.name)
    receipt = Receipt(
        id, "gradescope", people, submitted_at=_when(record.created_at), entry=child.name
    )
    return SubmissionEntry(receipt, tuple(child.parts()))


def _when(time: str) -> datetime | None:
    with suppress(ValueError):
        return datetime.fromisoformat(re.sub(r" (?=Z|[-+])", "", time))
    return None


def _scalars(document: bytes) -> Iterator[tuple[list[str], str]]:
    """Each shallow value as text, with the keys that lead to it.

    Loading the document instead would hold every attempt's results in memory, trip on Ruby's
    tags, and read the student number 0123 as octal.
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
            elif level.nodes % 2:
                level.key = value.removeprefix(":")
            elif value:
                yield [level.key for level in levels], value
        if isinstance(event, yaml.CollectionStartEvent):
            levels.append(_Level(isinstance(event, yaml.MappingStartEvent)))
