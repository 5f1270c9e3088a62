"""List zip and tar archives in memory, without trusting the sizes that they declare."""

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
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from grader.intake import limits, names
from grader.intake.files import IS_ENCRYPTED, IS_LINK, IS_SPECIAL, File, IntakeError

_LOCAL_HEADER = struct.Struct("<4s22xHH")
_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_SUPPORTED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_MAX_LZMA_MEMORY = 100 * limits.MB
_MAX_PATH_LENGTH = 1024


@dataclass(frozen=True, slots=True)
class _ZipMember:
    """The information needed to read one member without the zip's directory.

    `zipfile` would read that directory again in each worker, and it does not limit how much data
    one read of a bzip2 or LZMA member produces.
    """

    archive: str | bytes
    offset: int
    packed_size: int
    method: int
    checksum: int

    def unpack(self, size: int) -> bytes:
        try:
            # No method makes data much larger, so a larger declared size can be ignored.
            packed = self._read_packed(min(self.packed_size, 2 * size + 4096))
            data = self._decompress(packed, size + 1)
        except (struct.error, zlib.error, lzma.LZMAError, OSError, OverflowError) as error:
            if isinstance(error, OSError) and error.errno:  # A real I/O error, not bad bzip2 data.
                raise
            raise ValueError(error) from error
        if len(data) != size or zlib.crc32(data) != self.checksum:
            raise ValueError("wrong size or checksum")
        return data

    def _read_packed(self, size: int) -> bytes:
        with _open_archive(self.archive) as stream:
            stream.seek(self.offset)
            header = stream.read(_LOCAL_HEADER.size)
            magic, name_length, extra_length = _LOCAL_HEADER.unpack(header)
            if magic != b"PK\x03\x04":
                raise ValueError("no member at this offset")
            stream.seek(name_length + extra_length, io.SEEK_CUR)
            return stream.read(size)

    def _decompress(self, packed: bytes, limit: int) -> bytes:
        if self.method == zipfile.ZIP_DEFLATED:
            return zlib.decompressobj(-zlib.MAX_WBITS).decompress(packed, limit)
        if self.method == zipfile.ZIP_BZIP2:
            return bz2.BZ2Decompressor().decompress(packed, limit)
        if self.method == zipfile.ZIP_LZMA:
            # Rebuild a .lzma header. Zip stores its five bytes of properties, but not the length.
            alone = packed[4:9] + b"\xff" * 8 + packed[9:]
            decompressor = lzma.LZMADecompressor(lzma.FORMAT_ALONE, _MAX_LZMA_MEMORY)
            return decompressor.decompress(alone, limit)
        return packed


@dataclass(frozen=True, slots=True)
class _TarMember:
    """The position of one member in an uncompressed tar."""

    archive: bytes
    offset: int

    def unpack(self, size: int) -> bytes:
        data = self.archive[self.offset : self.offset + size]
        if len(data) != size:
            raise ValueError("truncated member")
        return data


class _TarHeaderStream(io.BytesIO):
    """A stream for reading a tar's headers. It rejects those that take `tarfile` quadratic time."""

    _DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or not 0 <= size <= 16_384:
            raise ValueError("oversized header")
        data = super().read(size)
        if b"0" * 100 in data.translate(self._DIGITS_TO_ZERO) or data.count(b"hdrcharset") > 2:
            raise ValueError("suspicious header")
        return data


class Unpacker:
    """Opens the archives of one submission, which share one limit on bytes and on entries."""

    def __init__(self) -> None:
        self._bytes_left = limits.UNPACKED_BYTES
        self._declared_bytes = 0
        self._entries_left = limits.ARCHIVE_ENTRIES

    def open(self, archive: File) -> list[File]:
        """Return the archive's files. The kind of archive is detected from its content."""
        self._charge(archive, size=min(archive.size, limits.ARCHIVE_BYTES), entries=1)
        data = archive.read(limits.ARCHIVE_BYTES)
        if data.startswith((b"Rar!", b"7z\xbc\xaf")):
            raise archive.make_error(
                "is a RAR or 7z archive, which the grader cannot open. Submit a zip instead"
            )
        try:
            files = self._list_members(archive, data)
        except IntakeError:
            raise
        except Exception as error:  # zipfile and tarfile raise many types on damaged input.
            raise archive.make_error("is damaged, or it is not a zip or tar archive") from error
        return [file for file in files if not file.path.endswith("/")]

    def count_declared_size(self, archive: File, size: int) -> None:
        """Count the size of members that are listed, even if they are never unpacked."""
        self._declared_bytes += size
        self._charge(archive)

    def _charge(self, archive: File, size: int = 0, entries: int = 0) -> None:
        """Count bytes and entries towards the limits. Raise IntakeError if one is exceeded."""
        self._bytes_left -= size
        self._entries_left -= entries
        if self._bytes_left < 0 or self._declared_bytes > limits.UNPACKED_BYTES:
            raise archive.make_error(
                f"is too large. All archives together can unpack to at most "
                f"{limits.format_megabytes(limits.UNPACKED_BYTES)}"
            )
        if self._entries_left < 0:
            raise archive.make_error(
                "has too many files and folders. All archives together can have at most "
                f"{limits.ARCHIVE_ENTRIES:,}"
            )

    def _list_members(self, archive: File, data: bytes) -> list[File]:
        if stream := _open_compressed(data):
            data = self._read_all(archive, stream)
            if not _is_tar(data):
                return [File(names.split_extension(archive.path)[0], len(data), data)]
        if _is_tar(data):
            return self._list_tar(archive, data)
        # Count the entries first, because zipfile builds its whole list before it can be stopped.
        self._charge(archive, entries=data.count(_DIRECTORY_ENTRY))
        return list_zip(data)

    def _read_all(self, archive: File, stream: io.BufferedIOBase) -> bytes:
        buffer = io.BytesIO()
        while chunk := stream.read(limits.MB):
            self._charge(archive, size=len(chunk))
            buffer.write(chunk)
        return buffer.getvalue()

    def _list_tar(self, archive: File, data: bytes) -> list[File]:
        files = []
        with tarfile.open(fileobj=_TarHeaderStream(data), mode="r:", encoding="utf-8") as tar:
            for member in tar:
                self._charge(archive, entries=1)
                path = _normalise_path(_decode_name(member.name.encode(errors="surrogateescape")))
                if member.issym() or member.islnk():
                    files.append(File(path, problem=IS_LINK))
                elif member.isreg() and not member.issparse() and member.size >= 0:
                    files.append(File(path, member.size, _TarMember(data, member.offset_data)))
                elif not member.isdir():
                    files.append(File(path, problem=IS_SPECIAL))
        return files


def list_zip(archive: str | bytes) -> list[File]:
    """Return the members of a zip on disk or in memory. A folder's path ends with a slash."""
    try:
        with _open_archive(archive) as stream, zipfile.ZipFile(stream) as opened:
            members = opened.infolist()
    except UnicodeDecodeError:
        # Some tools mark every name as UTF-8, even if it has another encoding.
        with _open_archive(archive) as stream:
            patched = re.sub(rb"(?s)(?<=PK\x01\x02.{5}).", _clear_utf8_flag, stream.read())
        with zipfile.ZipFile(io.BytesIO(patched)) as opened:
            members = opened.infolist()
    return [_describe_zip_member(archive, member) for member in members]


def _clear_utf8_flag(flags: re.Match[bytes]) -> bytes:
    return bytes([flags[0][0] & ~(_UTF8_NAME >> 8)])


def _describe_zip_member(archive: str | bytes, member: zipfile.ZipInfo) -> File:
    name = member.orig_filename
    path = _normalise_path(
        name if member.flag_bits & _UTF8_NAME else _decode_name(name.encode("cp437"))
    )
    kind = stat.S_IFMT(member.external_attr >> 16)
    if kind == stat.S_IFDIR and not member.file_size:
        return File(path.rstrip("/") + "/")
    if kind == stat.S_IFLNK:
        return File(path, problem=IS_LINK)
    if member.flag_bits & _ENCRYPTED:
        return File(path, problem=IS_ENCRYPTED)
    if member.compress_type not in _SUPPORTED_METHODS:
        return File(path, problem="uses an unusual compression method. Submit an ordinary zip")
    content = _ZipMember(
        archive, member.header_offset, member.compress_size, member.compress_type, member.CRC
    )
    return File(path, member.file_size, content)


def _decode_name(name: bytes) -> str:
    """Decode a member's name as UTF-8, or else as code page 437, the zip format's default.

    macOS and Linux write UTF-8 without marking it.
    """
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp437")


def _normalise_path(name: str) -> str:
    """Return the path with single forward slashes. Keep a slash at its start or its end."""
    name = unicodedata.normalize("NFC", name[:_MAX_PATH_LENGTH]).replace("\\", "/")
    path = "/".join(part for part in name.split("/") if part not in ("", "."))
    leading = "/" if name.startswith("/") else ""
    trailing = "/" if name.endswith("/") or not path else ""
    return leading + path + trailing


def _open_archive(archive: str | bytes) -> IO[bytes]:
    return io.BytesIO(archive) if isinstance(archive, bytes) else Path(archive).open("rb")


def _is_tar(data: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(data[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


def _open_compressed(data: bytes) -> io.BufferedIOBase | None:
    """Return a stream that decompresses gzip, bzip2 or xz data, or None for other data."""
    if data.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(data))
    if data.startswith(b"BZh"):
        return bz2.BZ2File(io.BytesIO(data))
    if data.startswith(b"\xfd7zXZ"):
        return lzma.LZMAFile(io.BytesIO(data))
    return None
