"""The commands that students run do not need Linux, Docker or a UTF-8 locale."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.distribution.courses import CORRECT, WRONG, read_verdicts, write_texts
from tests.distribution.programs import make_environment, run_grader, run_program
from tests.huffman_tuples import MODEL

WITHOUT_LINUX = Path(__file__).with_name("without_linux.py")
ESCAPE = "\x1b["


def run_without_linux(*arguments, cwd, encoding="cp1252"):
    """Run `grader` as if on another system. Opening a file without an encoding is an error."""
    strict = "-X", "warn_default_encoding", "-W", "error::EncodingWarning"
    return run_program(
        *(sys.executable, *strict, WITHOUT_LINUX, *arguments),
        cwd=cwd,
        DOCKER_HOST=f"unix://{cwd}/no-engine",
        PYTHONIOENCODING=encoding,
    )


def test_check_falls_back_to_no_sandbox_with_a_notice_and_the_same_verdicts(tmp_path):
    code = f"# é\n{MODEL}\ndef compress(text, hcode):\n    print('漢 😀')\n    return ''\n"
    (tmp_path / "huffman.py").write_bytes(code.replace("\n", "\r\n").encode("utf-16"))
    arguments = "check", "huffman-tuples", "--format", "json"
    result = run_without_linux(*arguments, cwd=tmp_path)
    assert result.returncode == 1, result.stderr
    assert "No sandbox works on this computer" in result.stderr
    assert json.loads(result.stdout)["run"]["sandbox"] == "none"
    on_linux = run_grader(*arguments, cwd=tmp_path)
    assert read_verdicts(result.stdout) == read_verdicts(on_linux.stdout)
    assert "漢 😀" in result.stdout


@pytest.mark.parametrize("encoding", ["cp1252", pytest.param("ascii", marks=pytest.mark.system)])
def test_the_text_report_works_on_a_console_without_unicode(kit, encoding):
    write_texts(kit, {"work.py": WRONG.replace("n + 1", "print('漢') or 2")})
    result = run_without_linux("check", cwd=kit, encoding=encoding)
    assert result.returncode == 1, result.stderr
    assert "  x It is twice as much." in result.stdout
    assert r"| \u6f22" in result.stdout


@pytest.mark.parametrize(
    "format",
    [
        "gradescope",
        pytest.param("github", marks=pytest.mark.system),
        pytest.param("classroom50", marks=pytest.mark.system),
    ],
)
def test_formats_for_course_sites_never_fall_back_to_no_sandbox(kit, format):
    write_texts(kit, {"work.py": CORRECT})
    result = run_without_linux("check", "--format", format, cwd=kit)
    assert result.returncode == 3, result
    assert "sandbox cannot be used" in result.stdout


def test_staff_can_build_a_kit_without_linux(course, kit_files):
    result = run_without_linux("kit", course, "--out", "kit", cwd=course.parent)
    assert result.returncode == 0, result.stderr
    assert (course.parent / "kit/work.py").read_bytes() == kit_files["work.py"]


def test_a_check_imports_nothing_slow(kit):
    command = sys.executable, "-X", "importtime", "-m", "grader", "check", "--sandbox", "none"
    imported = {
        line.rpartition("|")[2].strip()
        for line in run_program(*command, cwd=kit).stderr.split("\n")
    }
    assert "grader.reporting.formats.text.report" in imported
    assert not imported & {"rich", "jinja2", "docker", "pytest", "watchfiles", "hypothesis", "yaml"}
    assert "openpyxl" not in imported


def check_in_terminal(kit, **variables):
    """Return what `grader check` shows in a terminal that is 60 columns wide."""
    import pty  # These two modules do not exist on Windows.
    import termios

    controller, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 60))
    command = sys.executable, "-m", "grader", "check"
    settings = make_environment(TERM="xterm", PYTHONIOENCODING="utf-8") | variables
    subprocess.run(command, cwd=kit, env=settings, stdout=terminal, check=False)
    os.write(terminal, b"\0")
    shown = b""
    while not shown.endswith(b"\0"):
        shown += os.read(controller, 4096)
    os.close(controller)
    os.close(terminal)
    return shown[:-1].decode().replace("\r\n", "\n")


if sys.platform == "linux":  # Other systems' terminals buffer too little to read afterwards.

    def test_colour_is_used_only_in_a_terminal_and_does_not_change_the_text(kit):
        write_texts(kit, {"work.py": WRONG})
        coloured, plain = check_in_terminal(kit), check_in_terminal(kit, NO_COLOR="1")
        assert ESCAPE in coloured
        assert ESCAPE not in plain
        assert re.sub(r"\x1b\[[\d;]*m", "", coloured).split() == plain.split()
        assert max(map(len, plain.splitlines())) <= 60
        assert ESCAPE not in check_in_terminal(kit, TERM="dumb")
        assert ESCAPE not in run_grader("check", cwd=kit).stdout
