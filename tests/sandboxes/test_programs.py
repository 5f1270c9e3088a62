"""With `processes` above 1, a guest can run other programs, and its limits cover them all."""

import psutil
import pytest

from sandboxes.interface import Limits, SandboxError
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import CONFINED_SANDBOXES, linux_only, open_session

pytestmark = linux_only
LIMITS = Limits(processes=8, memory_mb=256, blocked_seconds=1)
RUN_COMMANDS = """
import subprocess
for name, text in files.items():
    with open(name, 'w') as file:
        file.write(text)
for command in commands:
    command = [sys.executable if word == 'python' else word for word in command]
    done = subprocess.run(command, capture_output=True, text=True)
    result = done.returncode, done.stdout + done.stderr
    if done.returncode:
        break
"""


@pytest.fixture(scope="module", params=CONFINED_SANDBOXES)
def session(request):
    with open_session(request, request.param, LIMITS) as session:
        yield session


@pytest.fixture
def guest(session):
    with session.start_guest() as guest:
        yield guest


def python_program(source):
    """Return the variables that make RUN_COMMANDS run a Python program."""
    return {"files": {"program.py": source}, "commands": [["python", "program.py"]]}


def test_a_guest_can_run_a_python_program(guest):
    assert guest.run(RUN_COMMANDS, **python_program("import heapq; print('é')")) == (0, "é\n")


def test_a_program_finds_only_the_allowed_packages(request):
    with (
        open_session(request, "native", LIMITS, packages=("bitarray",)) as session,
        session.start_guest() as guest,
    ):
        assert guest.run(RUN_COMMANDS, **python_program("import bitarray")) == (0, "")
        _, output = guest.run(RUN_COMMANDS, **python_program("import reference"))
    assert "ModuleNotFoundError" in output


def test_a_program_is_confined_too(guest, tmp_path):
    (tmp_path / "secret").write_text("secret")
    code, output = guest.run(RUN_COMMANDS, **python_program(f"open({str(tmp_path / 'secret')!r})"))
    assert code == 1
    assert "PermissionError" in output or "FileNotFoundError" in output


def test_a_guest_can_signal_its_child_but_not_its_parent(guest):
    source = """
        import subprocess
        child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(60)'])
        child.kill()
        result = child.wait()
    """
    assert guest.run(source) == -9
    assert guest.try_run("os.kill(os.getppid(), 0); result = True") is None


@pytest.mark.parametrize(
    ("source", "stop"),
    [
        ("while True: pass", "time"),
        ("import time; time.sleep(60)", "blocked"),
        (
            "import os, time; os.fork(); os.fork(); data = b'x' * (90 << 20); time.sleep(0.9)",
            "memory",
        ),
        ("import os, time\nfor _ in range(5): os.fork()\ntime.sleep(0.9)", "processes"),
    ],
)
def test_limits_cover_descendants(guest, source, stop):
    seconds = 0.3 if stop == "time" else 20
    assert guest.run_until_stop(RUN_COMMANDS, seconds, **python_program(source)) == stop


def test_time_is_counted_for_children_that_nobody_waits_for(guest):
    source = """
        import signal
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        for _ in range(300):
            if not os.fork():
                while time.process_time() < 0.03: pass
                os._exit(0)
            try: os.wait()
            except ChildProcessError: pass
    """
    assert guest.run_until_stop(source, seconds=0.3) == "time"


def test_a_guests_exit_is_noticed_while_its_child_keeps_the_channel_open(guest):
    assert guest.run_until_stop("os.fork() and os._exit(3); time.sleep(30); os._exit(0)") == "exit"


def test_no_process_is_left_behind(session):
    daemon = """
        read, write = os.pipe()
        if not os.fork():
            for escape in (os.setsid, os.setpgrp):
                try: escape()
                except OSError: pass
            if not os.fork():
                os.write(write, b'%d' % os.getpid())
                time.sleep(30)
            os._exit(0)
        result = int(os.read(read, 20))
    """
    with session.start_guest() as first, session.start_guest() as second:
        orphan = first.run(daemon)
        exists = f"result = os.path.exists('/proc/{orphan}')"
        assert second.run(exists)
        first.process.close()
        assert not second.run(exists)
    assert session.sandbox_name == "docker" or not psutil.pid_exists(orphan)


def test_the_native_sandbox_refuses_other_images(request):
    with (
        pytest.raises(SandboxError, match="needs the c image"),
        open_session(request, "native", image="c"),
    ):
        pass


HELLO_C = '#include <stdio.h>\nint main(void) { puts("hello"); }'
HELLO_JAVA = """public class Hello {
    public static void main(String[] args) throws Exception {
        byte[] large = new byte[100 << 20];
        java.nio.file.Path path = java.nio.file.Files.createTempFile("a", "b");
        java.nio.file.Files.writeString(path, "hello");
        System.out.println(java.nio.file.Files.readString(path));
    }
}"""


@pytest.mark.usefixtures("docker_engine")
@pytest.mark.parametrize(
    ("image", "files", "commands"),
    [
        ("c", {"hello.c": HELLO_C}, [["sh", "-c", "gcc -O2 -o hello *.c -lm | cat"], ["./hello"]]),
        ("java", {"Hello.java": HELLO_JAVA}, [["javac", "Hello.java"], ["java", "Hello"]]),
    ],
    ids=["c", "java"],
)
def test_compiled_languages_build_and_run(request, image, files, commands):
    limits = Limits(processes=8)
    with (
        open_session(request, "auto", limits, image=image) as session,
        session.start_guest() as guest,
    ):
        assert guest.run(RUN_COMMANDS, files=files, commands=commands) == (0, "hello\n")
