"""Putting files into one, to send or to store."""

import io
import zipfile
from collections.abc import Iterable


def make_zip(files: Iterable[tuple[str, bytes]], compress: bool = True) -> bytes:
    """The same bytes for the same files, on any system. Those that start with `#!` can be run."""
    buffer, method = io.BytesIO(), zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files:
            entry = zipfile.ZipInfo(name)  # whose date is fixed
            entry.create_system = 3  # Unix, or the mode would be ignored
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content, method)
    return buffer.getvalue()
