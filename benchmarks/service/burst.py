"""Send a burst of uploads to compose.yaml, as at a deadline, while its containers are killed.

    python -m benchmarks.service.burst [--submissions 500] [--rate 10] [--no-faults]

Uploads start on a fixed schedule, even if earlier ones have not been answered. Each is timed from
its scheduled start. They go only to the stack that this program starts, on loopback.
"""

import argparse
import json
import os
import ssl
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import httpx

from benchmarks.service.stack import ROOT, ComposeStack, docker, wait_until

_MAX_TRIES = 240


@dataclass(frozen=True)
class Upload:
    """An upload that the service has accepted."""

    id: str
    answer_index: int
    scheduled_at: float
    accepted_at: float
    tries: int


class Burst:
    """Submits `answers` in rotation to the assignment `hw`, each time as a different student.

    `registration` holds the arguments of the request that registers the assignment.
    """

    def __init__(
        self, stack: ComposeStack, answers: list[tuple[str, bytes]], **registration: Any
    ) -> None:
        self._stack = stack
        self._answers = answers
        self._http = httpx.Client(
            base_url=stack.url,
            headers={"Authorization": f"Bearer {stack.token}"},
            timeout=120,
            limits=httpx.Limits(max_connections=None, max_keepalive_connections=0),
            verify=ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
            trust_env=False,
        )
        self._outages: list[tuple[float, float]] = []
        stack.wait_until_healthy(300)
        self._call_api("PUT", "/assignments/hw", **registration)
        # With one attempt, a repeated upload is refused if the service mistakes it for a new one.
        self._call_api("PUT", "/assignments/hw/rules", json={"attempts": 1})

    def run(self, count: int, rate: float, kill_containers: bool) -> dict[str, Any]:
        """Send `count` uploads at `rate` per second, wait for the grades, and return figures."""
        roster = "\n".join(["id", *(f"student-{number}" for number in range(count))]).encode()
        students = self._call_api("POST", "/roster", files={"file": roster})
        load_before = os.getloadavg()[0]
        started_at = time.monotonic()
        futures = []
        with ThreadPoolExecutor(count + 1) as pool:
            killer = None
            if kill_containers:
                killer = pool.submit(self._kill_and_restart, started_at, count / rate)
            for number, student in enumerate(students):
                scheduled_at = started_at + number / rate
                time.sleep(max(0, scheduled_at - time.monotonic()))
                futures.append(pool.submit(self._upload, student["token"], number, scheduled_at))
        if killer:
            killer.result()
        loads = [round(load_before, 1), round(os.getloadavg()[0], 1)]
        uploads = [future.result() for future in futures]
        latency = self._measure_latency(uploads)
        print("All uploads are accepted. Waiting for the grades.", latency, loads, file=sys.stderr)
        wait_until(lambda: self._is_up() and self._is_idle(), 120 + 3 * count)
        seconds = round(time.monotonic() - started_at, 1)
        timing = {"all_graded_after_s": seconds, "load_before_and_after_uploads": loads}
        return self._check_results(uploads) | latency | timing

    def _call_api(self, method: str, path: str, **options: Any) -> Any:
        return self._http.request(method, f"/api/v1{path}", **options).raise_for_status().json()

    def _upload(self, token: str, number: int, scheduled_at: float) -> Upload:
        """Repeat an upload with one idempotency key until it is accepted, like `grader submit`."""
        answer_index = number % len(self._answers)
        for tries in range(1, _MAX_TRIES + 1):
            try:
                response = self._http.post(
                    "/api/v1/assignments/hw/submissions",
                    files={"file": self._answers[answer_index]},
                    headers={"Authorization": f"Bearer {token}", "Idempotency-Key": "only"},
                )
                if response.status_code != 503:
                    id = response.raise_for_status().json()["id"]
                    return Upload(id, answer_index, scheduled_at, time.monotonic(), tries)
            except httpx.TransportError:
                pass
            time.sleep(1)
        raise TimeoutError("An upload was never accepted.")

    def _kill_and_restart(self, started_at: float, burst_seconds: float) -> None:
        """Send SIGKILL to a worker, the web server and the database in turn, and restart each."""
        stack = self._stack
        for fraction, container in [(0.25, stack.workers[0]), (0.45, stack.web), (0.75, stack.db)]:
            time.sleep(max(0, started_at + fraction * burst_seconds - time.monotonic()))
            killed_at = time.monotonic()
            docker("kill", container)
            docker("start", container)
            if container not in stack.workers:
                wait_until(self._is_up, 180)
                # The outage includes the next two seconds, when the waiting uploads all arrive.
                self._outages.append((killed_at, time.monotonic() + 2))

    def _is_up(self) -> bool:
        try:
            return self._http.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def _is_idle(self) -> bool:
        return "\ngrader_oldest_wait_seconds 0.0\n" in self._http.get("/metrics").text

    def _check_results(self, uploads: list[Upload]) -> dict[str, Any]:
        """Compare the accepted uploads with the gradings in the database."""
        rows = self._stack.query(
            "SELECT s.public_id, g.status, s.score, g.starts FROM submissions s "
            "LEFT JOIN gradings g ON g.submission_id = s.id"
        )
        ids, statuses, scores, starts = zip(*rows, strict=True)
        score_by_id = dict(zip(ids, scores, strict=True))
        answers = {upload.answer_index for upload in uploads}
        answer_scores = {(upload.answer_index, score_by_id.get(upload.id)) for upload in uploads}
        return {
            "accepted": len(uploads),
            "exactly_one_result_each": sorted(upload.id for upload in uploads) == sorted(ids),
            "same_answer_same_score": len(answer_scores) == len(answers),
            "statuses": dict(Counter(statuses)),
            "gradings_restarted": sum(count != "1" for count in starts),
            "uploads_repeated": sum(upload.tries > 1 for upload in uploads),
        }

    def _measure_latency(self, uploads: list[Upload]) -> dict[str, Any]:
        milliseconds = [
            1000 * (upload.accepted_at - upload.scheduled_at)
            for upload in uploads
            if not self._overlaps_outage(upload)
        ]
        figures: dict[str, Any] = {
            "outages_s": [round(end - start, 1) for start, end in self._outages],
            "timed_outside_outages": len(milliseconds),
        }
        if len(milliseconds) > 1:
            percentiles = statistics.quantiles(milliseconds, n=100, method="inclusive")
            for rank in (50, 95, 99):
                figures[f"accept_p{rank}_ms"] = round(percentiles[rank - 1])
        return figures

    def _overlaps_outage(self, upload: Upload) -> bool:
        return any(
            upload.accepted_at > start and upload.scheduled_at < end for start, end in self._outages
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--submissions", type=int, default=500, help="the number of uploads")
    parser.add_argument("--rate", type=float, default=10, help="uploads per second")
    parser.add_argument(
        "--faults",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="kill and restart containers during the burst",
    )
    options = parser.parse_args()
    known = ROOT / "test_suites" / "huffman_tuples" / "answers"
    files = [*sorted(known.glob("right/*.py"))[:10], *sorted(known.glob("wrong/*.py"))[:10]]
    with ComposeStack() as stack:
        answers = [("huffman.py", file.read_bytes()) for file in files]
        burst = Burst(stack, answers, data={"built_in": "huffman-tuples"})
        figures = burst.run(options.submissions, options.rate, kill_containers=options.faults)
    print(json.dumps(figures, indent=2))
    is_consistent = figures["exactly_one_result_each"] and figures["same_answer_same_score"]
    return 0 if is_consistent and set(figures["statuses"]) == {"graded"} else 1


if __name__ == "__main__":
    sys.exit(main())
