"""A fake GitHub and GitLab on loopback. It serves git over HTTP, and the commit status API."""

import base64
import json
import os
import subprocess
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from types import SimpleNamespace
from urllib.parse import parse_qsl, unquote, urlsplit

TOKEN = "stand-in-forge-token"
_STATUS_IDS = count(1)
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
        self.pipelines = defaultdict(list)
        """GitLab's pipelines, oldest first, by project and commit."""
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

    def add_pipeline(self, project, commit, ref):
        """Start a GitLab pipeline, and return it. Its `jobs` are the statuses in it, by name."""
        pipelines = self.pipelines[project, commit]
        pipelines.append(SimpleNamespace(id=len(pipelines) + 1, ref=ref, jobs={}))
        return pipelines[-1]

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
        if "/repository/commits/" in self.path:
            return self._list_gitlab_statuses()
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
        is_gitlab = project_path.startswith("/gitlab/")
        code = self._add_to_pipeline(project, commit, status) if is_gitlab else 201
        if code == 201:
            self.server.statuses[project, commit].append(status)
        return self._respond(code)

    def _add_to_pipeline(self, project, commit, status):
        """Put a status in the newest pipeline that fits, as GitLab does. Return the HTTP status."""
        fitting = [
            pipeline
            for pipeline in self.server.pipelines[project, commit]
            if status.get("ref", pipeline.ref) == pipeline.ref
            and status.get("pipeline_id", pipeline.id) == pipeline.id
        ]
        if not fitting and "pipeline_id" in status:
            return 404
        ref = status.get("ref", "any-branch-with-the-commit")
        pipeline = fitting[-1] if fitting else self.server.add_pipeline(project, commit, ref)
        name, state = status["context"], status["state"]
        if state == "pending" == pipeline.jobs.get(name, {}).get("status"):
            return 400
        pipeline.jobs[name] = {"id": next(_STATUS_IDS), "status": state}
        return 201

    def _list_gitlab_statuses(self):
        if self.headers["Private-Token"] != TOKEN:
            return self._respond(401)
        url = urlsplit(self.path)
        *_, project, _, _, commit, _ = url.path.split("/")
        name = dict(parse_qsl(url.query))["name"]
        statuses = [
            pipeline.jobs[name] | {"ref": pipeline.ref, "pipeline_id": pipeline.id}
            for pipeline in self.server.pipelines[unquote(project), commit]
            if name in pipeline.jobs
        ]
        return self._respond(200, body=json.dumps(statuses).encode())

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
