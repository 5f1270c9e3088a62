"""A fake GitHub and GitLab on loopback. It serves git over HTTP, and the commit status API."""

import base64
import json
import os
import subprocess
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

TOKEN = "stand-in-forge-token"
_GIT_ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "GIT_CONFIG_NOSYSTEM": "1",
    **{f"GIT_{who}_NAME": "Student A" for who in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{who}_EMAIL": "student-a@example.edu" for who in ("AUTHOR", "COMMITTER")},
}


class FakeForge(ThreadingHTTPServer):
    """Serves the same projects under /github and under /gitlab."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder = folder
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requested_paths = []
        self.statuses = defaultdict(list)
        """The statuses that were posted, by project and commit."""
        self.planned_failures = {}
        """Maps part of a path to (status, headers) pairs to send first. None means to hang."""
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
        folder = self.folder / f"{project}.git"
        folder.mkdir(parents=True, exist_ok=True)
        command = ["git", *arguments]
        return subprocess.check_output(command, cwd=folder, env=_GIT_ENVIRONMENT, text=True).strip()

    def commit(self, project, files):
        """Commit the files, creating the project if needed, and return the commit's id."""
        self.git(project, "init", "--quiet", "--initial-branch=main")
        for name, content in files.items():
            path = self.folder / f"{project}.git" / name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
            self.git(project, "add", name)
        self.git(project, "commit", "--quiet", "--allow-empty", "--message", project)
        return self.git(project, "rev-parse", "HEAD")


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requested_paths.append(self.path)
        for part, failures in self.server.planned_failures.items():
            if part in self.path and failures:
                failure = failures.pop(0)
                return self._respond(*failure) if failure else self.server.closing.wait(30)
        return self._receive_status(body) if "/statuses/" in self.path else self._serve_git(body)

    do_POST = do_GET

    def _respond(self, status, headers=(), body=b""):
        self.send_response(status)
        for name, value in {**dict(headers), "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def _receive_status(self, body):
        project_path, _, commit = self.path.partition("/statuses/")
        status = json.loads(body)
        if project_path.startswith("/github/api/v3/repos/"):
            authorization = self.headers["Authorization"]
            failure_states = ("error", "failure")
            project = project_path.removeprefix("/github/api/v3/repos/")
        else:
            authorization = f"Bearer {self.headers['Private-Token']}"
            failure_states = ("failed",)
            project = unquote(project_path.split("/")[5])
        if authorization != f"Bearer {TOKEN}":
            return self._respond(401)
        if status["state"] not in ("pending", "success", *failure_states):
            return self._respond(422)
        self.server.statuses[project, commit].append(status)
        return self._respond(201)

    def _serve_git(self, body):
        credentials = self.headers.get("Authorization", "").removeprefix("Basic ")
        if not base64.b64decode(credentials).endswith(f":{TOKEN}".encode()):
            return self._respond(401)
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
            ["git", "http-backend"], input=body, env=_GIT_ENVIRONMENT | cgi, capture_output=True
        )
        head, _, content = git.stdout.partition(b"\r\n\r\n")
        headers = dict(line.split(": ", 1) for line in head.decode().splitlines())
        return self._respond(int(headers.pop("Status", "200")[:3]), headers, content)
