"""A deadline's burst of uploads against compose.yaml, while parts of it are killed.

    python -m benchmarks.service.burst [--submissions 500] [--rate 10] [--no-faults]

Uploads start on a fixed schedule, whether or not earlier ones have been answered, and each is timed
from when it was due. They go only to the stack that this starts, on loopback.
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

from benchmarks.service.stack import ROOT, Stack, docker, until

_TRIES = 240


@dataclass(frozen=True)
class Upload:
    id: str
    answer: int
    due: float
    answered: float
    tries: int


class Burst:
    """`answers` are handed in by turns, each time by another student, to the assignment `hw`."""

    def __init__(self, stack: Stack, answers: list[tuple[str, bytes]], **registration: Any) -> None:
        self._stack, self._answers = stack, answers
        self._http = httpx.Client(
            base_url=stack.url,
            headers={"Authorization": f"Bearer {stack.token}"},
            timeout=120,
            limits=httpx.Limits(max_connections=None, max_keepalive_connections=0),
            verify=ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
            trust_env=False,
        )
        self._outages: list[tuple[float, float]] = []
        until(stack.is_healthy, 300)
        self.ask("PUT", "/assignments/hw", **registration)
        # So that an upload which is wrongly taken for a second one would be refused.
        self.ask("PUT", "/assignments/hw/rules", json={"attempts": 1})

    def ask(self, method: str, path: str, **options: Any) -> Any:
        return self._http.request(method, f"/api/v1{path}", **options).raise_for_status().json()

    def run(self, count: int, rate: float, faults: bool) -> dict[str, Any]:
        roster = "\n".join(["id", *(f"student-{number}" for number in range(count))]).encode()
        tokens = [user["token"] for user in self.ask("POST", "/roster", files={"file": roster})]
        load, began, uploads = os.getloadavg()[0], time.monotonic(), []
        with ThreadPoolExecutor(count + 1) as pool:
            mischief = pool.submit(self._break_things, began, count / rate) if faults else None
            for number, token in enumerate(tokens):
                time.sleep(max(0, (due := began + number / rate) - time.monotonic()))
                uploads.append(pool.submit(self._upload, token, number, due))
        if mischief:
            mischief.result()
        loads = [round(figure, 1) for figure in (load, os.getloadavg()[0])]
        done = [upload.result() for upload in uploads]
        print("All accepted; now grading.", self._latency(done), loads, file=sys.stderr)
        until(lambda: self._is_up() and self._is_idle(), 120 + 3 * count)
        seconds = round(time.monotonic() - began, 1)
        timing = {"all_graded_after_s": seconds, "load_before_and_after_uploads": loads}
        return self._audit(done) | self._latency(done) | timing

    def _upload(self, token: str, number: int, due: float) -> Upload:
        """Repeated under one key until it is accepted, as `grader submit` does."""
        answer, path = number % len(self._answers), "/api/v1/assignments/hw/submissions"
        headers = {"Authorization": f"Bearer {token}", "Idempotency-Key": "only"}
        for tries in range(1, _TRIES):
            try:
                reply = self._http.post(
                    path, files={"file": self._answers[answer]}, headers=headers
                )
                if reply.status_code != 503:
                    id = reply.raise_for_status().json()["id"]
                    return Upload(id, answer, due, time.monotonic(), tries)
            except httpx.TransportError:
                pass
            time.sleep(1)
        raise TimeoutError("An upload was never accepted.")

    def _break_things(self, began: float, length: float) -> None:
        """Each is ended with SIGKILL, and started again."""
        victims = self._stack.workers[0], self._stack.web, self._stack.db
        for share, victim in zip((0.25, 0.45, 0.75), victims, strict=True):
            time.sleep(max(0, began + share * length - time.monotonic()))
            killed = time.monotonic()
            docker("kill", victim)
            docker("start", victim)
            if victim not in self._stack.workers:
                until(self._is_up, 180)
                # Uploads that had to wait all come again within a second.
                self._outages.append((killed, time.monotonic() + 2))

    def _is_up(self) -> bool:
        try:
            return self._http.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def _is_idle(self) -> bool:
        return "\ngrader_oldest_wait_seconds 0.0\n" in self._http.get("/metrics").text

    def _audit(self, uploads: list[Upload]) -> dict[str, Any]:
        rows = self._stack.query(
            "SELECT s.public_id, g.status, s.score, g.starts FROM submissions s "
            "LEFT JOIN gradings g ON g.submission_id = s.id"
        )
        scores = {row[0]: row[2] for row in rows}
        by_answer = {(upload.answer, scores.get(upload.id)) for upload in uploads}
        return {
            "accepted": len(uploads),
            "exactly_one_result_each": Counter(u.id for u in uploads)
            == Counter(r[0] for r in rows),
            "same_answer_same_score": len(by_answer) == len({u.answer for u in uploads}),
            "statuses": dict(Counter(row[1] for row in rows)),
            "gradings_begun_again": sum(row[3] != "1" for row in rows),
            "uploads_repeated": sum(upload.tries > 1 for upload in uploads),
        }

    def _latency(self, uploads: list[Upload]) -> dict[str, Any]:
        times = [
            1000 * (upload.answered - upload.due)
            for upload in uploads
            if not any(upload.answered > start and upload.due < end for start, end in self._outages)
        ]
        cuts = statistics.quantiles(times, n=100, method="inclusive") if len(times) > 1 else []
        return {
            "outages_s": [round(end - start, 1) for start, end in self._outages],
            "timed_outside_outages": len(times),
            **{f"accept_p{p}_ms": round(cuts[p - 1]) for p in (50, 95, 99) if cuts},
        }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--submissions", type=int, default=500)
    parser.add_argument("--rate", type=float, default=10, help="uploads a second")
    parser.add_argument("--faults", action=argparse.BooleanOptionalAction, default=True)
    options = parser.parse_args()
    known = ROOT / "test_suites" / "huffman_tuples" / "answers"
    files = [*sorted(known.glob("right/*.py"))[:10], *sorted(known.glob("wrong/*.py"))[:10]]
    with Stack() as stack:
        answers = [("huffman.py", file.read_bytes()) for file in files]
        burst = Burst(stack, answers, data={"built_in": "huffman-tuples"})
        figures = burst.run(options.submissions, options.rate, options.faults)
    print(json.dumps(figures, indent=2))
    sound = figures["exactly_one_result_each"] and figures["same_answer_same_score"]
    return 0 if sound and set(figures["statuses"]) == {"graded"} else 1


if __name__ == "__main__":
    sys.exit(main())
