"""A stand-in for GitHub and GitLab on loopback: git over HTTP, and the commit status API."""

import base64
import json
import os
import subprocess
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

TOKEN = "stand-in-forge-token"
_GIT = {
    "PATH": os.environ["PATH"],
    "GIT_CONFIG_NOSYSTEM": "1",
    **{f"GIT_{who}_NAME": "Student A" for who in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{who}_EMAIL": "student-a@example.edu" for who in ("AUTHOR", "COMMITTER")},
}


class Forge(ThreadingHTTPServer):
    """Both forges share its projects, under /github and /gitlab."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder, self.url = folder, f"http://127.0.0.1:{self.server_port}"
        self.requests, self.statuses = [], defaultdict(list)
        self.faults = {}
        """By part of a path, a list of (status, headers) to answer with first. None stalls."""
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    @property
    def settings(self):
        addresses = {f"{name}_url": f"{self.url}/{name}" for name in ("github", "gitlab")}
        return addresses | {"github_token": TOKEN, "gitlab_token": TOKEN}

    def git(self, project, *arguments):
        work = self.folder / f"{project}.git"
        work.mkdir(parents=True, exist_ok=True)
        return subprocess.check_output(["git", *arguments], cwd=work, env=_GIT, text=True).strip()

    def commit(self, project, files):
        self.git(project, "init", "--quiet", "--initial-branch=main")
        for name, content in files.items():
            (path := self.folder / f"{project}.git" / name).parent.mkdir(exist_ok=True)
            path.write_bytes(content)
            self.git(project, "add", name)
        self.git(project, "commit", "--quiet", "--allow-empty", "--message", project)
        return self.git(project, "rev-parse", "HEAD")


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(self.path)
        for part, faults in self.server.faults.items():
            if part in self.path and faults:
                fault = faults.pop(0)
                return self._answer(*fault) if fault else self.server.closing.wait(30)
        return self._status(body) if "/statuses/" in self.path else self._git(body)

    do_POST = do_GET

    def _answer(self, status, headers=(), body=b""):
        self.send_response(status)
        for name, value in {**dict(headers), "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def _status(self, body):
        place, _, commit = self.path.partition("/statuses/")
        status, github = json.loads(body), place.startswith("/github/api/v3/repos/")
        if github:
            given, states = self.headers["Authorization"], ("error", "failure")
            project = place.removeprefix("/github/api/v3/repos/")
        else:
            given, states = f"Bearer {self.headers['Private-Token']}", ("failed",)
            project = unquote(place.split("/")[5])
        if given != f"Bearer {TOKEN}":
            return self._answer(401)
        if status["state"] not in ("pending", "success", *states):
            return self._answer(422)
        self.server.statuses[project, commit].append(status)
        return self._answer(201)

    def _git(self, body):
        credentials = self.headers.get("Authorization", "").removeprefix("Basic ")
        if not base64.b64decode(credentials).endswith(f":{TOKEN}".encode()):
            return self._answer(401)
        path, _, query = self.path.partition("?")
        cgi = {
            "GIT_PROJECT_ROOT": str(self.server.folder),
            "GIT_HTTP_EXPORT_ALL": "1",
            "GIT_PROTOCOL": self.headers.get("Git-Protocol", ""),
            "REQUEST_METHOD": self.command,
            "PATH_INFO": "/" + path.split("/", 2)[2],
            "QUERY_STRING": query,
            "CONTENT_TYPE": self.headers.get("Content-Type", ""),
        }
        git = subprocess.run(
            ["git", "http-backend"], input=body, env=_GIT | cgi, capture_output=True
        )
        head, _, content = git.stdout.partition(b"\r\n\r\n")
        headers = dict(line.split(": ", 1) for line in head.decode().splitlines())
        return self._answer(int(headers.pop("Status", "200")[:3]), headers, content)
