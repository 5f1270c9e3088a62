"""Compare people's names, which each course site and each roster spells in its own way."""

import re
import unicodedata
from collections import Counter


def split_name(name: str) -> list[str]:
    """Split a name into lower-case words, without accents or punctuation."""
    bare = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name).casefold())
    # The categories are letters, marks and numbers.
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare).split()


def name_keys(name: str) -> list[str]:
    """Return a name's words sorted, and each rotation of them joined without spaces.

    Canvas writes names in the joined form, with the family name first.
    """
    words = split_name(name)
    rotations = ["".join(words[start:] + words[:start]) for start in range(len(words))]
    return [" ".join(sorted(words)), *rotations] if words else []


def is_same_name(one: str, other: str) -> bool:
    """Return whether two names are the same, ignoring accents, punctuation and word order."""
    return not set(name_keys(one)).isdisjoint(name_keys(other))


def names_agree(one: str, other: str) -> bool:
    """Return whether two names are the same, except for extra words such as a middle name."""
    words, other_words = Counter(split_name(one)), Counter(split_name(other))
    if not words or not other_words:
        return False
    return words <= other_words or other_words <= words or is_same_name(one, other)
