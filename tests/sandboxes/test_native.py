"""The native sandbox's processes and folders, also when they are killed or abandoned."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import wsgiref.util
from pathlib import Path

import psutil
import pytest

from sandboxes.client import call_request
from sandboxes.interface import Limits, SandboxError
from tests.sandboxes.guests import linux_only, open_session, wait_until

pytestmark = linux_only
START_A_GUEST_WITH_A_CHILD = """
from tests.sandboxes.guests import *
with open_session(None, "native", Limits(processes=2)) as session, session.start_guest() as guest:
    source = "result = os.getppid(), os.getpid(), os.fork() or time.sleep(60) or os._exit(0)"
    print(*guest.run(source), flush=True)
    guest.send("time.sleep(2)")
    input()
"""


@pytest.fixture
def session(request, tmp_path, monkeypatch):
    """Yield a session whose folders are in `tmp_path`, and assert that they are all removed."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with open_session(request, "native") as session:
        yield session
    assert not list(tmp_path.iterdir())


def test_forked_workers_do_not_share_a_sandbox_that_was_started_early():
    script = """
import multiprocessing
from sandboxes.choose import start_early
from tests.sandboxes.guests import open_session

def find_zygote(_):
    with open_session(None, "native") as session, session.start_guest() as guest:
        return guest.run("result = os.getppid()")

start_early("native")
with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
    print(len(set(pool.map(find_zygote, range(2), chunksize=1))))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2\n"


def has_exited(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_guest_has_no_privileges(session):
    with session.start_guest() as guest:
        pid = guest.run("result = os.getpid()")
        status = Path(f"/proc/{pid}/status").read_text()
    assert {"CapPrm:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2"} < {*status.splitlines()}


def test_killing_the_grader_leaves_no_process_or_folder(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", START_A_GUEST_WITH_A_CHILD],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        cwd=Path(__file__).parents[2],
    ) as grader:
        zygote, guest, child = map(int, grader.stdout.readline().split())
        assert list(tmp_path.iterdir())
        grader.kill()
    wait_until(lambda: has_exited(zygote) and has_exited(guest) and has_exited(child))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("signal_number", [signal.SIGKILL, signal.SIGTERM])
def test_a_guest_killed_from_outside_is_an_internal_error(session, signal_number):
    with session.start_guest() as guest:
        os.kill(guest.run("result = os.getpid()"), signal_number)
        with pytest.raises(SandboxError, match=f"from outside by {signal_number.name}"):
            guest.send("time.sleep(1)")


def test_a_killed_zygote_is_an_internal_error_and_is_replaced(session):
    with session.start_guest() as guest:
        zygote, pid = guest.run("result = os.getppid(), os.getpid()")
        os.kill(zygote, signal.SIGKILL)
        wait_until(lambda: has_exited(pid))
        with pytest.raises(SandboxError, match="ended from outside"):
            guest.send("pass")
    with session.start_guest() as guest:
        assert guest.run("result = os.getppid()") != zygote


def test_a_folder_too_deep_for_a_path_is_removed(session):
    with session.start_guest() as guest:
        folder = guest.run("result = os.getcwd()")
        nest_folders = "for _ in range(3000): os.mkdir('deep'); os.chdir('deep')"
        assert guest.run_until_stop(nest_folders) == "disk"
    assert not Path(folder).exists()


def test_only_abandoned_scratch_folders_are_removed(request, session, tmp_path):
    (in_use,) = tmp_path.iterdir()
    abandoned = tmp_path / "grader-sandbox-abandoned"
    (abandoned / "scratch").mkdir(parents=True)
    for folder in (in_use, abandoned):
        os.utime(folder, (1, 1))
    with open_session(request, "native"):
        assert (in_use.exists(), abandoned.exists()) == (True, False)


def test_guests_leave_no_descriptors_open(session):
    before = psutil.Process().num_fds()
    for source in ("pass", "os.abort()"):
        with session.start_guest(capture=True) as guest:
            guest.send(source)
    assert psutil.Process().num_fds() <= before


@pytest.mark.parametrize("is_secret", [False, True])
def test_a_secret_among_pythons_own_files_cannot_be_read(request, is_secret):
    secrets = (str(Path(wsgiref.__file__).parent),) if is_secret else ()
    with (
        open_session(request, "native", secrets=secrets) as session,
        session.start_guest() as guest,
    ):
        content = guest.try_run("result = open(path).read()", path=wsgiref.util.__file__)
    assert bool(content) != is_secret


def test_waiting_for_a_slow_grader_does_not_count_against_the_guest(request, monkeypatch):
    from sandboxes.linux import confined_process  # It can be imported only on Linux.

    receive = confined_process.ConfinedProcess.receive

    def receive_slowly(process, timeout):
        data = receive(process, timeout)
        time.sleep(0.11)
        return data

    requests = [call_request("run", ["result = len(text)", {"text": "x" * 5000}])] * 300
    with (
        open_session(request, "native", Limits(total_seconds=0.6)) as session,
        session.start_guest() as guest,
    ):
        monkeypatch.setattr(confined_process.ConfinedProcess, "receive", receive_slowly)
        lines, stop, _ = guest.process.ask(requests, [2] * len(requests))
    assert (len(lines), stop) == (300, None)


@pytest.mark.system
def test_thousands_of_paths_beside_a_secret_are_allowed(request, tmp_path, monkeypatch):
    from sandboxes.linux import file_policy  # It can be imported only on Linux.

    libraries = tmp_path / ("libraries" * 25) / ("libraries" * 25)
    libraries.mkdir(parents=True)
    paths = [libraries / f"{number:0200}" for number in range(2000)]
    for path in paths:
        path.write_text("text")
    monkeypatch.setattr(file_policy, "_SYSTEM_DATA", (*file_policy._SYSTEM_DATA, str(libraries)))
    with (
        open_session(request, "native", secrets=(str(paths[0]),)) as session,
        session.start_guest() as guest,
    ):
        read = "result = open(path).read()"
        contents = [guest.try_run(read, path=str(paths[index])) for index in (0, 1, -1)]
    assert contents == [None, "text", "text"]
