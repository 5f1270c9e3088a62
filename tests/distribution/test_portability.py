"""What a student runs needs no Linux, no Docker and no UTF-8 locale."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.distribution.courses import RIGHT, WRONG, environment, grader, run, verdicts, write
from tests.huffman_tuples import MODEL

FOREIGN = Path(__file__).with_name("foreign.py")
ESCAPE = "\x1b["


def foreign(*arguments, cwd, encoding="cp1252"):
    """A file that we open without naming its encoding is an error here."""
    strict = "-X", "warn_default_encoding", "-W", "error::EncodingWarning"
    return run(
        *(sys.executable, *strict, FOREIGN, *arguments),
        cwd=cwd,
        DOCKER_HOST=f"unix://{cwd}/no-engine",
        PYTHONIOENCODING=encoding,
    )


def test_it_falls_to_no_sandbox_with_a_notice_and_gives_the_same_verdicts(tmp_path):
    code = f"# é\n{MODEL}\ndef compress(text, hcode):\n    print('漢 😀')\n    return ''\n"
    (tmp_path / "huffman.py").write_bytes(code.replace("\n", "\r\n").encode("utf-16"))
    arguments = "check", "huffman-tuples", "--format", "json"
    done = foreign(*arguments, cwd=tmp_path)
    assert (done.returncode, "No sandbox works here" in done.stderr) == (1, True), done.stderr
    assert json.loads(done.stdout)["run"]["sandbox"] == "none"
    assert verdicts(done.stdout) == verdicts(grader(*arguments, cwd=tmp_path).stdout)
    assert "漢 😀" in done.stdout


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_text_on_a_console_that_lacks_the_characters(kit, encoding):
    write(kit, {"work.py": WRONG.replace("n + 1", "print('漢') or 2")})
    done = foreign("check", cwd=kit, encoding=encoding)
    assert done.returncode == 1, done.stderr
    assert "  x It is twice as much." in done.stdout
    assert r"| \u6f22" in done.stdout


@pytest.mark.parametrize("format", ["github", "gradescope", "classroom50"])
def test_where_the_result_counts_it_does_not_fall(kit, format):
    write(kit, {"work.py": RIGHT})
    done = foreign("check", "--format", format, cwd=kit)
    assert (done.returncode, "sandbox cannot be used" in done.stdout) == (3, True), done


def test_staff_can_build_a_kit_there(course, kit_files):
    done = foreign("kit", course, "--out", "kit", cwd=course.parent)
    assert done.returncode == 0, done.stderr
    assert (course.parent / "kit/work.py").read_bytes() == kit_files["work.py"]


def test_a_check_imports_nothing_slow(kit):
    command = sys.executable, "-X", "importtime", "-m", "grader", "check", "--sandbox", "none"
    imported = {
        line.rpartition("|")[2].strip() for line in run(*command, cwd=kit).stderr.split("\n")
    }
    assert "grader.reporting.formats.text.report" in imported
    assert not imported & {"rich", "jinja2", "docker", "pytest", "watchfiles", "hypothesis", "yaml"}


def in_terminal(kit, **variables):
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 60))
    command = sys.executable, "-m", "grader", "check"
    settings = environment(TERM="xterm", PYTHONIOENCODING="utf-8") | variables
    subprocess.run(command, cwd=kit, env=settings, stdout=theirs, check=False)
    os.write(theirs, b"\0")
    shown = b""
    while not shown.endswith(b"\0"):
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    return shown[:-1].decode().replace("\r\n", "\n")


if sys.platform == "linux":  # elsewhere a terminal holds too little to be read afterwards

    def test_colour_is_for_terminals_alone_and_changes_no_word(kit):
        write(kit, {"work.py": WRONG})
        coloured, plain = in_terminal(kit), in_terminal(kit, NO_COLOR="1")
        assert (ESCAPE in coloured, ESCAPE in plain) == (True, False)
        assert re.sub(r"\x1b\[[\d;]*m", "", coloured).split() == plain.split()
        assert max(map(len, plain.splitlines())) <= 60
        assert ESCAPE not in in_terminal(kit, TERM="dumb")
        assert ESCAPE not in grader("check", cwd=kit).stdout
