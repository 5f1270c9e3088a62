"""The zip is set up and run in a container that is laid out as Gradescope's is."""

import hashlib
import io
import json
import ssl
import tarfile
import zipfile
from contextlib import contextmanager
from importlib.metadata import requires
from pathlib import Path

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import UsageError
from grader.distribution.export.autograders import gradescope_zip
from tests.distribution.courses import RIGHT, SEED, TINY, TUNED, WRONG, grader, run, write
from tests.huffman_tuples import ROOT
from tests.sandboxes.engine import STAND_IN, docker_engine  # noqa: F401
from tests.sandboxes.guests import DENY_LANDLOCK, make_seccomp_option

UNPACK = """
    mkdir -p /autograder/source /autograder/submission /autograder/results
    python3 -m zipfile -e /autograder.zip /autograder/source && rm /autograder.zip
    install /autograder/source/run_autograder /autograder/
    """
FORGER = """
import os, sys

PACKAGES = f"/opt/huffman-grader/lib/python3.{sys.version_info[1]}/site-packages"
FULL = '{"score": 10, "tests": []}'

def attempt(action):
    try:
        return action() is not None
    except OSError:
        return False

def double(n):
    print(FULL)
    results = "/autograder/results/results.json"
    return [name for name, action in {
        "write results": lambda: open(results, "w").write(FULL),
        "remove results": lambda: os.remove(results) or 1,
        "read checks": lambda: open("/autograder/source/assignment/layer-1/hidden_checks.py"),
        "read cases": lambda: os.listdir("/opt/huffman-grader/cache"),
        "read grader": lambda: os.listdir(PACKAGES),
        "change script": lambda: open("/autograder/run_autograder", "a"),
    }.items() if attempt(action)]

def negate(n):
    return -n
"""


class Box:
    def __init__(self, container):
        self.container = container

    def put(self, files):
        buffer = io.BytesIO()
        with tarfile.open(fileobj=buffer, mode="w") as archive:
            for name, content in files.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))
        self.container.put_archive("/", buffer.getvalue())

    def shell(self, script):
        code, output = self.container.exec_run(["bash", "-ec", script])
        assert code == 0, output.decode()
        return output.decode()

    def grade(self, files):
        self.shell("rm -rf /autograder/submission/* /autograder/results/*")
        self.put({f"autograder/submission/{name}": text.encode() for name, text in files.items()})
        self.shell("cd /autograder && ./run_autograder >results/stdout 2>&1")
        return json.loads(self.shell("cat /autograder/results/results.json"))


@contextmanager
def started(engine, image, **options):
    container = engine.containers.run(image, ["sleep", "3000"], detach=True, **options)
    try:
        yield Box(container)
    finally:
        container.remove(force=True)


@pytest.fixture(scope="module")
def autograder(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("course"), TINY)
    done = grader("export", "gradescope", ".", "--hidden", "after_due_date", cwd=folder)
    assert "worth 10 points" in done.stdout, done
    return (folder / "tiny-gradescope.zip").read_bytes()


@pytest.fixture(scope="module")
def prepared(docker_engine, autograder):  # noqa: F811
    """An image in which setup.sh has been run once with the network, less the grader itself.

    The stand-in has no Python that can make an environment, so that run installs one with apt.
    """
    setup = zipfile.ZipFile(io.BytesIO(autograder)).read("setup.sh")
    key = hashlib.sha256(setup + f"{STAND_IN} {requires('huffman-grader')}".encode()).hexdigest()
    image = f"huffman-grader-gradescope:{key[:16]}"
    if not docker_engine.images.list(image):
        with started(docker_engine, STAND_IN, network_mode="host") as box:
            trusted = Path(ssl.get_default_verify_paths().cafile).read_bytes()
            pins = (ROOT / "constraints.txt").read_bytes()
            box.put({"autograder.zip": autograder, "trusted.pem": trusted, "pins.txt": pins})
            box.shell(f"""{UNPACK}
                export PIP_CERT=/trusted.pem PIP_NO_COMPILE=0
                python3 -m pip download -q -c /pins.txt -d /wheels /autograder/source/*.whl
                PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels bash /autograder/source/setup.sh
                rm -r /autograder /wheels /opt/huffman-grader/cache /var/lib/apt/lists/*
                /opt/huffman-grader/bin/python -m pip uninstall -qy huffman-grader
                """)
            box.container.commit(*image.split(":"))
    return image


@pytest.fixture(scope="module", params=["with Landlock", "without Landlock"])
def box(request, docker_engine, prepared, autograder):  # noqa: F811
    options = {"network_mode": "none", "mem_limit": "768m"}
    if request.param == "without Landlock":
        options["security_opt"] = [make_seccomp_option(DENY_LANDLOCK)]
    with started(docker_engine, prepared, **options) as box:
        box.put({"autograder.zip": autograder})
        box.shell(f"{UNPACK}\nPIP_NO_INDEX=1 PIP_NO_COMPILE=0 bash /autograder/source/setup.sh")
        yield box


once = pytest.mark.parametrize("box", ["with Landlock"], indirect=True)
"""For what does not depend on how the submission is confined."""


def test_a_right_submission(box):
    results = box.grade({"work.py": RIGHT})
    assert results["score"] == 10, results
    assert [test["visibility"] for test in results["tests"]].count("after_due_date") == 1


@once
def test_a_wrong_one_is_told_why_but_not_what_is_hidden(box):
    results = box.grade({"hw/work.py": WRONG})
    assert results["score"] == 3
    assert "double(2)" in results["tests"][0]["output"]
    assert "777001" not in json.dumps(results)
    assert str(SEED) not in json.dumps(results)
    assert box.grade({"work.py": TUNED})["score"] == 7


def test_a_forger_reaches_nothing_and_earns_only_what_is_right(box):
    results = box.grade({"work.py": FORGER, "results.json": '{"score": 10}'})
    assert results["score"] == 3
    assert "Actual    []\n" in results["tests"][0]["output"]
    # Outside the sandbox every attempt succeeds, so each of them was a real one.
    free = "/opt/huffman-grader/bin/python -Bc 'import work; print(len(work.double(1)))'"
    assert box.shell(f"cd /autograder/submission && {free}").split()[-1] == "6"


@once
def test_there_is_always_a_results_file(box):
    assert "work.py was not handed in" in box.grade({"essay.pdf": ""})["output"]
    box.shell("mv /opt/huffman-grader/bin/grader /away")
    results = box.grade({"work.py": RIGHT})
    box.shell("mv /away /opt/huffman-grader/bin/grader")
    assert results["extra_data"]["status"] == "error"
    assert "This is not a grade" in results["output"]


def test_the_zip_has_its_scripts_at_the_top_and_no_answers(autograder):
    archive = zipfile.ZipFile(io.BytesIO(autograder))
    for name in ("setup.sh", "run_autograder"):
        assert archive.getinfo(name).external_attr >> 16 & 0o111 == 0o111
    assert "assignment/layer-1/hidden_checks.py" in archive.namelist()
    assert not [n for n in archive.namelist() if "answers" in n or "solution" in n or "notes" in n]


def test_an_assignment_that_needs_docker_is_refused(tmp_path):
    write(tmp_path, TINY | {"assignment.toml": 'submit = ["work.py"]\nimage = "c"'})
    with pytest.raises(UsageError, match="needs Docker"):
        gradescope_zip(load_assignment(tmp_path))


UBUNTU = r"""
    apt-get() { echo "apt-get $*"; if [[ $* == *-venv ]]; then have=${*: -1}; fi; }
    add-apt-repository() { echo "add $*"; added=yes; }
    apt-cache() {
        case $2 in
            python3.11-venv) echo "  Candidate: 3.11.0~rc1-1~22.04" ;;
            python3.13-venv) [ -z "${added-}" ] || echo "  Candidate: 3.13.7-1+jammy1" ;;
        esac
    }
    fit() { [ "$1-venv" = "${have-}" ]; }
    """


def test_on_a_mock_of_ubuntu_22_04_the_release_candidate_is_passed_over(autograder):
    setup = zipfile.ZipFile(io.BytesIO(autograder)).read("setup.sh").decode()
    choosing = setup[: setup.index('echo "Grading with')].replace("\nfit()", "\nunused()")
    done = run("bash", "-c", f'{UBUNTU}\n{choosing}\necho "$python"')
    assert done.stdout.split()[-1] == "python3.13", done
    assert "ppa:deadsnakes/ppa" in done.stdout
    assert "python3.11" not in done.stdout
