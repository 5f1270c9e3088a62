"""A submission under construction."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress

from grader.core.submission import Submission
from grader.intake import limits, names
from grader.intake.files import File
from grader.intake.imports import referred_to
from grader.intake.limits import Rejected
from grader.intake.source import Source, read_helper


class Layout:
    """Files that stay within the limits and are fit to be written to disk."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self.origins: dict[str, str] = {}
        self.notes: list[str] = []
        self._is_folder: dict[str, bool] = {}
        self._bytes = 0

    def has_room(self, size: int) -> bool:
        return len(self.files) < limits.KEPT_FILES and self._bytes + size <= limits.KEPT_BYTES

    def is_free(self, path: str) -> bool:
        """An archive can hold both `a` and `a/b`; a disk cannot."""
        return (
            names.is_portable(path)
            and not names.escapes(path)
            and path not in (".", *self._is_folder)
            and all(self._is_folder.get(folder, True) for folder in folders_above(path))
        )

    def add(self, path: str, data: bytes, origin: File) -> None:
        if not self.has_room(len(data)):
            most = f"{limits.KEPT_FILES} files or {limits.megabytes(limits.KEPT_BYTES)}"
            raise origin.rejected(f"takes the code past the limit of {most}")
        self.files[path] = data
        self._bytes += len(data)
        self._is_folder |= dict.fromkeys(folders_above(path), True) | {path: False}
        if origin.path != path:
            self.origins[path] = names.shown(origin.path)

    def add_source(self, path: str, source: Source) -> None:
        self.add(path, source.text.encode(), source.file)
        self.notes += source.notes

    def add_wanted(self, sources: dict[str, Source]) -> None:
        for name, source in sources.items():
            self.add_source(name, source)
            if source.file.path != name:
                self.notes.append(f"{names.shown(source.file.path)} was taken as {name}.")
            if not source.text.strip():
                self.notes.append(f"{name} is empty.")
        for source in sources.values():
            for path, text in source.written.items():
                if self.is_free(path):
                    self.add(path, text.encode(), source.file)

    def add_imports(self, look_up: Callable[[str], File | None]) -> None:
        """The code cannot run without these, so one that cannot be read rejects the whole."""
        queue = deque(path for path in self.files if names.suffix(path) in names.SOURCES)
        tried = set(self.files)
        while queue:
            importer = queue.popleft()
            for path in referred_to(importer, self.files[importer].decode()):
                if path not in tried and (file := look_up(path)) and self.is_free(path):
                    self.add_source(path, read_helper(file))
                    queue.append(path)
                tried.add(path)

    def add_if_possible(self, path: str, file: File) -> None:
        with suppress(Rejected):
            if names.suffix(path) in names.SOURCES:
                self.add(path, read_helper(file).text.encode(), file)
            else:
                self.add(path, file.read(limits.FILE_BYTES), file)

    def submission(self, id: str) -> Submission:
        return Submission(
            id, dict(sorted(self.files.items())), tuple(self.notes), False, self.origins
        )


def folders_above(path: str) -> list[str]:
    return [path[:index] for index, character in enumerate(path) if character == "/"]
