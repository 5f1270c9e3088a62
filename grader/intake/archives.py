"""List zip and tar archives in memory, trusting none of the sizes that they declare."""

import bz2
import gzip
import io
import lzma
import re
import stat
import struct
import tarfile
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from grader.intake import limits, names
from grader.intake.files import LINK, SPECIAL, File
from grader.intake.limits import Rejected, megabytes

_LOCAL_HEADER = struct.Struct("<4s22xHH")
_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_LZMA_MEMORY = 100 * limits.MB
_LONGEST_PATH = 1024


@dataclass(frozen=True, slots=True)
class _ZipMember:
    """Enough to read one member without the zip's directory.

    `zipfile` would need that directory again in each worker, and puts no bound on what one
    read of a bzip2 or LZMA member expands to.
    """

    archive: str | bytes
    offset: int
    packed_size: int
    method: int
    checksum: int

    def unpack(self, size: int) -> bytes:
        try:
            # No method makes data much larger, so a larger claim need not be read.
            data = self._expand(self._packed(min(self.packed_size, 2 * size + 4096)), size + 1)
        except (struct.error, zlib.error, lzma.LZMAError, OSError, OverflowError) as error:
            if isinstance(error, OSError) and error.errno:
                raise
            raise ValueError(error) from error
        if len(data) != size or zlib.crc32(data) != self.checksum:
            raise ValueError("wrong size or checksum")
        return data

    def _packed(self, size: int) -> bytes:
        with _stream(self.archive) as stream:
            stream.seek(self.offset)
            magic, name, extra = _LOCAL_HEADER.unpack(stream.read(_LOCAL_HEADER.size))
            if magic != b"PK\x03\x04":
                raise ValueError("no member here")
            stream.seek(name + extra, io.SEEK_CUR)
            return stream.read(size)

    def _expand(self, packed: bytes, limit: int) -> bytes:
        if self.method == zipfile.ZIP_DEFLATED:
            return zlib.decompressobj(-zlib.MAX_WBITS).decompress(packed, limit)
        if self.method == zipfile.ZIP_BZIP2:
            return bz2.BZ2Decompressor().decompress(packed, limit)
        if self.method == zipfile.ZIP_LZMA:
            # Zip keeps the five bytes of properties that open a .lzma file, but not its length.
            alone = packed[4:9] + b"\xff" * 8 + packed[9:]
            return lzma.LZMADecompressor(lzma.FORMAT_ALONE, _LZMA_MEMORY).decompress(alone, limit)
        return packed


@dataclass(frozen=True, slots=True)
class _TarMember:
    archive: bytes
    offset: int

    def unpack(self, size: int) -> bytes:
        data = self.archive[self.offset : self.offset + size]
        if len(data) != size:
            raise ValueError("cut short")
        return data


class _TarHeaders(io.BytesIO):
    """A tar of which only headers are read, refusing those that take `tarfile` quadratic time."""

    _DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or not 0 <= size <= 16_384:
            raise ValueError("oversized header")
        data = super().read(size)
        if b"0" * 100 in data.translate(self._DIGITS_TO_ZERO) or data.count(b"hdrcharset") > 2:
            raise ValueError("absurd header")
        return data


class Unpacker:
    """Opens the archives of one submission, which share one allowance of bytes and entries."""

    def __init__(self) -> None:
        self._bytes = limits.UNPACKED_BYTES
        self._declared = 0
        self._entries = limits.ARCHIVE_ENTRIES

    def open(self, archive: File) -> list[File]:
        """The archive's files. Its content, not its name, says what kind it is."""
        self._spend(archive, size=min(archive.size, limits.ARCHIVE_BYTES), entries=1)
        data = archive.read(limits.ARCHIVE_BYTES)
        if data.startswith((b"Rar!", b"7z\xbc\xaf")):
            raise archive.rejected("is a RAR or 7z archive, which cannot be opened. Hand in a zip")
        try:
            files = self._list(archive, data)
        except Rejected:
            raise
        except Exception as error:  # zipfile and tarfile raise a dozen types on damaged input
            raise archive.rejected("is damaged, or is not a zip or tar archive") from error
        return [file for file in files if not file.path.endswith("/")]

    def declare(self, archive: File, size: int) -> None:
        """Count members that are listed but may never be unpacked."""
        self._declared += size
        self._spend(archive)

    def _spend(self, archive: File, size: int = 0, entries: int = 0) -> None:
        self._bytes -= size
        self._entries -= entries
        if self._bytes < 0 or self._declared > limits.UNPACKED_BYTES:
            raise archive.rejected(
                f"unpacks to more than the limit of {megabytes(limits.UNPACKED_BYTES)}"
            )
        if self._entries < 0:
            raise archive.rejected(f"goes past the limit of {limits.ARCHIVE_ENTRIES:,} entries")

    def _list(self, archive: File, data: bytes) -> list[File]:
        if stream := _decompressing(data):
            data = self._drain(archive, stream)
            if not _is_tar(data):
                return [File(names.split(archive.path)[0], len(data), data)]
        if _is_tar(data):
            return self._list_tar(archive, data)
        # Counted first, since zipfile builds the whole list before we could stop it.
        self._spend(archive, entries=data.count(_DIRECTORY_ENTRY))
        return list_zip(data)

    def _drain(self, archive: File, stream: io.BufferedIOBase) -> bytes:
        whole = io.BytesIO()
        while chunk := stream.read(limits.MB):
            self._spend(archive, size=len(chunk))
            whole.write(chunk)
        return whole.getvalue()

    def _list_tar(self, archive: File, data: bytes) -> list[File]:
        files = []
        with tarfile.open(fileobj=_TarHeaders(data), mode="r:", encoding="utf-8") as tar:
            for member in tar:
                self._spend(archive, entries=1)
                path = _tidy(_decoded(member.name.encode(errors="surrogateescape")))
                if member.issym() or member.islnk():
                    files.append(File(path, fault=LINK))
                elif member.isreg() and not member.issparse() and member.size >= 0:
                    files.append(File(path, member.size, _TarMember(data, member.offset_data)))
                elif not member.isdir():
                    files.append(File(path, fault=SPECIAL))
        return files


def list_zip(archive: str | bytes) -> list[File]:
    """The members of a zip on disk or in memory. A folder's path ends in a slash."""
    try:
        with _stream(archive) as stream, zipfile.ZipFile(stream) as opened:
            members = opened.infolist()
    except UnicodeDecodeError:
        # Some tools mark every name as UTF-8, whatever it is in.
        with _stream(archive) as stream:
            unmarked = re.sub(rb"(?s)(?<=PK\x01\x02.{5}).", _unmark, stream.read())
        with zipfile.ZipFile(io.BytesIO(unmarked)) as opened:
            members = opened.infolist()
    return [_zipped(archive, member) for member in members]


def _unmark(flags: re.Match[bytes]) -> bytes:
    return bytes([flags[0][0] & ~(_UTF8_NAME >> 8)])


def _zipped(archive: str | bytes, member: zipfile.ZipInfo) -> File:
    name = member.orig_filename
    path = _tidy(name if member.flag_bits & _UTF8_NAME else _decoded(name.encode("cp437")))
    kind = stat.S_IFMT(member.external_attr >> 16)
    if kind == stat.S_IFDIR and not member.file_size:
        return File(path.rstrip("/") + "/")
    if kind == stat.S_IFLNK:
        return File(path, fault=LINK)
    if member.flag_bits & _ENCRYPTED:
        return File(path, fault="is encrypted. Hand in an archive without a password")
    if member.compress_type not in _METHODS:
        return File(path, fault="is packed by an unusual method. Hand in an ordinary zip")
    content = _ZipMember(
        archive, member.header_offset, member.compress_size, member.compress_type, member.CRC
    )
    return File(path, member.file_size, content)


def _decoded(name: bytes) -> str:
    """macOS and Linux write UTF-8 without saying so; code page 437 is the zip format's default."""
    with suppress(UnicodeDecodeError):
        return name.decode()
    return name.decode("cp437")


def _tidy(name: str) -> str:
    name = unicodedata.normalize("NFC", name[:_LONGEST_PATH]).replace("\\", "/")
    path = "/".join(part for part in name.split("/") if part not in ("", "."))
    return "/" * name.startswith("/") + path + "/" * (name.endswith("/") or not path)


def _stream(archive: str | bytes) -> IO[bytes]:
    return io.BytesIO(archive) if isinstance(archive, bytes) else Path(archive).open("rb")


def _is_tar(data: bytes) -> bool:
    with suppress(tarfile.HeaderError):
        return bool(tarfile.TarInfo.frombuf(data[: tarfile.BLOCKSIZE], "utf-8", "replace"))
    return False


def _decompressing(data: bytes) -> io.BufferedIOBase | None:
    if data.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(data))
    if data.startswith(b"BZh"):
        return bz2.BZ2File(io.BytesIO(data))
    if data.startswith(b"\xfd7zXZ"):
        return lzma.LZMAFile(io.BytesIO(data))
    return None
