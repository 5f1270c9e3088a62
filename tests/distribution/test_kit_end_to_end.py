"""From the staff's folder to the student's laptop and back, outside the checkout."""

import json
import shutil
import sys
import sysconfig

from tests.distribution.courses import SEED, grader, run, verdicts, write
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
SLIP = "\ndef compress(text, hcode):\n    return ''.join(hcode.get(c, '') for c in text)\n"


def test_build_install_fail_mend_pass_and_hand_in(tmp_path):
    write(tmp_path / "course", COURSE)
    assert grader("kit", "course", cwd=tmp_path).returncode == 0
    kit, home = tmp_path / "hw4-kit", tmp_path / "hw4-kit/.venv"
    tools = sysconfig.get_path("scripts", "venv", {"base": home})
    run(sys.executable, "-m", "venv", "--without-pip", home).check_returncode()
    pip = sys.executable, "-m", "pip", "--python", home, "install", "--no-compile", "--quiet"
    done = run(*pip, "-r", "requirements.txt", "-c", ROOT / "constraints.txt", cwd=kit)
    assert done.returncode == 0, done.stderr

    def student(tool, *arguments):
        command = shutil.which(tool, path=tools)
        return run(command, *arguments, cwd=kit, GRADER_CACHE=tmp_path / "cache", PYTHONPATH="")

    seen = {}
    for name, code in ("starter", None), ("slip", MODEL + SLIP), ("mended", MODEL):
        if code:
            write(kit, {"huffman.py": code})
        done = student("grader", "check", "--format", "json")
        assert done.returncode == (name != "mended"), done
        seen[name] = verdicts(done.stdout)
        shutil.copytree(kit, tmp_path / "class" / name, ignore=shutil.ignore_patterns(".venv"))
    assert [sum(score for _, score in v.values()) for v in seen.values()] == [0, 22, 24]
    assert f"{len(seen['mended'])} passed" in student("pytest").stdout

    # An installed copy, with no checkout at hand, makes the very same kit.
    assert student("grader", "kit", "../course", "--out", "../again").returncode == 0
    [again] = (tmp_path / "again/.grader").glob("*.whl")
    assert again.read_bytes() == (kit / ".grader" / again.name).read_bytes()

    sandbox = "auto" if sys.platform == "linux" else "none"
    done = grader("batch", "course", "class", "--out", "out", "--sandbox", sandbox, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for name, public in seen.items():
        report = (tmp_path / "out/reports" / f"{name}.json").read_bytes()
        assert verdicts(report) == public
        assert json.loads(report)["max_score"] == 30
