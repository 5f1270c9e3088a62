"""Imports the student's files one top-level statement at a time, so none can sink the rest."""

import __future__

import ast
import io
import marshal
import os
import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import CodeType, ModuleType
from typing import Any

from . import describe


class Loader:
    """An import hook for the student's own modules. It notes each statement that fails."""

    def __init__(
        self,
        files: Mapping[str, bytes],
        compiled: dict[str, bytes],
        skip: Collection[tuple[str, int]],
        mark: Callable[[object], None],
    ) -> None:
        self.files = files
        self.compiled = compiled
        """By file, its statements as a sandbox compiled them before. The host never opens these."""
        self.skip = skip
        self.mark = mark
        self.notes: list[dict[str, object]] = []
        self.folder = os.getcwd()
        self.running: list[tuple[str, int]] = []
        self.own = {name.partition("/")[0].removesuffix(".py") for name in files}

    def install(self, script: str) -> None:
        """Arrange things as `python script` would find them, with nobody at the keyboard."""
        sys.argv = _Arguments([script], lambda: self.note("argv"))
        sys.stdin = io.TextIOWrapper(_NoInput(lambda: self.note("input")), encoding="utf-8")
        sys.path.insert(0, self.folder)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        # A sibling named json.py must win over the copy that the guest has loaded for itself.
        shadows = {
            n for n in self.own if f"{n}.py" in self.files or f"{n}/__init__.py" in self.files
        }
        for name in list(sys.modules):
            if name.partition(".")[0] in shadows - {"__main__", *sys.builtin_module_names}:
                del sys.modules[name]

    def note(self, kind: str, error: BaseException | None = None) -> None:
        """Record something about the running top-level statement. The first word on it stands."""
        if not self.running:
            return
        file, line = self.running[-1]
        if not any((note["file"], note["line"]) == (file, line) for note in self.notes):
            raised = describe.exception(error, self.files) if error else None
            self.notes.append({"kind": kind, "file": file, "line": line, "raised": raised})

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in self.own:
            return None
        stem = name.replace(".", "/")
        for file in (f"{stem}/__init__.py", f"{stem}.py"):
            if file in self.files:
                return self.spec(name, file)
        return None

    def spec(self, name: str, file: str) -> ModuleSpec:
        origin = os.path.join(self.folder, *file.split("/"))
        spec = ModuleSpec(name, self, origin=origin, loader_state=file)  # type: ignore[arg-type]
        spec.has_location = True
        if file.endswith("/__init__.py"):
            spec.submodule_search_locations = [os.path.dirname(origin)]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        file = module.__spec__.loader_state
        if file not in self.compiled:
            self.compiled[file] = marshal.dumps(list(_statements(self.files[file], file)))
        for line, code in marshal.loads(self.compiled[file]):
            if (file, line) not in self.skip:
                self.run(code, module, (file, line))

    def run(self, code: CodeType, module: ModuleType, place: tuple[str, int]) -> None:
        self.running.append(place)
        self.mark(place)
        try:
            exec(code, vars(module))
        except MemoryError:
            raise
        except BaseException as error:
            self.note("exit" if isinstance(error, SystemExit) else "raised", error)
        finally:
            self.running.pop()
            if self.running:
                self.mark(self.running[-1])


def _statements(source: bytes, file: str) -> Iterator[tuple[int, CodeType]]:
    body = ast.parse(source, file).body
    flags = 0
    for statement in (part for whole in body for part in _parts(whole)):
        module = ast.Module([statement], [])
        if statement is not body[0]:
            module.body.insert(0, ast.copy_location(ast.Pass(), statement))  # no false docstring
        if isinstance(statement, ast.ImportFrom) and statement.module == "__future__":
            module.body = [statement]
        code = compile(module, file, "exec", flags, dont_inherit=True)
        flags |= code.co_flags & __future__.annotations.compiler_flag
        yield statement.lineno, code


def _parts(statement: ast.stmt) -> list[ast.stmt]:
    """`import a, b` is two statements: b is wanted even if a is missing."""
    if isinstance(statement, ast.Import):
        return [ast.copy_location(ast.Import([name]), statement) for name in statement.names]
    return [statement]


class _Arguments(list[str]):
    def __init__(self, items: list[str], on_read: Callable[[], None]) -> None:
        super().__init__(items)
        self.on_read = on_read

    def __getitem__(self, index: Any) -> Any:
        if index != 0:
            self.on_read()
        return super().__getitem__(index)

    def __len__(self) -> int:
        self.on_read()
        return super().__len__()

    def __iter__(self) -> Iterator[str]:
        self.on_read()
        return super().__iter__()


class _NoInput(io.BytesIO):
    def __init__(self, on_read: Callable[[], None]) -> None:
        super().__init__()
        self.on_read = on_read

    def read(self, size: int | None = -1) -> bytes:
        self.on_read()
        return b""

    read1 = read
