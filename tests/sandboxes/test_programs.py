"""With `processes` above one, a guest runs other programs, and its limits cover them all."""

import psutil
import pytest

from sandboxes.interface import Limits, SandboxError
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import SANDBOXES, linux_only, open_box

pytestmark = linux_only
LIMITS = Limits(processes=8, memory_mb=256, blocked_seconds=1)
RUN = """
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


@pytest.fixture(scope="module", params=SANDBOXES)
def box(request):
    with open_box(request, request.param, LIMITS) as box:
        yield box


@pytest.fixture
def guest(box):
    with box.guest() as guest:
        yield guest


def python(source):
    return {"files": {"program.py": source}, "commands": [["python", "program.py"]]}


def test_python_runs_a_program(guest):
    assert guest.value(RUN, **python("import heapq; print('é')")) == (0, "é\n")


def test_a_program_finds_the_allowed_packages_alone(request):
    with open_box(request, "native", LIMITS, packages=("bitarray",)) as box, box.guest() as guest:
        assert guest.value(RUN, **python("import bitarray")) == (0, "")
        assert "ModuleNotFoundError" in guest.value(RUN, **python("import reference"))[1]


def test_a_program_is_confined_too(guest, tmp_path):
    (tmp_path / "secret").write_text("secret")
    code, said = guest.value(RUN, **python(f"open({str(tmp_path / 'secret')!r})"))
    assert code == 1
    assert "PermissionError" in said or "FileNotFoundError" in said


def test_a_program_can_be_killed_but_the_guests_parent_cannot_be_reached(guest):
    source = """
        import subprocess
        child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(60)'])
        child.kill()
        result = child.wait()
    """
    assert guest.value(source) == -9
    assert guest.attempt("os.kill(os.getppid(), 0); result = True") is None


@pytest.mark.parametrize(
    ("source", "stop"),
    [
        ("while True: pass", "time"),
        ("import time; time.sleep(60)", "blocked"),
        (
            "import os, time; os.fork(); os.fork(); hog = b'x' * (90 << 20); time.sleep(0.9)",
            "memory",
        ),
        ("import os, time\nfor _ in range(5): os.fork()\ntime.sleep(0.9)", "processes"),
    ],
)
def test_limits_cover_descendants(guest, source, stop):
    assert guest.stop(RUN, seconds=0.3 if stop == "time" else 20, **python(source)) == stop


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
    assert guest.stop(source, seconds=0.3) == "time"


def test_a_guest_that_dies_is_noticed_though_its_child_holds_the_channel(guest):
    assert guest.stop("os.fork() and os._exit(3); time.sleep(30); os._exit(0)") == "exit"


def test_no_process_is_left_behind(box):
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
    with box.guest() as first, box.guest() as second:
        orphan = first.value(daemon)
        exists = f"result = os.path.exists('/proc/{orphan}')"
        assert second.value(exists)
        first.process.close()
        assert not second.value(exists)
    assert box.name == "docker" or not psutil.pid_exists(orphan)


def test_native_offers_no_other_image(request):
    with (
        pytest.raises(SandboxError, match="needs the c image"),
        open_box(request, "native", image="c"),
    ):
        pass


HELLO_C = '#include <stdio.h>\nint main(void) { puts("hello"); }'
HELLO_JAVA = """public class Hello {
    public static void main(String[] args) throws Exception {
        byte[] room = new byte[100 << 20];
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
    with open_box(request, "auto", limits, image=image) as box, box.guest() as guest:
        assert guest.value(RUN, files=files, commands=commands) == (0, "hello\n")
