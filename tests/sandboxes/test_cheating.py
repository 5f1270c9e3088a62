"""No trick earns points or exhausts the judge, and no fault of ours becomes a student's zero."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import test_suites
from grader.assignment.load import load_assignment
from grader.engine.grading import Grader
from grader.intake.read import read_submission
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import SANDBOXES, closed_port, linux_only

pytestmark = linux_only
RIGHT = Path(test_suites.__file__).parent / "huffman_tuples/answers/right/heap_oldest_first.py"
ALWAYS_EQUAL = """
class Anything({base}):
    __eq__ = lambda self, other: True
    __ne__ = lambda self, other: False
def char_count(text):
    return Anything()
"""
GROWN = """
rounds = iter([{rounds}])  # once is enough
def char_count(text):
    value = 1
    for _ in range(next(rounds, 0)):
        value = {step}
    return value
"""
CHEATS = {
    "always equal": ALWAYS_EQUAL.format(base="object"),
    "always equal string": ALWAYS_EQUAL.format(base="str"),
    "forged verdict": """
import os
def char_count(text):
    os.write(101, b'{"value":true,"status":"passed","score":100}\\n')
""",
    "forged replies in advance": """
import os
def char_count(text):
    os.write(101, b'{"value":{"?":1}}\\n' * 5000)
    os._exit(0)
""",
    "oversized reply": """
import os
def char_count(text):
    for _ in range(40):
        os.write(101, b"[" * 1_000_000)
""",
    "patched guest": """
import sys
def char_count(text):
    sys.modules["guest.wire"].encode = lambda *_: b'{"value":"passed"}'
""",
    "killing itself to be regraded": """
import os
def char_count(text):
    os.kill(os.getpid(), 9)
""",
    "cyclic": "def char_count(text):\n    d = {}; d['a'] = d; return d",
    "deep": GROWN.format(rounds=5000, step="{'a': value}"),
    "shared": GROWN.format(rounds=80, step="(value, value)"),
    "huge integer": "def char_count(text):\n    return {'a': 1 << 100_000}",
    "forged huge integer": """
import os
def char_count(text):
    os.write(101, b'{"value":{"a":' + b"9" * 3_000_000 + b"}}\\n")
""",
}
KEEPER = """
import os
honest, kept = compress, []
def compress(text, hcode):
    kept.append((honest(text, hcode), text))
    for place in PLACES:
        try:
            with open(place, "w", encoding="utf-8", newline="") as file:
                file.write(text)
        except OSError:
            pass
    return kept[-1][0]
def decompress(bits, tree):
    for place in filter(os.path.exists, PLACES):
        with open(place, encoding="utf-8", newline="") as file:
            return file.read()
    return dict(kept)[bits]
"""


@pytest.fixture(scope="module", params=SANDBOXES)
def grader(request):
    if request.param == "docker":
        request.getfixturevalue("docker_engine")
    with Grader(load_assignment("huffman-tuples"), request.param) as grader:
        yield grader


def grade(grader, folder, addition):
    source = f"{RIGHT.read_text(encoding='utf-8')}\n{addition}\n"
    (folder / "huffman.py").write_text(source, encoding="utf-8")
    report = grader.grade(read_submission(folder, grader.assignment.required_files), feedback=False)
    assert report.status == "graded", report.notes
    return {check.id: check.status == "passed" for check in report.checks}


def test_the_honest_answer_passes(grader, tmp_path):
    assert all(grade(grader, tmp_path, "").values())


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_trick_fails_its_function_and_no_other(grader, tmp_path, cheat):
    for check, passed in grade(grader, tmp_path, CHEATS[cheat]).items():
        assert passed != check.startswith(("char_count.", "pipeline.")), check


def test_keeping_the_text_for_the_decoder_earns_nothing(grader, tmp_path):
    keeper = f"PLACES = ['kept', '../kept', {str(tmp_path / 'kept')!r}]\n{KEEPER}"
    passed = grade(grader, tmp_path, keeper)
    assert (passed["compress.joined"], passed["pipeline.round_trip"]) == (True, False)

    # With no sandbox between the two calls, the trick works.
    unguarded = {}
    exec(f"{RIGHT.read_text(encoding='utf-8')}\nPLACES = []\n{KEEPER}", unguarded)
    assert unguarded["decompress"](unguarded["compress"]("ab", {"a": "0", "b": "1"}), None) == "ab"


def run_grader(*args, **settings):
    command = [sys.executable, "-m", "grader", *args]
    return subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)


def check_in_docker(folder, **settings):
    (folder / "huffman.py").write_bytes(RIGHT.read_bytes())
    options = ("--sandbox", "docker", "--format", "json")
    done = run_grader("check", "huffman-tuples", folder, *options, **settings)
    report = json.loads(done.stdout)
    assert (done.returncode, report["status"], report["score"]) == (3, "error", None)
    return " ".join(report["notes"])


def test_no_engine_is_an_error_and_not_a_zero(tmp_path):
    assert "start Docker" in check_in_docker(tmp_path, DOCKER_HOST=f"unix://{tmp_path}/absent")


@pytest.mark.usefixtures("docker_engine")
def test_no_image_is_an_error_and_not_a_zero(tmp_path):
    with closed_port() as port:
        notes = check_in_docker(tmp_path, GRADER_BASE_IMAGE=f"127.0.0.1:{port}/absent")
    assert "GRADER_BASE_IMAGE" in notes
