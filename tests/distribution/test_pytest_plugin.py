import sys

from tests.distribution.courses import RIGHT, STAFF_TESTS, WRONG, grader, run, write


def pytest(folder, *arguments):
    """Only our plugin, as the others that are installed here are slow to load."""
    command = sys.executable, "-m", "pytest", "-p", "huffman-grader", "-q", *arguments
    return run(*command, cwd=folder, PYTEST_DISABLE_PLUGIN_AUTOLOAD=1)


def test_checks_are_items_beside_the_students_own_tests_and_staff_files_are_not(kit):
    write(kit, {"test_mine.py": "def test_it(): pass", ".grader/test_staff.py": "1 / 0"})
    assert pytest(kit, "--collect-only", "-o", "norecursedirs=").stdout.split()[:4] == [
        "assignment.toml::double.twice",
        "assignment.toml::negate.opposite",
        "test_mine.py::test_it",
        "3",
    ]


def test_failing_selecting_and_running_the_last_failed(kit):
    write(kit, {"work.py": WRONG, "reference.py": "1 / 0", "sandboxes.py": "1 / 0"})
    done = pytest(kit)
    assert (done.returncode, "1 failed, 1 passed" in done.stdout) == (1, True), done.stdout
    assert "Try       double(2)" in done.stdout
    assert "pytest_items" not in done.stdout
    assert "1 passed, 1 deselected" in pytest(kit, "-k", "negate").stdout
    assert "1 failed in" in pytest(kit.parent, f"{kit.name}/assignment.toml::double.twice").stdout
    write(kit, {"work.py": RIGHT})
    assert pytest(kit, "--lf").stdout.splitlines()[-1].startswith("1 passed")


def test_a_failure_with_a_very_deep_drawing_is_shown(kit):
    checks = kit / ".grader/layer-1/checks.py"
    drawing = """
from grader import Drawing, Node, fail

def expect(answer, equals):
    root = Node(label="deepest")
    for _ in range(120):
        root = Node(label="", children=(root,))
    if answer != equals:
        fail("It is wrong.", drawings=[Drawing(caption="A chain", root=root)])
"""
    write(kit, {checks: checks.read_text(encoding="utf-8") + drawing, "work.py": WRONG})
    output = pytest(kit).stdout
    assert output.splitlines()[-1].startswith("1 failed, 1 passed"), output
    assert "deepest" in output


def test_what_cannot_be_graded_is_an_error_with_the_cause(kit):
    (kit / "work.py").unlink()
    output = pytest(kit).stdout
    assert "work.py was not handed in" in output
    assert "2 errors" in output
    write(kit, {".grader/assignment.toml": "nonsense = 1"})
    assert "unknown key nonsense" in pytest(kit).stdout
    write(kit, {".grader/kit.json": '{"format": 99}'})
    assert "needs a newer grader" in pytest(kit).stdout


def test_staffs_pytest_tests_run_once_and_as_checks(course, tmp_path):
    grader("kit", write(course, STAFF_TESTS), "--out", tmp_path / "kit").check_returncode()
    output = pytest(write(tmp_path / "kit", {"work.py": RIGHT}), "-rp").stdout
    assert "PASSED assignment.toml::negate.zero" in output
    assert output.splitlines()[-1].startswith("3 passed in")


def test_elsewhere_it_collects_and_imports_nothing(tmp_path):
    test = """
        import sys
        def test_imports():
            ours = {name for name in sys.modules if name.startswith(("grader", "pydantic"))}
            assert ours == {"grader", "grader.pytest_plugin"}
        """
    write(tmp_path, {"test_it.py": test, "assignment.toml": "someone = 'else'"})
    assert pytest(tmp_path).stdout.splitlines()[-1].startswith("1 passed in")
