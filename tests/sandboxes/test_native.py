"""The native sandbox's own processes and folders: what happens when they are killed or left."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

from sandboxes.client import call_request
from sandboxes.interface import Limits, SandboxError
from tests.sandboxes.guests import eventually, linux_only, open_box

pytestmark = linux_only
GRADER = """
from tests.sandboxes.guests import *
with open_box(None, "native", Limits(processes=2)) as box, box.guest() as guest:
    source = "result = os.getppid(), os.getpid(), os.fork() or time.sleep(60) or os._exit(0)"
    print(*guest.value(source), flush=True)
    guest.ask("time.sleep(2)")
    input()
"""


@pytest.fixture
def box(request, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with open_box(request, "native") as box:
        yield box
    assert not list(tmp_path.iterdir())


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_guest_has_no_privileges(box):
    with box.guest() as guest:
        status = Path(f"/proc/{guest.value('result = os.getpid()')}/status").read_text()
    assert {"CapPrm:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2"} < {*status.splitlines()}


def test_nothing_outlives_a_killed_grader(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", GRADER],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        cwd=Path(__file__).parents[2],
    ) as grader:
        zygote, guest, child = map(int, grader.stdout.readline().split())
        assert list(tmp_path.iterdir())
        grader.kill()
    eventually(lambda: gone(zygote) and gone(guest) and gone(child))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_guest_killed_from_outside_is_our_fault(box, number):
    with box.guest() as guest:
        os.kill(guest.value("result = os.getpid()"), number)
        with pytest.raises(SandboxError, match=f"from outside by {number.name}"):
            guest.ask("time.sleep(1)")


def test_a_dead_zygote_is_our_fault_and_is_replaced(box):
    with box.guest() as guest:
        zygote, pid = guest.value("result = os.getppid(), os.getpid()")
        os.kill(zygote, signal.SIGKILL)
        eventually(lambda: gone(pid))
        with pytest.raises(SandboxError, match="ended from outside"):
            guest.ask("pass")
    with box.guest() as guest:
        assert guest.value("result = os.getppid()") != zygote


def test_a_folder_too_deep_for_a_path_is_removed(box):
    with box.guest() as guest:
        folder = guest.value("result = os.getcwd()")
        assert guest.stop("for _ in range(3000): os.mkdir('deep'); os.chdir('deep')") == "disk"
    assert not Path(folder).exists()


def test_abandoned_folders_are_swept_and_those_in_use_are_not(request, box, tmp_path):
    (in_use,) = tmp_path.iterdir()
    abandoned = tmp_path / "grader-sandbox-abandoned"
    (abandoned / "scratch").mkdir(parents=True)
    for folder in (in_use, abandoned):
        os.utime(folder, (1, 1))
    with open_box(request, "native"):
        assert (in_use.exists(), abandoned.exists()) == (True, False)


def test_guests_leave_no_descriptors_open(box):
    before = psutil.Process().num_fds()
    for source in ("pass", "os.abort()"):
        with box.guest(capture=True) as guest:
            guest.ask(source)
    assert psutil.Process().num_fds() <= before


@pytest.mark.parametrize("secret", [False, True])
def test_a_secret_among_pythons_own_files_is_closed(request, secret):
    import wsgiref.util

    secrets = (str(Path(wsgiref.__file__).parent),) * secret
    with open_box(request, "native", secrets=secrets) as box, box.guest() as guest:
        assert (
            bool(guest.attempt("result = open(path).read()", path=wsgiref.util.__file__)) != secret
        )


def test_waiting_for_a_stalled_graders_requests_costs_nothing(request, monkeypatch):
    from sandboxes.linux import confined_process

    receive = confined_process.ConfinedProcess.receive

    def stalling(guest, timeout):
        data = receive(guest, timeout)
        time.sleep(0.11)
        return data

    requests = [call_request("run", ["result = len(text)", {"text": "x" * 5000}])] * 300
    with open_box(request, "native", Limits(total_seconds=0.6)) as box, box.guest() as guest:
        monkeypatch.setattr(confined_process.ConfinedProcess, "receive", stalling)
        lines, stop, _ = guest.process.ask(requests, [2] * len(requests))
    assert (len(lines), stop) == (300, None)
