"""A stand-in for a Docker engine, on a socket of the test's own. It cannot run a container."""

import json
import re
import socketserver
import tempfile
import threading
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qs, urlsplit

import pytest

NO_CONTAINERS = "this engine runs no containers"


class FakeEngine:
    """Stores the names of the images that it pulls and builds, and records each request."""

    def __init__(self, config_file):
        self.config_file = config_file
        self.images = set()
        self.requests = []
        """The path and the headers of each request."""
        self.failures = {"/containers/create": (500, NO_CONTAINERS)}
        """Maps the start of a path to the status and the message of its error."""

    def headers_of(self, path):
        """Return the headers of each request for a path."""
        return [headers for requested, headers in self.requests if requested == path]

    def answer(self, path, query):
        for start, (status, message) in self.failures.items():
            if path.startswith(start):
                return status, {"message": message}
        if path == "/version":
            return 200, {"ApiVersion": "1.44", "Os": "linux"}
        if path == "/images/create":
            self.images.add(f"{query['fromImage'][0]}:{query['tag'][0]}")
        elif path == "/build":
            self.images.add(query["t"][0])
        elif match := re.fullmatch("/images/(.+)/json", path):
            if match[1] not in self.images:
                return 404, {"message": f"{match[1]}: image not known"}
            return 200, {"Id": match[1]}
        return 200, {}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        url = urlsplit(self.path)
        path = re.sub(r"^/v[\d.]+", "", url.path)
        self.server.engine.requests.append((path, self.headers))
        status, reply = self.server.engine.answer(path, parse_qs(url.query))
        body = json.dumps(reply).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def fake_engine(tmp_path, monkeypatch):
    """Yield a `FakeEngine`, which the grader uses in place of any real engine and its settings."""
    config_file = tmp_path / "docker" / "config.json"
    config_file.parent.mkdir()
    config_file.write_text("{}")
    with (
        tempfile.TemporaryDirectory() as folder,  # A socket's path must be short.
        socketserver.UnixStreamServer(f"{folder}/socket", _Handler) as server,
    ):
        monkeypatch.setenv("DOCKER_HOST", f"unix://{folder}/socket")
        monkeypatch.setenv("DOCKER_CONFIG", str(config_file.parent))
        monkeypatch.setenv("GRADER_BASE_IMAGE", "base:1")
        server.engine = FakeEngine(config_file)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server.engine
        server.shutdown()
