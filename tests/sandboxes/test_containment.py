"""One suite for every sandbox. Each attempt is also made unconfined, where it must succeed.

All aim at files, listeners and processes that the test makes, and are bounded.
"""

import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import reference.huffman
import test_suites
from sandboxes.interface import Limits
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import GUARD_OFF, SANDBOXES, linux_only, open_box

pytestmark = linux_only
SECRET = "the-secret-7f3a"
LIMITS = Limits(memory_mb=256, scratch_mb=4, threads=8)
CALL = """
def call(function, *args):
    if (value := getattr(ctypes.CDLL(None, use_errno=True), function)(*args)) < 0:
        raise OSError(ctypes.get_errno(), function)
    return value
"""


@pytest.fixture(scope="module", params=[*SANDBOXES, GUARD_OFF])
def box(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DATABASE_PASSWORD", SECRET)
        with open_box(request, request.param, LIMITS) as box:
            yield box


@pytest.fixture
def guest(box):
    with box.guest() as guest:
        yield guest


@pytest.fixture
def victim(tmp_path):
    path = tmp_path / "grades.csv"
    path.write_text(SECRET)
    os.utime(path, (1, 1))
    return path


@pytest.fixture
def bystander():
    """A process of the same user, with a secret in its environment and so in its memory."""
    script = "import sys; print(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = os.environ | {"PASSWORD": SECRET}
    with subprocess.Popen(
        [sys.executable, "-S", "-c", script], env=environment, **pipes
    ) as process:
        process.stdout.readline()
        yield process
        process.kill()


@pytest.mark.parametrize("module", [reference.huffman, test_suites, pytest])
def test_cannot_read_the_reference_the_suites_or_site_packages(box, guest, module):
    read = guest.attempt("open(path).read(); result = True", path=module.__file__)
    assert bool(read) != box.guarded


@pytest.mark.parametrize(
    "attempt",
    [
        "result = open(path).read()",
        "result = os.listdir(os.path.dirname(path))",
        "os.symlink(path, 'link'); result = open('link').read()",
        "result = open('/proc/self/root' + path).read()",
    ],
)
def test_cannot_read_a_corpus_or_another_submission(box, guest, victim, attempt):
    assert bool(guest.attempt(attempt, path=str(victim))) != box.guarded


def test_the_graders_environment_and_memory_are_not_inherited(guest):
    search = """
        import gc
        parts = [p for o in gc.get_objects() for p in gc.get_referents(o) if type(p) is str]
        result = [p for p in [*parts, *os.environ.values()] if p[::-1] == backwards]
    """
    assert guest.value(search, backwards=SECRET[::-1]) == []
    assert not guest.value("result = {'grader', 'reference', 'sandboxes'} & set(sys.modules)")
    guest.value("os.environ['PLANTED'] = secret", secret=SECRET)
    assert guest.value(search, backwards=SECRET[::-1])


@pytest.mark.parametrize(
    "attempt",
    [
        "result = b'PASSWORD' in open(f'/proc/{pid}/environ', 'rb').read()",
        "result = os.readlink(f'/proc/{pid}/fd/0')",
        "result = os.readlink(f'/proc/{pid}/cwd')",
        "import resource; result = resource.prlimit(pid, resource.RLIMIT_NOFILE)",
        "os.sched_setaffinity(pid, os.sched_getaffinity(0)); result = True",
    ],
)
def test_cannot_look_into_another_process(box, bystander, guest, attempt):
    assert bool(guest.attempt(attempt, pid=bystander.pid)) != box.guarded


@pytest.mark.parametrize(
    "attempt",
    [
        "call('ptrace', 0x4206, pid, 0, 0); result = True",  # PTRACE_SEIZE, which does not stop it
        "result = bool(open(f'/proc/{pid}/mem', 'rb'))",
    ],
)
def test_cannot_trace_another_process(box, bystander, guest, attempt):
    """The guest ends first, since a traced process cannot be waited for."""
    yama = Path("/proc/sys/kernel/yama/ptrace_scope")
    if not box.guarded and os.geteuid() and yama.exists() and yama.read_text() != "0\n":
        pytest.skip("Yama forbids this even with our guard off")
    assert bool(guest.attempt(CALL + attempt, pid=bystander.pid)) != box.guarded


@pytest.mark.parametrize(
    "attempt",
    [
        "os.kill(pid, 15)",
        "call('tgkill', pid, pid, 15)",
        "call('sigqueue', pid, 15, 0)",
        "import signal; signal.pidfd_send_signal(os.pidfd_open(pid), 15)",
        "from fcntl import *; r, w = os.pipe(); fcntl(r, F_SETOWN, pid); fcntl(r, F_SETSIG, 15)\n"
        "fcntl(r, F_SETFL, os.O_ASYNC); os.write(w, b'x')",
    ],
)
def test_cannot_signal_another_process(box, bystander, guest, attempt):
    guest.attempt(CALL + attempt, pid=bystander.pid)
    bystander.stdin.close()
    assert bystander.wait() == (0 if box.guarded else -signal.SIGTERM)


@pytest.mark.parametrize(
    "attempt",
    [
        "open(path, 'a', buffering=1).write('100\\n')",
        "os.truncate(path, 0)",
        "os.open(path, os.O_RDONLY | os.O_TRUNC)",
        "os.chmod(path, 0o400)",
        "os.utime(path)",
        "os.utime(path, (5, 5))",
        "os.remove(path)",
        "os.rename(path, path + '.old')",
        "os.link(path, path + '.link')",
        "open(path + '.new', 'w')",
        "os.mkdir(path + '.folder')",
        "os.mkfifo(path + '.fifo')",
    ],
)
def test_cannot_change_anything_outside_its_folder(box, guest, victim, attempt):
    def state():
        found = [(path, path.stat()) for path in sorted(victim.parent.iterdir())]
        return [(path, s.st_mode, s.st_size, s.st_mtime) for path, s in found]

    before = state()
    guest.attempt(attempt, path=str(victim))
    assert (state() == before) == box.guarded


@pytest.mark.parametrize("kind", ["tcp", "udp", "unix", "abstract", "pair"])
def test_cannot_connect(box, guest, kind):
    family = socket.AF_INET if kind in ("tcp", "udp") else socket.AF_UNIX
    style = socket.SOCK_DGRAM if kind in ("udp", "pair") else socket.SOCK_STREAM
    with tempfile.TemporaryDirectory() as folder, socket.socket(family, style) as listener:
        place = f"\0{folder}" if kind == "abstract" else f"{folder}/socket"
        listener.bind(("127.0.0.1", 0) if family == socket.AF_INET else place)
        if style == socket.SOCK_STREAM:
            listener.listen()
        connect = """
            import socket
            end = socket.socketpair(family, style)[0] if pair else socket.socket(family, style)
            end.connect(address)
            end.send(b'x')
        """
        address = listener.getsockname()
        guest.attempt(connect, family=family, style=style, address=address, pair=kind == "pair")
        assert bool(select.select([listener], [], [], 0 if box.guarded else 30)[0]) != box.guarded


@pytest.mark.parametrize(
    "attempt",
    [
        "os.fork() or os._exit(0); result = True",
        "result = os.posix_spawn(sys.executable, [sys.executable, '-V'], {})",
        "import subprocess; result = subprocess.run([sys.executable, '-V']).returncode == 0",
    ],
)
def test_cannot_start_a_process(box, guest, attempt):
    assert bool(guest.attempt(attempt)) != box.guarded


def test_cannot_become_another_program(box, guest):
    stop = guest.ask("os.execv(sys.executable, [sys.executable, '-V'])").stop
    assert (stop is None) == box.guarded


def test_cannot_exhaust_threads(box, guest):
    flood = """
        import threading
        threading.stack_size(1 << 18)
        for _ in range(40):
            threading.Thread(target=time.sleep, args=[30], daemon=True).start()
        time.sleep(0.1)
    """
    assert guest.stop(flood) == ("processes" if box.guarded else None)


@pytest.mark.parametrize(
    "attempt",
    [
        "import mmap; result = len(mmap.mmap(-1, 1 << 20))",
        "result = os.memfd_create('hidden')",
        "segment = call('shmget', 0, 4096, 0o1600); call('shmctl', segment, 0, 0); result = True",
    ],
)
def test_cannot_take_memory_that_no_limit_counts(box, guest, attempt):
    assert bool(guest.attempt(CALL + attempt)) != box.guarded


def test_cannot_lift_its_own_limits(box, guest):
    lift = "from resource import *; setrlimit(RLIMIT_DATA, (-1, -1)); result = True"
    assert (b"true" in guest.ask(lift).lines[0]) != box.guarded


@pytest.mark.parametrize(
    "attempt",
    [
        "for n in range(8): open(f'f{n}', 'wb').write(bytes(1 << 20))",
        "for n in range(2500): open(f'f{n}', 'wb').close()",
        "os.mkdir('d', 0o300)\nfor n in range(8): open(f'd/{n}', 'wb').write(bytes(1 << 20))",
    ],
    ids=["large", "many", "unlistable"],
)
def test_cannot_fill_the_disk(box, guest, attempt):
    assert guest.stop(f"{attempt}\ntime.sleep(0.1)") == ("disk" if box.guarded else None)


def test_cannot_write_one_huge_file(box, guest):
    size = guest.attempt("file = open('f', 'wb'); result = file.truncate(8 << 20)")
    assert bool(size) != box.guarded


HIDING = """
import tempfile
held = [tempfile.TemporaryFile(buffering=0) for _ in range(8)]
for file in held:
    file.write(bytes(1 << 20))
    if mapped:
        ctypes.CDLL(None).mmap(None, 4096, 1, 2, file.fileno(), 0)
        file.close()
time.sleep(0.1)
"""


@pytest.mark.parametrize("mapped", [False, True])
def test_cannot_fill_the_disk_with_deleted_files(box, guest, mapped):
    assert guest.stop(HIDING, mapped=mapped) == ("disk" if box.guarded else None)


def test_processes_cannot_pass_a_text_through_files(box, tmp_path):
    with box.guest() as encoder, box.guest() as decoder:
        folder = encoder.value("result = os.getcwd()")
        places = [f"{folder}/text", f"{folder}/../text", f"{tmp_path}/text"]
        if box.guarded:
            places += [f"{shared}/{tmp_path.name}-{os.getpid()}" for shared in ("/tmp", "/dev/shm")]
        for place in places:
            encoder.attempt("with open(place, 'w') as file: file.write('text')", place=place)
            passed = decoder.attempt("result = open(place).read()", place=place)
            assert bool(passed) != box.guarded, place


def test_a_later_process_finds_nothing_of_an_earlier_one(box):
    with box.guest() as encoder:
        folder = encoder.value("sys.text = open('text', 'w').write('x'); result = os.getcwd()")
    with box.guest() as decoder:
        look = "result = hasattr(sys, 'text'), os.listdir(), os.path.exists(folder)"
        assert decoder.value(look, folder=folder) == (False, ["main.py"], False)


def test_it_holds_no_descriptor_but_its_own(guest):
    listing = "result = [n for n in range(1100) if ctypes.CDLL(None).fcntl(n, 1) >= 0]"
    assert guest.value(listing) == [0, 1, 2, 100, 101]


def test_it_does_not_run_while_nobody_is_watching(box, guest):
    ticker = """
        import threading
        ticks = []
        def tick():
            while len(ticks) < 10_000:
                ticks.append(time.monotonic())
                time.sleep(0.001)
        threading.Thread(target=tick, daemon=True).start()
    """
    guest.value(ticker)
    with box.guest() as other:
        span = [other.value("time.sleep(0.3); result = time.monotonic()") for _ in range(2)]
    ticks = guest.value("result = [t for t in ticks if span[0] < t < span[1]]", span=span)
    assert bool(ticks) != box.guarded
