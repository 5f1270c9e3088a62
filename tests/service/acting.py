"""Users of the API, and the work that they hand in."""

import secrets
import ssl
from pathlib import Path

import httpx

from grader.core.archive import make_zip
from tests.service.running import until

DOUBLING = Path(__file__).parent / "samples" / "doubling"
RIGHT = b"def double(n):\n    return 2 * n\n"
HALF_RIGHT = b"def double(n):\n    return 2 * n % 1000\n"
WRONG = b"def double(n):\n    return 0\n"
HIDDEN_INPUT = "987654321"

_NO_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # loading the usual certificates is slow


def saying(order):
    """An answer that the sample assignment's check obeys."""
    return f"def double(n):\n    return {order!r}\n".encode()


def doubling(**changed):
    files = {path.name: path.read_bytes() for path in sorted(DOUBLING.glob("*.*"))}
    files |= {name.replace("_", "."): content for name, content in changed.items()}
    return make_zip((f"doubling/{name}", content) for name, content in files.items())


def unique(stem):
    return f"{stem}-{secrets.token_hex(4)}"


def ok(response):
    assert response.is_success, response.text
    return response.json()


def client(url, **options):
    return httpx.Client(base_url=url, timeout=120, verify=_NO_TLS, trust_env=False, **options)


class User:
    def __init__(self, url, token, id="staff"):
        self.url, self.token, self.id = url, token, id
        headers = {"Authorization": f"Bearer {token}", "Connection": "close"}
        self.api = client(f"{url}/api/v1", headers=headers)

    def get(self, path, **parameters):
        return ok(self.api.get(path, params=parameters))

    def put(self, path, **body):
        return ok(self.api.put(path, json=body))

    def upload(self, assignment, content=RIGHT, name="answer.py", **options):
        path = f"/assignments/{assignment}/submissions"
        return self.api.post(path, files={"file": (name, content)}, **options)

    def result(self, id):
        until(lambda: self.get(f"/submissions/{id}")["report"])
        return self.get(f"/submissions/{id}")

    def hand_in(self, assignment, content=RIGHT, name="answer.py"):
        return self.result(ok(self.upload(assignment, content, name))["id"])

    def standing(self, assignment):
        return self.get(f"/assignments/{assignment}")

    def add(self, role="student", name=""):
        added = self.put(f"/users/{unique(role)}", role=role, name=name)
        return User(self.url, added["token"], added["id"])

    def register(self, folder=None, name=None, **form):
        name, files = name or unique("hw"), {"folder": folder or doubling()}
        return ok(self.api.put(f"/assignments/{name}", files=files, data=form))["name"]

    def set_rules(self, assignment, **rules):
        return self.put(f"/assignments/{assignment}/rules", **rules)

    def override(self, assignment, student, **terms):
        return self.put(f"/assignments/{assignment}/overrides/{student.id}", **terms)

    def settled(self, assignment):
        """grades.csv, once nothing is left to grade."""
        path = f"/assignments/{assignment}/grades.csv"
        until(lambda: self.api.get(path).is_success)
        return self.api.get(path).text


class Gate:
    """Holds the worker inside a job until it is opened."""

    def __init__(self, folder):
        self._path = folder / unique("gate")
        self.answer = saying(f"wait at {self._path}")

    def await_worker(self):
        until((reached := self._path.with_suffix(".reached")).exists)
        reached.unlink()

    def open(self):
        self._path.touch()

    def close(self):
        self._path.unlink()
        self._path.with_suffix(".reached").unlink()
