"""Files that are put together in memory, and written only once they are known to be right."""

import shlex
from pathlib import Path

import jinja2

from grader.core.errors import UsageError

Files = dict[str, bytes]
"""Relative POSIX path to content."""


def fill(package: str, template: str, /, **values: object) -> bytes:
    """One of a package's templates. Its marks are `<< >>` and `<% %>`, as CI files use braces."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["shell"] = shlex.quote
    return environment.get_template(f"{template}.jinja").render(values).encode()


def under(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def require_vacant(folder: Path) -> None:
    """A clone with nothing in it yet counts as empty."""
    if folder.exists() and (not folder.is_dir() or {p.name for p in folder.iterdir()} - {".git"}):
        raise UsageError(f"{folder} exists and is not empty. Remove it, or choose another --out.")


def write_folder(folder: Path, files: Files) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        if content.startswith(b"#!"):
            path.chmod(0o755)
