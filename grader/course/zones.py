"""Check the name of a time zone, and help staff who gave a wrong one."""

import re
from difflib import get_close_matches
from functools import cache
from zoneinfo import available_timezones

_REGIONS = ("Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific")
_NOT_CITIES = {f"Australia/{name}" for name in ("ACT", "North", "South", "Victoria", "West")}
"""These names would match text that means another zone, such as WEST or Australia/EST."""
_TYPO_SIMILARITY = 0.8
_ADVICE = "Use a city that has the same time as you, as in 'America/New_York' or 'Europe/Berlin'."


def check_zone_name(name: str) -> None:
    """Raise ValueError unless the name is in the time zone database."""
    names = _zone_names()
    if name in names:
        return
    if meant := _find_misspelt_zone(name, names):
        raise ValueError(f"{name!r} is not a time zone's name. Did you mean {meant!r}?")
    raise ValueError(f"{name!r} is not a time zone's name. {_ADVICE}")


def describe_misleading_zone(name: str) -> str:
    """Return a warning if a valid name may not mean what staff think, or else ""."""
    if name in ("EST", "MST", "GMT"):
        return f"The time zone {name!r} has no summer time, so it may be an hour wrong. {_ADVICE}"
    if offset := re.fullmatch(r"Etc/GMT([+-][1-9]\d?)", name):
        hours = int(offset[1])
        return f"The time zone {name!r} means UTC{-hours:+}, not UTC{hours:+}. {_ADVICE}"
    return ""


@cache
def _zone_names() -> set[str]:
    """Return every zone's name. It is cached, because finding them reads every zone's file."""
    return available_timezones()


def _find_misspelt_zone(text: str, names: set[str]) -> str | None:
    """Return the zone that the text names with a small mistake, if there is one.

    A name that only looks similar is often hours away, as MST is from PST, or Asia/Dili from
    Asia/Delhi. So the region and the city must each be nearly right.
    """
    text = text.casefold().replace(" ", "_")
    if text == "utc":
        return "UTC"
    for name in names:
        if text == name.casefold() and "/" in name and not name.startswith("Etc/"):
            return name
    region, _, city = text.rpartition("/")
    regions = _closest(region.title(), list(_REGIONS)) if region else _REGIONS
    by_city = {
        name.rpartition("/")[2].casefold(): name
        for name in sorted(names - _NOT_CITIES)
        if name.partition("/")[0] in regions
    }
    if not region:
        return by_city.get(city)
    cities = _closest(city, list(by_city))
    return by_city[cities[0]] if cities else None


def _closest(word: str, choices: list[str]) -> list[str]:
    return get_close_matches(word, choices, n=1, cutoff=_TYPO_SIMILARITY)
