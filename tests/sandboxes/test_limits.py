"""What happens to a guest at each limit, and what honest code can still do."""

import signal

import pytest

from sandboxes.client import call_request, read_reply
from sandboxes.interface import Limits, SandboxError, Stop
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import CONFINED_SANDBOXES, UNCONFINED, linux_only, open_session

pytestmark = linux_only
LIMITS = Limits(memory_mb=256, blocked_seconds=0.3, total_seconds=1.5, output_kb=1)


@pytest.fixture(scope="module", params=[*CONFINED_SANDBOXES, UNCONFINED])
def session(request):
    with open_session(request, request.param, LIMITS) as session:
        yield session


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
def test_a_guest_that_hangs_or_crashes_is_stopped_with_the_cause(session, source, stop):
    with session.start_guest(capture=True) as guest:
        assert guest.send(source, seconds=0.2).stop == stop


def test_closing_the_channel_is_not_mistaken_for_a_kill_from_outside(session):
    with session.start_guest() as guest:
        assert guest.run_until_stop("os.close(101); time.sleep(60)") in ("blocked", "signal")


def test_a_reply_arrives_even_without_a_wakeup(session):
    with session.start_guest() as guest:
        guest.run("sys.modules['guest.channel'].Channel._wake_host = lambda _: None")
        assert guest.run("result = 'x' * 1_000_000") == "x" * 1_000_000


@pytest.mark.parametrize(
    "source",
    [
        "os.close(100); time.sleep(60)",
        "while True:\n  try: os.write(100, b'!')\n  except OSError: pass",
        # In packet mode a few bytes fill the pipe. Waiting on it must still count against a limit.
        "import fcntl; fcntl.fcntl(101, fcntl.F_SETFL, os.O_DIRECT)\n"
        "while True: os.write(101, b' ')",
    ],
)
def test_misusing_the_channel_does_not_hang_the_grader(session, source):
    with session.start_guest() as guest:
        assert guest.run_until_stop(source, seconds=0.2) in ("time", "blocked")


def test_memory_is_limited(session):
    with session.start_guest() as guest:
        assert guest.run_until_stop("data = b'x' * (100 << 20); del data") is None
        assert guest.run_until_stop("data = b'x' * (300 << 20); time.sleep(0.2)") == "memory"


@pytest.mark.parametrize("sandbox_name", [*CONFINED_SANDBOXES, UNCONFINED])
def test_many_short_calls_reach_the_total_time_limit(request, sandbox_name):
    spin = "end = time.process_time() + 0.008\nwhile time.process_time() < end: pass"
    limits = Limits(total_seconds=0.6)
    with open_session(request, sandbox_name, limits) as session, session.start_guest() as guest:
        for _ in range(400):
            if stop := guest.run_until_stop(spin):
                break
    assert stop == "total"


def test_printed_output_is_limited_and_kept_apart_from_replies(session):
    with session.start_guest(capture=True) as guest:
        lines, stop, output = guest.send("os.write(1, b'x' * 2_000_000); result = 5")
    assert (read_reply(lines[0]).value, stop, output) == (5, None, b"x" * 1024)


def test_each_call_gets_its_own_output_if_the_file_does_not_append(request):
    # On Windows, a child process ignores the append mode of a file that it inherits.
    stop_appending = "import fcntl; fcntl.fcntl(1, fcntl.F_SETFL, 0)"
    texts = [b"first", b"second", b"", b"x" * 3000, b"last"]
    with open_session(request, UNCONFINED, LIMITS) as session, session.start_guest(True) as guest:
        guest.run(stop_appending)
        outputs = [guest.send("os.write(1, text)", text=text).output for text in texts]
    assert outputs == [text[:1024] for text in texts]


def test_a_batch_larger_than_any_pipe_is_answered_in_order(session):
    texts = [str(n) * 500 for n in range(1000)]
    requests = [call_request("run", ["result = text", {"text": text}]) for text in texts]
    with session.start_guest() as guest:
        lines = guest.process.ask(requests, [2] * len(requests)).lines
    assert [read_reply(line).value for line in lines] == texts


def test_answers_before_a_crash_are_kept(session):
    sources = ["result = 1"] * 20 + ["os.abort()"]
    requests = [call_request("run", [source, {}]) for source in sources]
    with session.start_guest() as guest:
        lines, stop, _ = guest.process.ask(requests, [2] * len(requests))
    assert (len(lines), stop.kind) == (20, "signal")


def test_hashing_is_deterministic_and_text_is_utf8(session):
    with session.start_guest() as guest:
        assert guest.run("result = sys.flags.hash_randomization, sys.flags.utf8_mode") == (0, 1)


@pytest.fixture(scope="module", params=CONFINED_SANDBOXES)
def session_with_packages(request):
    packages = ("numpy", "bitarray", "cloudpickle")
    with open_session(request, request.param, packages=packages) as session:
        yield session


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
def test_ordinary_course_code_works(session_with_packages, source):
    with session_with_packages.start_guest() as guest:
        assert guest.run(source) == 4


def test_a_package_that_is_not_allowed_is_not_found(session_with_packages):
    with session_with_packages.start_guest() as guest:
        reply = read_reply(guest.send("import pydantic").lines[0])
    assert "ModuleNotFoundError" in reply.raised.kinds


def test_a_missing_package_is_an_internal_error(request):
    with (
        pytest.raises(SandboxError, match="absent_package, but it is not installed"),
        open_session(request, "native", packages=("absent_package",)),
    ):
        pass
