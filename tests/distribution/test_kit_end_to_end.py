"""Build a kit, use it as a student does, and grade the result, all outside the checkout."""

import json
import shutil
import sys
import sysconfig

import pytest

from tests.distribution.courses import SEED, read_verdicts, write_texts
from tests.distribution.programs import run_grader, run_program
from tests.huffman_tuples import MODEL, ROOT

COURSE = {
    "assignment.toml": f"""
        extends = "huffman-tuples"
        name = "hw4"
        seed = {SEED}
        tasks = ["char_count", "compress"]
        hidden = ["compress.one_symbol"]
        """,
    "hidden_checks.py": '''
        from grader import expect
        from test_suites.huffman_tuples.tasks import char_count

        @char_count.check(points=5, cases=[("mississippi",)])
        def river(text, counts, expected):
            """A longer word is counted."""
            expect(counts, equals=expected)
        ''',
}
FAULTY_COMPRESS = (
    "\ndef compress(text, hcode):\n    return ''.join(hcode.get(c, '') for c in text)\n"
)


@pytest.mark.system
def test_an_installed_kit_gives_the_same_verdicts_as_official_grading(tmp_path):
    write_texts(tmp_path / "course", COURSE)
    assert run_grader("kit", "course", cwd=tmp_path).returncode == 0
    kit, venv = tmp_path / "hw4-kit", tmp_path / "hw4-kit/.venv"
    tools = sysconfig.get_path("scripts", "venv", {"base": venv})
    run_program(sys.executable, "-m", "venv", "--without-pip", venv).check_returncode()
    pip = sys.executable, "-m", "pip", "--python", venv, "install", "--no-compile", "--quiet"
    result = run_program(*pip, "-r", "requirements.txt", "-c", ROOT / "constraints.txt", cwd=kit)
    assert result.returncode == 0, result.stderr

    def run_as_student(tool, *arguments):
        command = shutil.which(tool, path=tools)
        return run_program(
            command, *arguments, cwd=kit, GRADER_CACHE=tmp_path / "cache", PYTHONPATH=""
        )

    verdicts = {}
    for name, code in ("starter", None), ("faulty", MODEL + FAULTY_COMPRESS), ("fixed", MODEL):
        if code:
            write_texts(kit, {"huffman.py": code})
        result = run_as_student("grader", "check", "--format", "json")
        assert result.returncode == (0 if name == "fixed" else 1), result
        verdicts[name] = read_verdicts(result.stdout)
        shutil.copytree(kit, tmp_path / "class" / name, ignore=shutil.ignore_patterns(".venv"))
    totals = [sum(score for _, score in checks.values()) for checks in verdicts.values()]
    assert totals == [0, 22, 24]
    assert f"{len(verdicts['fixed'])} passed" in run_as_student("pytest").stdout

    # An installed grader, which has no checkout, builds exactly the same wheel.
    assert run_as_student("grader", "kit", "../course", "--out", "../again").returncode == 0
    [again] = (tmp_path / "again/.grader").glob("*.whl")
    assert again.read_bytes() == (kit / ".grader" / again.name).read_bytes()

    sandbox = "auto" if sys.platform == "linux" else "none"
    result = run_grader(
        "batch", "course", "class", "--out", "out", "--sandbox", sandbox, cwd=tmp_path
    )
    assert result.returncode == 0, result.stderr
    for name, public in verdicts.items():
        report = (tmp_path / "out/reports" / f"{name}.json").read_bytes()
        assert read_verdicts(report) == public
        assert json.loads(report)["max_score"] == 30
