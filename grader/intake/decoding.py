"""Decode source code in any common encoding, without changing its line numbers."""

import codecs
import re
from contextlib import suppress

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_CODING_COMMENT = re.compile(
    r"\A((?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*)([-\w.]+)", re.ASCII
)
_CODE_PAGE = re.compile(r"cp\d|iso8859|mac-|koi8|gb|big5|shift_jis|euc_|tis-")
_NON_LATIN_CODE_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]
# Hebrew letters use the same bytes as lower-case Greek and Cyrillic ones. Hebrew can be recognised
# because five of its letters appear only at the end of a word.
_HEBREW = re.compile(
    rb"(?:[\xe0-\xe9\xeb\xec\xee\xf0-\xf2\xf4\xf6-\xfa]*[\xea\xed\xef\xf3\xf5]? )+"
)
_NOT_CODE = (
    (b"%PDF-", "a PDF"),
    (b"{\\rtf", "a rich-text document"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"PK\x03\x04", "an Office document or a zip"),
    (b"\x89png", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"<!doctype html", "a web page"),
    (b"<html", "a web page"),
    (b"version https://git-lfs", "a Git LFS pointer"),
)


class NotTextError(ValueError):
    """The bytes are not source code. The message says what they are, such as `a PDF`."""


def decode(data: bytes) -> tuple[str, str]:
    """Return the text with LF line endings, and a description of its encoding ("" for UTF-8)."""
    start = data[:100].lstrip().lower()
    for magic, kind in _NOT_CODE:
        if start.startswith(magic.lower()):
            raise NotTextError(kind)
    text, encoding = _decode_characters(data)
    # DOS editors end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or (data and not data.strip(b"\0")):
        raise NotTextError("binary data")
    if text.count("\r\r\n") == text.count("\n"):  # It was converted to CRLF twice.
        text = text.replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n"), encoding


def declare_utf8(python: str) -> str:
    """Change a coding comment to UTF-8, so that Python does not misread the converted file."""
    comment = _CODING_COMMENT.match(python)
    if not comment or comment[2].lower() == "utf-8":
        return python
    return f"{comment[1]}utf-8{python[comment.end() :]}"


def _decode_characters(data: bytes) -> tuple[str, str]:
    if wide := _detect_wide_encoding(data):
        try:
            return data.decode(wide), wide
        except UnicodeDecodeError as error:
            raise NotTextError(f"binary data or damaged {wide}") from error
    if data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    # Try UTF-8 first, because editors convert a file to UTF-8 without updating its coding comment.
    with suppress(UnicodeDecodeError):
        return data.decode(), ""
    if b"\0" in data.rstrip(b"\0"):
        raise NotTextError("binary data")
    start = data[:1000].decode("latin-1").replace("\r", "\n").lstrip("\n")
    if comment := _CODING_COMMENT.match(start):
        with suppress(LookupError, UnicodeError):
            if _CODE_PAGE.match(codecs.lookup(comment[2]).name):
                return data.decode(comment[2]), f"{comment[2]}, the encoding that it declares"
    page = _guess_code_page(data)
    return data.decode(page), f"{page}. That encoding is a guess, so save the file as UTF-8"


def _detect_wide_encoding(data: bytes) -> str | None:
    """Return the encoding if the data is UTF-16 or UTF-32."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Code is mostly ASCII, so UTF-16 without a mark has a zero in almost every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 8 and min(even, odd) < max(even, odd) / 8:
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    return None


def _guess_code_page(data: bytes) -> str:
    """Return the most likely legacy encoding.

    Statistical detection is unreliable for a few accented letters, so it is used only if the file
    has whole words that are not ASCII.
    """
    non_ascii_lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(non_ascii_lines[:200])[:20_000]
    words = re.findall(rb"(?:[\x80-\xff][@-~]?){4,}|[\x80-\xff]{3,}", sample)
    guesses = []
    if sum(map(len, words)) > max(8, sum(byte > 127 for byte in sample) / 2):
        from charset_normalizer import from_bytes  # It is slow to import, and rarely needed.

        # Remove the code around the words, because it makes every language look like English.
        prose = b" ".join(re.findall(rb"[\x80-\xff][@-\xff]*", sample)) + b" "
        matches = from_bytes(prose * (1 + 200 // len(prose)), cp_isolation=_NON_LATIN_CODE_PAGES)
        guesses = ["cp1255"] if _HEBREW.fullmatch(prose) else [match.encoding for match in matches]
    for page in (*guesses, "cp1252", "cp1250"):
        with suppress(UnicodeDecodeError):
            data.decode(page)
            return page
    return "latin-1"
