"""A kit's checks as pytest items. `grader.pytest_plugin` loads this only where it finds a kit.

The grading is `grader check`'s, in a process of its own. In this one, a student's conftest.py or
json.py could change it, and pytest would rewrite the checks' assertions.
"""

import subprocess
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from grader.assignment.kit_manifest import Kit, open_kit
from grader.core.errors import UsageError

if TYPE_CHECKING:
    from grader.core.report import Report


class KitFile(pytest.File):
    """Stands for the kit's assignment.toml."""

    kit: Kit

    def collect(self) -> Iterator["CheckItem"]:
        try:
            kit = open_kit(self.path.parent)
        except UsageError as error:
            raise self.CollectError(str(error)) from error
        assert kit
        self.kit = kit
        for task, ids in kit.tasks.items():
            for id in ids:
                # Editors split a test's name at `::`, and pytest's own ids hold that.
                yield CheckItem.from_parent(self, name=id.replace("::", "."), task=task, check=id)

    @cached_property
    def outcome(self) -> "Report | str":
        """One report on all the tasks that were selected, or why there is none."""
        from grader.core.report import read_report

        chosen = [i for i in self.session.items if isinstance(i, CheckItem) and i.path == self.path]
        tasks = dict.fromkeys(item.task for item in chosen)
        command = [sys.executable, "-P", "-X", "utf8", "-m", "grader", "check", "--format=json"]
        command += [str(self.kit.assignment), str(self.kit.folder), *(f"--task={t}" for t in tasks)]
        done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, check=False)
        if not done.stdout:
            return done.stderr.decode(errors="replace") or f"Exit code {done.returncode}."
        return read_report(done.stdout)


class CheckItem(pytest.Item):
    def __init__(self, *, task: str, check: str, **node: Any) -> None:
        super().__init__(**node)
        self.task, self.check = task, check

    def setup(self) -> None:
        """What keeps the work from being graded is an error, and not a failure."""
        from grader.reporting.phrases import describe_result

        assert isinstance(self.parent, KitFile)
        report = self.parent.outcome
        if isinstance(report, str):
            pytest.fail(report, pytrace=False)
        if report.status != "graded":
            pytest.fail("\n".join((*report.notes, describe_result(report))), pytrace=False)
        self.report = report

    def runtest(self) -> None:
        """A check that was skipped earned no points, so it fails here too."""
        from grader.reporting.formats.text.failures import explain_failure

        check = next(check for check in self.report.checks if check.id == self.check)
        if check.status != "passed":
            pytest.fail(f"{check.title}\n\n{explain_failure(check, self.report)}", pytrace=False)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, pytest.fail.Exception):
            return excinfo.value.msg
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.check
