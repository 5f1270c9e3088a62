"""Compares the grader with its peers on the same submissions, and prints a Markdown table.

    python -m benchmarks.speed [one] [shares] [check] [catches] [docker] [class] [scale]

With no argument it runs all but `scale`, which grades 10,000 submissions. Run it on an idle
machine. docs/performance.md has the method and the current figures.
"""

import gc
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from pathlib import Path

import psutil

from benchmarks import contenders
from benchmarks.classes import ASSIGNMENT, RIGHT, WRONG, mixed, write_class
from benchmarks.shares import shares
from grader.assignment.load import load_assignment
from grader.engine import Grader
from grader.intake import read_submission
from grader.pool import usable_cores

GRADER = str(Path(sys.executable).with_name("grader"))
CORES = usable_cores()
PEERS = {
    "(a) pytest + Hypothesis": contenders.pytest_hypothesis,
    "(b) check50": contenders.check50,
    "(c) otter-grader": contenders.otter,
}
A, B, _ = PEERS
FLOOR = "(d) the floor"


def row(measure, figure, ratio="", target=""):
    print(f"| {measure} | {figure} | {ratio} | {target} |", flush=True)


def timed(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def full_marks(grade):
    def insist(student):
        assert grade(student), f"{student} is right, and was refused"

    return insist


def _spin(jobs):
    """What a second core is worth on this machine."""
    loop = [sys.executable, "-c", "for _ in range(300): [str(n) + 'x' for n in range(50_000)]"]
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(partial(subprocess.run, check=True), [loop] * 4))


class Benchmark:
    def __init__(self, folder):
        self.folder = folder
        os.environ["GRADER_CACHE"] = str(folder / "cache")
        self.assignment = load_assignment(ASSIGNMENT)
        self.right = write_class(folder / "right", RIGHT)
        self.made = 0

    def batch(self, source, *options, out=None):
        """Seconds for the whole command, and the main process's peak memory in MB."""
        self.made += 1
        out = out or self.folder / f"out-{self.made}"
        command = [GRADER, "batch", ASSIGNMENT, source, "--out", out, *options]
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(
            map(str, command), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
        assert process.returncode == 0, command
        return time.perf_counter() - started, peak / 2**20

    def one_more(self, *options):
        """What a further right submission adds to a batch with one worker, reports included."""
        for name, answers in (("few", RIGHT[:1]), ("many", RIGHT[:1] + 3 * RIGHT)):
            write_class(self.folder / name, answers)
        self.batch(self.folder / "few", *options)  # stores the corpus
        few, many = (self.batch(self.folder / n, "--jobs", 1, *options)[0] for n in ("few", "many"))
        return (many - few) / (3 * len(RIGHT))

    def grade(self, grader, student):
        return grader.grade(read_submission(student, self.assignment.wanted)).passed

    @cached_property
    def peers(self):
        """Mean seconds for a right submission. They take turns, so that all meet the same noise."""
        with Grader(self.assignment, "native") as grader:
            floor = contenders.Floor(self.assignment, grader.corpus)
        gc.freeze()  # as in a batch's worker
        times = {name: [] for name in (*PEERS, FLOOR)}
        for student in self.right[:1] + self.right:  # the first turn warms their caches
            for name, grade in (PEERS | {FLOOR: floor}).items():
                started = time.perf_counter()
                if grade(student):
                    times[name].append(time.perf_counter() - started)
                else:
                    row(f"Right, but refused by {name} and left out of its time", student.name)
        return {name: statistics.mean(seconds[1:]) for name, seconds in times.items()}

    def one(self):
        ours = self.one_more("--sandbox", "native")
        row("One more right submission, one worker", f"{ours * 1000:.0f} ms")
        targets = {A: "20x faster", B: "5x faster", FLOOR: "at most 2x"}
        for name, seconds in self.peers.items():
            ratio = (
                f"{ours / seconds:.1f}x its time"
                if name == FLOOR
                else f"{seconds / ours:.1f}x faster"
            )
            row(f"- against {name}", f"{seconds * 1000:.0f} ms", ratio, targets.get(name, ""))

    def shares(self):
        seconds, calls = shares(self.assignment, 2 * self.right)
        whole = sum(seconds.values())
        row(f"CPU time of a right submission, in {calls:,} calls", f"{whole * 1000:.0f} ms")
        for cause, part in seconds.items():
            row(f"- {cause}", f"{part * 1000:.0f} ms", f"{part / whole:.0%}")

    def check(self):
        def run(student):
            command = [GRADER, "check", ASSIGNMENT, student, "--sandbox", "native"]
            return subprocess.run(command, stdout=subprocess.DEVNULL).returncode == 0

        firsts = []
        for student in self.right[:5]:
            shutil.rmtree(self.folder / "cache", ignore_errors=True)
            firsts.append(timed(full_marks(run), student))
        first = statistics.mean(firsts)
        stored = statistics.mean(timed(full_marks(run), student) for student in self.right)
        for what, ours, peer, target in (
            ("stored corpus", stored, B, "at most 1.5x"),
            ("first run", first, A, "at most 2x"),
        ):
            ratio = f"{ours / self.peers[peer]:.2f}x the time of {peer[:3]}"
            row(f"`grader check`, {what}", f"{ours:.2f} s", ratio, target)

    def catches(self):
        students = write_class(self.folder / "wrong", WRONG)

        def caught(name, passes):
            row(
                f"Wrong answers caught by {name}", f"{list(passes).count(False)} of {len(students)}"
            )

        with Grader(self.assignment, "native") as grader:
            caught("us", map(partial(self.grade, grader), students))
            caught(FLOOR, map(contenders.Floor(self.assignment, grader.corpus), students))
        with ThreadPoolExecutor(CORES) as pool:
            for name, grade in (PEERS | {A: partial(PEERS[A], verdict_only=True)}).items():
                caught(name, pool.map(grade, students))

    def docker(self):
        import docker

        from sandboxes.containers.images import image_for

        ours = self.one_more("--sandbox", "docker")
        image = image_for(docker.from_env().api, self.assignment.environment)
        command = ["docker", "run", "--rm", image, "python3", "-c", "pass"]
        run = partial(subprocess.run, check=True)
        bare = statistics.mean(timed(run, command) for _ in range(20))
        ratio = f"{ours / bare:.2f}x a bare `docker run` ({bare * 1000:.0f} ms)"
        row("Docker, one more right submission", f"{ours * 1000:.0f} ms", ratio, "at most 1.5x")

    @cached_property
    def thousand(self):
        write_class(self.folder / "1000", mixed(1000))
        Grader(self.assignment)  # stores the corpus
        return self.batch(self.folder / "1000", "--sandbox", "native", out=self.folder / "kept")[0]

    def class_(self):
        sample = write_class(self.folder / "sample", mixed(30))
        with ThreadPoolExecutor(CORES) as pool:
            peer = timed(lambda: list(pool.map(PEERS[A], sample))) / len(sample) * 1000
        ratio = f"{peer / self.thousand:.1f}x faster than (a) ({peer:.0f} s, from 30 of them)"
        row(f"A class of 1,000 on {CORES} cores", f"{self.thousand:.0f} s", ratio, "20x faster")
        again = self.batch(self.folder / "1000", "--sandbox", "native", out=self.folder / "kept")[0]
        row("Its rerun", f"{again:.1f} s", f"{self.thousand / again:.0f}x faster", "10x faster")
        write_class(self.folder / "200", mixed(200))
        one, two = (self.batch(self.folder / "200", "--jobs", jobs)[0] for jobs in (1, 2))
        row("Two workers, on 200", f"{two:.0f} s", f"{one / two:.2f}x faster than one", "1.7x")
        one, two = (timed(_spin, jobs) for jobs in (1, 2))
        row("- a bare Python loop, to compare", "", f"{one / two:.2f}x faster in two processes")

    def scale(self):
        write_class(self.folder / "10000", mixed(10_000))
        thousand = self.thousand
        seconds, peak = self.batch(self.folder / "10000", "--sandbox", "native")
        ratio = f"{seconds / thousand:.1f}x the time of 1,000"
        row("A class of 10,000", f"{seconds:.0f} s", ratio, "at most 11x")
        row("- peak memory of the main process", f"{peak:.0f} MB", "", "under 500 MB")


def main(sections):
    print(f"{CORES} cores, Python {sys.version.split()[0]}, load {os.getloadavg()[0]:.1f}\n")
    print("| Measure | Figure | Ratio | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="bench-") as folder:
        benchmark = Benchmark(Path(folder))
        for section in sections or ("one", "shares", "check", "catches", "docker", "class"):
            getattr(benchmark, section.replace("class", "class_"))()


if __name__ == "__main__":
    main(sys.argv[1:])
