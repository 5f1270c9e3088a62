"""The text of a file that staff saved with whatever program they had."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from grader.core.errors import UsageError

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook (.xlsx, .ods or .numbers) or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook (.xls)",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text",
}
_OTHER_PAGES = ["gbk", "cp932", "cp949", "cp950", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256"]
# Western names have accents here and there; another script read as cp1252 has nothing else.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")
_AFTER_SMALL_LETTER = re.compile(r"(?<=[a-z])[^\x00-\x7f]")


@dataclass(frozen=True)
class TextFile:
    """Decoded text, with what it takes to save it in the same way."""

    name: str
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    @property
    def encoding_is_guessed(self) -> bool:
        """Whether it is in a legacy code page, which a file does not name."""
        return not self.encoding.startswith("utf")

    def encode(self, text: str) -> bytes:
        """Other text in this file's encoding."""
        return self.mark + text.encode(self.encoding, errors="replace")


def read_text_file(path: Path) -> TextFile:
    """Read and decode a file, or raise UsageError."""
    try:
        return decode_text_file(str(path), path.read_bytes())
    except OSError as error:
        raise UsageError(f"Cannot read {path}: {error.strerror}.") from None


def decode_text_file(name: str, data: bytes) -> TextFile:
    """Decode a file's content, or raise UsageError. `name` is for messages."""
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise UsageError(
                f'{name} is {kind}. Save it as plain text (in a spreadsheet, "CSV UTF-8") '
                "and give that file instead."
            )
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS.get(mark) or _unmarked_encoding(data)
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding).count("\n") + 1
        raise UsageError(
            f"{name}, line {line}: this is not valid {encoding}. Save the file again as UTF-8."
        ) from None
    if "\0" in text:
        raise UsageError(f"{name} is not a text file: it holds a zero byte.")
    return TextFile(name, text.lstrip("\ufeff").removesuffix("\x1a"), encoding, mark)


def _unmarked_encoding(data: bytes) -> str:
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # UTF-8 with a stray byte is damaged; to read it in a code page would garble every accent.
    lenient = data.decode(errors="replace")
    if 4 * lenient.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", lenient)):
        return "utf-8"
    western = [page for page in ("cp1252", "mac_roman") if _round_trips(data, page)]
    if western and not _NOT_WESTERN.search(data.decode("latin-1")):
        return min(western, key=lambda page: _oddities(data.decode(page)))
    from charset_normalizer import from_bytes

    # Only the names say anything, and there is too little of them to choose among all code pages.
    names = b" ".join(re.findall(rb"[^\s,;\"]*[\x80-\xff][^\s,;\"]*", data[:100_000]))
    guesses = (guess.encoding for guess in from_bytes(names, cp_isolation=_OTHER_PAGES))
    return next((guess for guess in guesses if _round_trips(data, guess)), "latin-1")


def _oddities(text: str) -> int:
    """How often a word has a sign or a capital where an accented small letter would be."""
    return sum(not c.islower() and c not in "’\xa0" for c in _AFTER_SMALL_LETTER.findall(text))


def _round_trips(data: bytes, encoding: str) -> bool:
    """A wrong guess may garble a name on our pages, but never in a gradebook that we write."""
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False
