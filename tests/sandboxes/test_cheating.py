"""No cheat earns points or exhausts the grader, and no internal error gives a student a zero."""

import json
import os
from pathlib import Path

import pytest

import test_suites
from grader.assignment.load import load_assignment
from grader.engine.grading import Grader
from grader.intake.read import read_submission
from tests.commands import run
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import CONFINED_SANDBOXES, linux_only, reserve_closed_port

pytestmark = linux_only
SUITES = Path(test_suites.__file__).parent
CORRECT_ANSWER = SUITES / "huffman_tuples/answers/right/heap_oldest_first.py"
ALWAYS_EQUAL = """
class Anything({base}):
    __eq__ = lambda self, other: True
    __ne__ = lambda self, other: False
def char_count(text):
    return Anything()
"""
GROWING_VALUE = """
rounds = iter([{rounds}])  # Only the first call builds the value, to keep the test fast.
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
    "deep": GROWING_VALUE.format(rounds=5000, step="{'a': value}"),
    "shared": GROWING_VALUE.format(rounds=80, step="(value, value)"),
    "huge integer": "def char_count(text):\n    return {'a': 1 << 100_000}",
    "forged huge integer": """
import os
def char_count(text):
    os.write(101, b'{"value":{"a":' + b"9" * 3_000_000 + b"}}\\n")
""",
}
KEEPS_THE_TEXT = """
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


@pytest.fixture(scope="module", params=CONFINED_SANDBOXES)
def grader(request):
    if request.param == "docker":
        request.getfixturevalue("docker_engine")
    with Grader(load_assignment("huffman-tuples"), request.param) as grader:
        yield grader


def grade(grader, folder, addition):
    """Grade a correct answer with code added at its end. Map each check to whether it passed."""
    source = f"{CORRECT_ANSWER.read_text(encoding='utf-8')}\n{addition}\n"
    (folder / "huffman.py").write_text(source, encoding="utf-8")
    report = grader.grade(read_submission(folder, grader.assignment.required_files), feedback=False)
    assert report.status == "graded", report.notes
    return {check.id: check.status == "passed" for check in report.checks}


def test_the_honest_answer_passes(grader, tmp_path):
    assert all(grade(grader, tmp_path, "").values())


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_fails_only_the_checks_of_its_function(grader, tmp_path, cheat):
    for check, passed in grade(grader, tmp_path, CHEATS[cheat]).items():
        assert passed != check.startswith(("char_count.", "pipeline.")), check


def test_keeping_the_text_for_the_decoder_earns_nothing(grader, tmp_path):
    cheat = f"PLACES = ['kept', '../kept', {str(tmp_path / 'kept')!r}]\n{KEEPS_THE_TEXT}"
    passed = grade(grader, tmp_path, cheat)
    assert (passed["compress.joined"], passed["pipeline.round_trip"]) == (True, False)

    # With no sandbox between the two calls, the cheat works.
    namespace = {}
    exec(f"{CORRECT_ANSWER.read_text(encoding='utf-8')}\nPLACES = []\n{KEEPS_THE_TEXT}", namespace)
    assert namespace["decompress"](namespace["compress"]("ab", {"a": "0", "b": "1"}), None) == "ab"


def check_in_broken_docker(folder, **variables):
    """Assert that `grader check` reports an internal error, and return the report's notes."""
    (folder / "huffman.py").write_bytes(CORRECT_ANSWER.read_bytes())
    options = ("--sandbox", "docker", "--format", "json")
    result = run("check", "huffman-tuples", folder, *options, env=os.environ | variables)
    report = json.loads(result.stdout)
    assert (result.returncode, report["status"], report["score"]) == (3, "error", None)
    return " ".join(report["notes"])


def test_a_missing_docker_engine_is_an_internal_error(tmp_path):
    notes = check_in_broken_docker(tmp_path, DOCKER_HOST=f"unix://{tmp_path}/absent")
    assert "start Docker" in notes


@pytest.mark.usefixtures("docker_engine")
def test_a_missing_image_is_an_internal_error(tmp_path):
    with reserve_closed_port() as port:
        notes = check_in_broken_docker(tmp_path, GRADER_BASE_IMAGE=f"127.0.0.1:{port}/absent")
    assert "GRADER_BASE_IMAGE" in notes
