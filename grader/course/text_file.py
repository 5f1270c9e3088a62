"""Decode a text file from staff, in whichever encoding or workbook they saved it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from charset_normalizer import from_bytes

from grader.core.errors import UsageError

# UTF-32 comes before UTF-16, because its little-endian mark begins with UTF-16's.
_ENCODING_BY_BOM = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ZIP_SIGNATURE = b"PK\x03\x04"
_BINARY_SIGNATURES = {
    _ZIP_SIGNATURE: "a workbook (.xlsx, .ods or .numbers) or a zip archive",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or a workbook with a password",
    b"%PDF": "a PDF",
    b"{\\rtf": "a rich text file",
}
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman")
_OTHER_CODE_PAGES = [
    *("gbk", "cp932", "cp949", "cp950"),
    *("cp1250", "cp1251", "cp1253", "cp1255", "cp1256"),
]
# Western names have only a few accents, so a run of non-ASCII bytes means another script.
_NON_ASCII_RUN = re.compile(r"[^\x00-\x7f]{4}")
_NON_ASCII_AFTER_LOWER_CASE = re.compile(r"(?<=[a-z])[^\x00-\x7f]")
_NON_ASCII_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")
_CHINESE_CHARACTER = re.compile(r"[\u4e00-\u9fff\uf900-\ufaff]")


@dataclass(frozen=True)
class TextFile:
    """A file's text, with the encoding and byte order mark that it was saved with."""

    name: str
    text: str
    encoding: str = "utf-8"
    bom: bytes = b""
    sheets: tuple["TextFile", ...] = ()
    """For a workbook, each of its sheets as a CSV file. `text` is then empty."""
    is_sheet: bool = False

    def describe_guess(self, kind: str) -> str:
        """Return a warning if the file is in a legacy code page, which is only a guess, or ""."""
        if self.encoding.startswith("utf"):
            return ""
        word = _NON_ASCII_WORD.search(self.text)
        example = f", which gives text such as {word[0]!r}" if word else ""
        return (
            f"The {kind} is not UTF-8, so it was read as {self.encoding}{example}. "
            'If any text looks wrong, save the file as "CSV UTF-8" and use it again.'
        )

    def encode(self, text: str) -> bytes:
        """Encode other text in the same way as this file."""
        return self.bom + text.encode(self.encoding, errors="replace")


def read_text_file(path: Path) -> TextFile:
    """Read and decode a file, or raise UsageError."""
    return decode_text_file(str(path), _read_bytes(path))


def read_table_file(path: Path) -> TextFile:
    """Read a CSV file or a workbook, or raise UsageError."""
    return decode_table_file(str(path), _read_bytes(path))


def decode_table_file(name: str, data: bytes) -> TextFile:
    """Decode the content of a CSV file or a workbook, or raise UsageError."""
    if not data.startswith(_ZIP_SIGNATURE):
        return decode_text_file(name, data)
    # Importing openpyxl takes longer than reading a CSV file, and only a workbook needs it.
    from grader.course.workbook import convert_workbook

    texts = convert_workbook(name, data)
    sheets = tuple(
        TextFile(f"{name}, sheet {title!r}", text, is_sheet=True) for title, text in texts.items()
    )
    return TextFile(name, "", sheets=sheets)


def decode_text_file(name: str, data: bytes) -> TextFile:
    """Decode a file's content, or raise UsageError. `name` is used in messages."""
    for signature, kind in _BINARY_SIGNATURES.items():
        if data.startswith(signature):
            raise UsageError(
                f'{name} is {kind}. Save it as plain text ("CSV UTF-8" in a spreadsheet program) '
                "and use that file instead."
            )
    bom = next((bom for bom in _ENCODING_BY_BOM if data.startswith(bom)), b"")
    encoding = _ENCODING_BY_BOM.get(bom) or _guess_encoding(data)
    try:
        text = data[len(bom) :].decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding).count("\n") + 1
        raise UsageError(
            f"{name}, line {line}: This line is not valid {encoding}. Save the file again as UTF-8."
        ) from None
    if "\0" in text:
        raise UsageError(
            f"{name} is not a text file, because it contains a zero byte. Save it as plain text."
        )
    # Some programs write a second byte order mark, or end the file with Ctrl-Z.
    return TextFile(name, text.lstrip("\ufeff").removesuffix("\x1a"), encoding, bom)


def _read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"Cannot read {path}: {error.strerror}.") from None


def _guess_encoding(data: bytes) -> str:
    """Guess the encoding of a file that has no byte order mark."""
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # UTF-8 with a few bad bytes is still UTF-8. Reading it as a code page would spoil every accent.
    lenient = data.decode(errors="replace")
    if 4 * lenient.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", lenient)):
        return "utf-8"
    western = [page for page in _WESTERN_CODE_PAGES if _round_trips(data, page)]
    if western and not _NON_ASCII_RUN.search(data.decode("latin-1")):
        return min(western, key=lambda page: _count_unlikely_characters(data.decode(page)))
    # Only the non-ASCII words are evidence, and they are too few to choose among all code pages.
    words = b" ".join(re.findall(rb"[^\s,;\"]*[\x80-\xff][^\s,;\"]*", data[:100_000]))
    guesses = [guess.encoding for guess in from_bytes(words, cp_isolation=_OTHER_CODE_PAGES)]
    # Chinese text is often valid as Korean too, but it then has characters that Korean rarely uses.
    if guesses[:1] == ["cp949"] and _CHINESE_CHARACTER.search(words.decode("cp949", "ignore")):
        guesses.insert(0, "gbk")
    return next((guess for guess in guesses if _round_trips(data, guess)), "latin-1")


def _count_unlikely_characters(text: str) -> int:
    """Count the symbols and capitals that stand where an accented lower-case letter is expected."""
    found = _NON_ASCII_AFTER_LOWER_CASE.findall(text)
    return sum(not character.islower() and character not in "’\xa0" for character in found)


def _round_trips(data: bytes, encoding: str) -> bool:
    """Return whether decoding the data and encoding it again gives the same bytes.

    If it does, a wrong guess may spoil a name on our pages, but never in a gradebook that we write.
    """
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False
