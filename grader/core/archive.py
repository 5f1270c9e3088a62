"""Build reproducible zip archives."""

import io
import zipfile
from collections.abc import Iterable


def make_zip(files: Iterable[tuple[str, bytes]], compress: bool = True) -> bytes:
    """Return a zip of the (name, content) pairs.

    The same files give the same bytes on any system. A file that starts with `#!` is executable.
    """
    buffer = io.BytesIO()
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files:
            entry = zipfile.ZipInfo(name)  # Its default date is fixed, not the current time.
            entry.create_system = 3  # Unix. The mode is ignored for other systems.
            mode = 0o100755 if content.startswith(b"#!") else 0o100644
            entry.external_attr = mode << 16
            archive.writestr(entry, content, method)
    return buffer.getvalue()
