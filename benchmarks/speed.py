"""Compare the grader with other graders on the same submissions, and print a Markdown table.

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

from benchmarks import other_graders
from benchmarks.classes import ASSIGNMENT, RIGHT, WRONG, mixed_answers, write_class
from benchmarks.cpu_breakdown import measure_cpu_breakdown
from grader.assignment.load import load_assignment
from grader.core.processes import usable_cores
from grader.engine.grading import Grader
from grader.intake.read import read_submission

GRADER = str(Path(sys.executable).with_name("grader"))
CORES = usable_cores()
PEERS = {
    "(a) pytest + Hypothesis": other_graders.pytest_hypothesis,
    "(b) check50": other_graders.check50,
    "(c) otter-grader": other_graders.otter,
}
A, B, _ = PEERS
BASELINE = "(d) the in-process baseline"
ROUNDS = 4


def print_row(measure, figure, ratio="", target=""):
    print(f"| {measure} | {figure} | {ratio} | {target} |", flush=True)


def time_call(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def time_in_turns(graders, students):
    """Return each grader's mean seconds. They take turns, so that noise affects them equally."""
    times = {name: [] for name in graders}
    for student in students:
        for name, grade in graders.items():
            started = time.perf_counter()
            assert grade(student), f"{student} is right, and {name} refused it"
            times[name].append(time.perf_counter() - started)
    return {name: statistics.mean(seconds) for name, seconds in times.items()}


def time_one_and_two_jobs(work):
    """Return the mean seconds with one job and with two. The order cancels a drift in speed."""
    first, second, third, fourth = (time_call(work, jobs) for jobs in (1, 2, 2, 1))
    return (first + fourth) / 2, (second + third) / 2


def _run_busy_loops(jobs):
    """Run plain Python loops, to show how much a second core can help on this machine."""
    loop = [sys.executable, "-c", "for _ in range(300): [str(n) + 'x' for n in range(50_000)]"]
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(partial(subprocess.run, check=True), [loop] * 4))


class Benchmark:
    def __init__(self, folder):
        self.folder = folder
        os.environ["GRADER_CACHE"] = str(folder / "cache")
        self.assignment = load_assignment(ASSIGNMENT)
        self.right = write_class(folder / "right", RIGHT)
        self.batch_count = 0

    def batch(self, source, *options, out=None):
        """Run `grader batch`, and return its seconds and its main process's peak memory in MB."""
        self.batch_count += 1
        out = out or self.folder / f"out-{self.batch_count}"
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
        """Return the seconds that one more correct submission adds to a batch with one worker."""
        for name, answers in (("few", RIGHT[:1]), ("many", RIGHT[:1] + RIGHT)):
            write_class(self.folder / name, answers)
        self.batch(self.folder / "few", *options)  # stores the corpus
        few, many = (self.batch(self.folder / n, "--jobs", 1, *options)[0] for n in ("few", "many"))
        return (many - few) / len(RIGHT)

    def grade(self, grader, student):
        return grader.grade(read_submission(student, self.assignment.required_files)).passed

    def one(self):
        with Grader(self.assignment, "native") as grader:
            baseline = other_graders.InProcessBaseline(self.assignment, grader.corpus)
        gc.freeze()  # as in a batch's worker
        gc.set_threshold(50_000)
        peers = PEERS | {BASELINE: baseline}
        time_in_turns(peers, self.right[:1])  # warms their caches
        ours, rounds = [], []
        for start in range(ROUNDS):
            ours.append(self.one_more("--sandbox", "native"))
            rounds.append(time_in_turns(peers, self.right[start::ROUNDS]))
        mean = statistics.mean(ours)
        spread = f"{min(ours) * 1000:.0f} to {max(ours) * 1000:.0f}"
        print_row("One more right submission, one worker", f"{mean * 1000:.0f} ms ({spread})")
        targets = {A: "20x faster", B: "5x faster", BASELINE: "at most 2x"}
        for name in peers:
            seconds = statistics.mean(times[name] for times in rounds)
            ratio = f"{seconds / mean:.1f}x faster"
            if name == BASELINE:
                ratio = f"{mean / seconds:.1f}x its time"
            print_row(f"- against {name}", f"{seconds * 1000:.0f} ms", ratio, targets.get(name, ""))

    def shares(self):
        seconds, calls = measure_cpu_breakdown(self.assignment, 2 * self.right)
        whole = sum(seconds.values())
        print_row(f"CPU time of a right submission, in {calls:,} calls", f"{whole * 1000:.0f} ms")
        for cause, part in seconds.items():
            print_row(f"- {cause}", f"{part * 1000:.0f} ms", f"{part / whole:.0%}")

    def check(self):
        def run(student):
            command = [GRADER, "check", ASSIGNMENT, student, "--sandbox", "native"]
            return subprocess.run(command, stdout=subprocess.DEVNULL).returncode == 0

        def first_run(student):
            shutil.rmtree(self.folder / "cache", ignore_errors=True)
            return run(student)

        time_in_turns({A: PEERS[A], B: PEERS[B]}, self.right[:1])  # warms their caches
        for what, ours, peer, students, target in (
            ("first run", first_run, A, self.right[::4], "at most 2x"),
            ("stored corpus", run, B, self.right, "at most 1.5x"),
        ):
            times = time_in_turns({"us": ours, peer: PEERS[peer]}, students)
            ratio = f"{times['us'] / times[peer]:.2f}x the time of {peer[:3]} ({times[peer]:.2f} s)"
            print_row(f"`grader check`, {what}", f"{times['us']:.2f} s", ratio, target)
        imports = [
            sys.executable,
            "-c",
            "import grader.cli.app, grader.engine.grading, os; os._exit(0)",
        ]
        seconds = statistics.mean(time_call(subprocess.run, imports) for _ in range(10))
        print_row("- starting Python and importing", f"{seconds:.2f} s")

    def catches(self):
        students = write_class(self.folder / "wrong", WRONG)

        def caught(name, passes):
            print_row(
                f"Wrong answers caught by {name}", f"{list(passes).count(False)} of {len(students)}"
            )

        with Grader(self.assignment, "native") as grader:
            caught("us", map(partial(self.grade, grader), students))
            caught(
                BASELINE,
                map(other_graders.InProcessBaseline(self.assignment, grader.corpus), students),
            )
        with ThreadPoolExecutor(CORES) as pool:
            for name, grade in (PEERS | {A: partial(PEERS[A], verdict_only=True)}).items():
                caught(name, pool.map(grade, students))

    def docker(self):
        import docker

        from sandboxes.containers.images import image_for

        image = image_for(docker.from_env().api, self.assignment.environment)
        command = ["docker", "run", "--rm", image, "python3", "-c", "pass"]
        run = partial(subprocess.run, check=True)
        rounds = [
            (
                self.one_more("--sandbox", "docker"),
                sum(time_call(run, command) for _ in range(5)) / 5,
            )
            for _ in range(ROUNDS)
        ]
        ours, bare = map(statistics.mean, zip(*rounds, strict=True))
        ratio = f"{ours / bare:.2f}x a bare `docker run` ({bare * 1000:.0f} ms)"
        print_row(
            "Docker, one more right submission", f"{ours * 1000:.0f} ms", ratio, "at most 1.5x"
        )

    @cached_property
    def seconds_for_thousand(self):
        write_class(self.folder / "1000", mixed_answers(1000))
        Grader(self.assignment)  # stores the corpus
        return self.batch(self.folder / "1000", "--sandbox", "native", out=self.folder / "kept")[0]

    def class_(self):
        sample = write_class(self.folder / "sample", mixed_answers(30))
        with ThreadPoolExecutor(CORES) as pool:
            peer = time_call(lambda: list(pool.map(PEERS[A], sample))) / len(sample) * 1000
        ours = self.seconds_for_thousand
        ratio = f"{peer / ours:.1f}x faster than (a) ({peer:.0f} s, from 30 of them)"
        print_row(f"A class of 1,000 on {CORES} cores", f"{ours:.0f} s", ratio, "20x faster")
        again = self.batch(self.folder / "1000", "--sandbox", "native", out=self.folder / "kept")[0]
        print_row("Its rerun", f"{again:.1f} s", f"{ours / again:.0f}x faster", "10x faster")
        write_class(self.folder / "100", mixed_answers(100))
        one, two = time_one_and_two_jobs(
            lambda jobs: self.batch(self.folder / "100", "--jobs", jobs)
        )
        print_row(
            "Two workers, on 100", f"{two:.0f} s", f"{one / two:.2f}x faster than one", "1.7x"
        )
        one, two = time_one_and_two_jobs(_run_busy_loops)
        print_row(
            "- a bare Python loop, to compare", "", f"{one / two:.2f}x faster in two processes"
        )

    def scale(self):
        write_class(self.folder / "10000", mixed_answers(10_000))
        thousand = self.seconds_for_thousand
        seconds, peak = self.batch(self.folder / "10000", "--sandbox", "native")
        ratio = f"{seconds / thousand:.1f}x the time of 1,000"
        print_row("A class of 10,000", f"{seconds:.0f} s", ratio, "at most 11x")
        print_row("- peak memory of the main process", f"{peak:.0f} MB", "", "under 500 MB")


def main(sections):
    print(f"{CORES} cores, Python {sys.version.split()[0]}, load {os.getloadavg()[0]:.1f}\n")
    print("| Measure | Figure | Ratio | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="bench-") as folder:
        benchmark = Benchmark(Path(folder))
        for section in sections or ("one", "shares", "check", "catches", "docker", "class"):
            getattr(benchmark, section.replace("class", "class_"))()


if __name__ == "__main__":
    main(sys.argv[1:])
