"""What a process meets at each limit, and what honest code can still do."""

import signal

import pytest

from sandboxes.client import call_request, read_reply
from sandboxes.interface import Limits, SandboxError, Stop
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import SANDBOXES, linux_only, open_box

pytestmark = linux_only
LIMITS = Limits(memory_mb=256, blocked_seconds=0.3, total_seconds=1.5, output_kb=1)


@pytest.fixture(scope="module", params=[*SANDBOXES, "none"])
def box(request):
    with open_box(request, request.param, LIMITS) as box:
        yield box


@pytest.mark.parametrize(
    ("source", "stop"),
    [
        ("while True: pass", Stop("time")),
        ("while True: print('x' * 999)", Stop("time")),
        ("time.sleep(60)", Stop("blocked")),
        ("os._exit(7)", Stop("exit", 7)),
        ("ctypes.string_at(0)", Stop("signal", signal.SIGSEGV)),
        ("os.abort()", Stop("signal", signal.SIGABRT)),
        ("os.kill(os.getpid(), 9)", Stop("signal", signal.SIGKILL)),
        ("os.kill(os.getpid(), 19)", Stop("blocked")),
        ("while True: print(); time.sleep(0.01)", Stop("blocked")),
    ],
)
def test_a_process_that_goes_wrong_is_stopped_with_the_cause(box, source, stop):
    with box.guest(capture=True) as guest:
        assert guest.ask(source, seconds=0.2).stop == stop


def test_closing_the_channel_is_not_taken_for_a_kill_from_outside(box):
    with box.guest() as guest:
        assert guest.stop("os.close(101); time.sleep(60)") in ("blocked", "signal")


def test_an_answer_counts_even_if_the_guest_cannot_announce_it(box):
    with box.guest() as guest:
        guest.value("sys.modules['guest.channel'].Channel._wake_host = lambda _: None")
        assert guest.value("result = 'x' * 1_000_000") == "x" * 1_000_000


@pytest.mark.parametrize(
    "source",
    [
        "os.close(100); time.sleep(60)",
        "while True:\n  try: os.write(100, b'!')\n  except OSError: pass",
        # In packet mode a few bytes fill the pipe, on which the guest could then wait for free.
        "import fcntl; fcntl.fcntl(101, fcntl.F_SETFL, os.O_DIRECT)\n"
        "while True: os.write(101, b' ')",
    ],
)
def test_misusing_the_channel_does_not_hold_the_grader_up(box, source):
    with box.guest() as guest:
        assert guest.stop(source, seconds=0.2) in ("time", "blocked")


def test_memory_is_limited(box):
    with box.guest() as guest:
        assert guest.stop("hog = b'x' * (100 << 20); del hog") is None
        assert guest.stop("hog = b'x' * (300 << 20); time.sleep(0.2)") == "memory"


def test_calls_that_are_each_quick_add_up(box):
    spin = "end = time.process_time() + 0.008\nwhile time.process_time() < end: pass"
    with box.guest() as guest:
        assert next(filter(None, (guest.stop(spin) for _ in range(400))), None) == "total"


def test_prints_are_capped_and_kept_off_the_channel(box):
    with box.guest(capture=True) as guest:
        lines, stop, output = guest.ask("os.write(1, b'x' * 2_000_000); result = 5")
    assert (read_reply(lines[0]).value, stop, output) == (5, None, b"x" * 1024)


def test_a_batch_larger_than_any_pipe_is_answered_in_order(box):
    texts = [str(n) * 500 for n in range(1000)]
    requests = [call_request("run", ["result = text", {"text": text}]) for text in texts]
    with box.guest() as guest:
        lines = guest.process.ask(requests, [2] * len(requests)).lines
    assert [read_reply(line).value for line in lines] == texts


def test_answers_before_a_crash_are_kept(box):
    requests = [
        call_request("run", [source, {}]) for source in ["result = 1"] * 20 + ["os.abort()"]
    ]
    with box.guest() as guest:
        lines, stop, _ = guest.process.ask(requests, [2] * len(requests))
    assert (len(lines), stop.kind) == (20, "signal")


def test_hashes_and_text_are_the_same_everywhere(box):
    with box.guest() as guest:
        assert guest.value("result = sys.flags.hash_randomization, sys.flags.utf8_mode") == (0, 1)


@pytest.fixture(scope="module", params=SANDBOXES)
def course_box(request):
    packages = ("numpy", "bitarray", "cloudpickle")
    with open_box(request, request.param, packages=packages) as box:
        yield box


@pytest.mark.parametrize(
    "source",
    [
        "import numpy; result = int(numpy.linalg.det(numpy.diag([2.0, 2.0])).round())",
        "from bitarray.util import int2ba; result = len(int2ba(8))",
        "import cloudpickle; result = cloudpickle.loads(cloudpickle.dumps(lambda: 4))()",
        "from concurrent.futures import *; result = sum(ThreadPoolExecutor(8).map(abs, [-1] * 4))",
        "import threading\nfor result in range(-99, 5):\n"
        "    (thread := threading.Thread()).start(); thread.join()",
        "import tempfile; result = tempfile.NamedTemporaryFile().write(b'four')",
        "import shutil, tempfile; folder = tempfile.mkdtemp(); shutil.copyfile('main.py', 'copy')\n"
        "os.rename('copy', folder + '/copy'); shutil.rmtree(folder); result = 4",
        "import asyncio; result = asyncio.run(asyncio.sleep(0, 4))",
        "import decimal, hashlib, logging, lzma, pathlib, queue, unittest, uuid, zlib\n"
        "result = uuid.uuid4().version",
    ],
)
def test_course_code_works(course_box, source):
    with course_box.guest() as guest:
        assert guest.value(source) == 4


def test_other_packages_are_not_found(course_box):
    with course_box.guest() as guest:
        assert (
            "ModuleNotFoundError" in read_reply(guest.ask("import pydantic").lines[0]).raised.kinds
        )


def test_a_missing_package_is_our_fault(request):
    with (
        pytest.raises(SandboxError, match="absent_package, but it is not installed"),
        open_box(request, "native", packages=("absent_package",)),
    ):
        pass
