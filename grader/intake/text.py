"""Decode source code however it was saved, keeping its line numbers."""

import codecs
import re
from contextlib import suppress

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_COOKIE = re.compile(r"\A((?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*)([-\w.]+)", re.ASCII)
_CODE_PAGE = re.compile(r"cp\d|iso8859|mac-|koi8|gb|big5|shift_jis|euc_|tis-")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
# Its letters are lower-case Greek and Cyrillic ones too, but five of them only ever end a word.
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


class NotText(ValueError):
    """The bytes are not source code; the message says what they are."""


def decode(data: bytes) -> tuple[str, str]:
    """The text with LF line ends, and how it was read if that was not as UTF-8."""
    start = data[:100].lstrip().lower()
    for magic, kind in _NOT_CODE:
        if start.startswith(magic.lower()):
            raise NotText(kind)
    text, how = _characters(data)
    # DOS editors end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or (data and not data.strip(b"\0")):
        raise NotText("binary data")
    if text.count("\r\r\n") == text.count("\n"):  # converted to CRLF twice
        text = text.replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n"), how


def declare_utf8(python: str) -> str:
    """Mend a coding cookie, which would make Python misread the file now that it is UTF-8."""
    cookie = _COOKIE.match(python)
    if not cookie or cookie[2].lower() == "utf-8":
        return python
    return f"{cookie[1]}utf-8{python[cookie.end() :]}"


def _characters(data: bytes) -> tuple[str, str]:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide), wide
        except UnicodeDecodeError as error:
            raise NotText(f"binary data or damaged {wide}") from error
    if data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    # Ahead of the cookie: editors convert a file to UTF-8 and leave the cookie as it was.
    with suppress(UnicodeDecodeError):
        return data.decode(), ""
    if b"\0" in data.rstrip(b"\0"):
        raise NotText("binary data")
    if cookie := _COOKIE.match(data[:1000].decode("latin-1").replace("\r", "\n").lstrip("\n")):
        with suppress(LookupError, UnicodeError):
            if _CODE_PAGE.match(codecs.lookup(cookie[2]).name):
                return data.decode(cookie[2]), f"{cookie[2]}, as it declares"
    page = _guess_code_page(data)
    return data.decode(page), f"{page}, which is a guess: save it as UTF-8 to be sure"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Code is mostly ASCII, so without a mark UTF-16 shows as a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 8 and min(even, odd) < max(even, odd) / 8:
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    return None


def _guess_code_page(data: bytes) -> str:
    """Statistics on a few accents are noise, so they are asked only about whole foreign words."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])[:20_000]
    words = re.findall(rb"(?:[\x80-\xff][@-~]?){4,}|[\x80-\xff]{3,}", sample)
    guesses = []
    if sum(map(len, words)) > max(8, sum(byte > 127 for byte in sample) / 2):
        from charset_normalizer import from_bytes

        # Without the code around the words, which would make every language look like English.
        prose = b" ".join(re.findall(rb"[\x80-\xff][@-\xff]*", sample)) + b" "
        matches = from_bytes(prose * (1 + 200 // len(prose)), cp_isolation=_OTHER_SCRIPTS)
        guesses = ["cp1255"] if _HEBREW.fullmatch(prose) else [match.encoding for match in matches]
    for page in (*guesses, "cp1252", "cp1250"):
        with suppress(UnicodeDecodeError):
            data.decode(page)
            return page
    return "latin-1"
