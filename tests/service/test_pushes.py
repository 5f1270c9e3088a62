"""Grading pushes, with real git repositories behind a fake forge."""

import base64
import hmac
import json
import random
from types import SimpleNamespace
from urllib.parse import quote, urlencode, urlsplit

import httpx
import pytest

from grader.service.errors import RetryableError, TooLargeError
from grader.service.forges.fetch import fetch_commit
from grader.service.forges.statuses import forge_retry_seconds, send_commit_status
from grader.service.settings import Settings
from tests.service.doubling import CORRECT, PARTLY_CORRECT, WRONG
from tests.service.servers import sqlite_only, wait_until
from tests.service.users import http_client, json_of, unique_name

NO_COMMIT = "0" * 40


class StudentRepository:
    """A new project on the fake forge, registered as the student's repository."""

    def __init__(self, forge, staff, student, assignment, kind="github", **options):
        self.forge = forge
        self.kind = kind
        self.project = unique_name("course/hw")
        url = f"{forge.url}/{kind}/{self.project}.git"
        hook = staff.put(f"/assignments/{assignment}/repositories/{student.id}", url=url, **options)
        self.service_url = staff.url
        self.webhook_path = urlsplit(hook["webhook_url"]).path
        self.secret = hook["secret"]

    def commit(self, answer=CORRECT, **files):
        return self.forge.commit(self.project, {"answer.py": answer, **files})

    def payload(self, commit, **changes):
        """Return a push event. Its clone addresses are wrong, as the service must ignore them."""
        wrong_url = f"{self.forge.url}/{self.kind}/never/fetched.git"
        project = {"default_branch": "main", "clone_url": wrong_url, "git_http_url": wrong_url}
        push = {"ref": "refs/heads/main", "before": NO_COMMIT, "after": commit}
        push["repository" if self.kind == "github" else "project"] = project
        return json.dumps(push | changes).encode()

    def deliver(self, body, secret=None, **extra_headers):
        """Send the body to the webhook, authenticated as this kind of forge would do it."""
        secret = secret or self.secret
        signature = hmac.digest(secret.encode(), body, "sha256").hex()
        headers = {"x-github-event": "push", "x-hub-signature-256": f"sha256={signature}"}
        if self.kind == "gitlab":
            headers = {"x-gitlab-event": "Push Hook", "x-gitlab-token": secret}
        headers |= {name.replace("_", "-"): value for name, value in extra_headers.items()}
        with http_client(self.service_url) as web:
            return web.post(self.webhook_path, content=body, headers=headers)

    def push(self, commit, **changes):
        return json_of(self.deliver(self.payload(commit, **changes)))["detail"]

    def wait_for_final_status(self, commit):
        statuses = self.forge.statuses[self.project, commit]
        wait_until(lambda: statuses and statuses[-1]["state"] != "pending")
        return statuses[-1]


@pytest.fixture(params=["github", "gitlab"])
def repository(request, forge, staff, student, assignment):
    return StudentRepository(forge, staff, student, assignment, request.param)


def test_a_push_is_graded_at_its_commit_and_gets_a_status(repository, forge, student, assignment):
    pushed, later = repository.commit(PARTLY_CORRECT), repository.commit(CORRECT)
    assert repository.push(pushed) == "The push was accepted."
    assert "received before" in repository.push(pushed)
    status = repository.wait_for_final_status(pushed)
    (submission,) = student.get("/submissions")
    assert (submission["commit"], submission["score"]) == (pushed, 6)
    if repository.kind == "gitlab":
        assert status.pop("ref") == "main"
        status.pop("pipeline_id", None)  # Only a status that follows another one has it.
    assert status == {
        "state": "failure" if repository.kind == "github" else "failed",
        "context": f"grader/{assignment}",
        "description": "6/10 before any late penalty",
        "target_url": f"http://grader.invalid/submissions/{submission['id']}",
    }
    repository.push(later, before=pushed)
    assert repository.wait_for_final_status(later)["state"] == "success"
    assert not [path for path in forge.requested_paths if "never" in path]


@sqlite_only
def test_only_an_authentic_push_to_the_branch_is_graded(repository, student):
    commit = repository.commit()
    body = repository.payload(commit)
    assert repository.deliver(body, secret="guessed").status_code == 401
    assert repository.deliver(body, x_hub_signature_256="", x_gitlab_token="").status_code == 401
    assert repository.deliver(repository.payload("--upload-pack=x")).status_code == 422
    ping = repository.deliver(b"{}", x_github_event="ping", x_gitlab_event="Tag Push Hook")
    assert "it is not a push" in json_of(ping)["detail"]
    assert "deleted" in repository.push(NO_COMMIT, before=commit)
    for ref in ("refs/heads/draft", "refs/tags/main"):
        assert "not to the graded branch" in repository.push(commit, ref=ref)
    assert student.get("/submissions") == []


@sqlite_only
def test_a_form_encoded_push_to_a_registered_branch_is_accepted(forge, staff, student, assignment):
    repository = StudentRepository(forge, staff, student, assignment, branch="final")
    commit = repository.commit()
    assert "not to the graded branch" in repository.push(commit)
    form = urlencode({"payload": repository.payload(commit, ref="refs/heads/final")})
    assert json_of(repository.deliver(form.encode()))["detail"] == "The push was accepted."


@sqlite_only
def test_a_gitlab_signature_is_verified(forge, staff, student, assignment):
    key = b"k" * 32
    secret = f"whsec_{base64.b64encode(key).decode()}"
    repository = StudentRepository(forge, staff, student, assignment, "gitlab", secret=secret)
    body = repository.payload(repository.commit())
    signature = base64.b64encode(hmac.digest(key, b"id.1." + body, "sha256")).decode()
    signed = {"webhook_id": "id", "webhook_signature": f"v1,AAAA v1,{signature}"}
    assert repository.deliver(body, "none", webhook_timestamp="2", **signed).status_code == 401
    assert repository.deliver(body, "none", webhook_timestamp="1", **signed).status_code == 200


def test_a_refused_push_gets_a_status_with_the_reason(repository, staff, student, assignment):
    staff.set_rules(assignment, deadline="2020-01-01")
    commit = repository.commit()
    assert repository.push(commit).startswith("The push was refused.")
    assert "closed on 2020-01-01" in repository.wait_for_final_status(commit)["description"]
    assert student.get("/submissions") == []


@sqlite_only
@pytest.mark.parametrize("rules", [{}, {"deadline": "2020-01-01"}], ids=["graded", "refused"])
def test_a_gitlab_status_goes_to_the_graded_branch(forge, staff, student, assignment, rules):
    staff.set_rules(assignment, **rules)
    repository = StudentRepository(forge, staff, student, assignment, "gitlab", branch="hw/final")
    commit = repository.commit()
    graded = forge.add_pipeline(repository.project, commit, "hw/final")
    other = forge.add_pipeline(repository.project, commit, "draft")
    repository.push(commit, ref="refs/heads/hw/final")
    repository.wait_for_final_status(commit)
    assert (list(graded.jobs), list(other.jobs)) == ([f"grader/{assignment}"], [])


class GitLabCommit:
    """A commit on the fake GitLab, for which a test runs "announce" jobs itself."""

    def __init__(self, forge):
        self.forge = forge
        self.project = unique_name("course/hw")
        self.id = "1" * 40

    def announce(self, state, **arguments):
        status = ["gitlab", self.project, self.id, "hw", state, "A description.", "/"]
        send_commit_status(None, Settings(**self.forge.settings), 0, refusal=status, **arguments)

    def add_pipeline(self, ref):
        self.forge.add_pipeline(self.project, self.id, ref)

    @property
    def pipelines(self):
        """The branch of each pipeline, and the state of our status in it."""
        pipelines = self.forge.pipelines[self.project, self.id]
        return [(each.ref, each.jobs.get("grader/hw", {}).get("status")) for each in pipelines]


def test_a_gitlab_result_replaces_the_pending_status_after_newer_pipelines_start(forge):
    commit = GitLabCommit(forge)
    commit.announce("pending", branch="main")
    commit.add_pipeline("main")
    commit.add_pipeline("draft")
    commit.announce("pending", branch="main")  # A job may run twice.
    for state in "failure", "success":  # The second one is a regrade.
        commit.announce(state)
    assert commit.pipelines == [("main", "success"), ("main", None), ("draft", None)]


def test_a_gitlab_job_with_no_branch_runs_and_its_pending_status_is_finished(forge):
    commit = GitLabCommit(forge)
    commit.add_pipeline("draft")
    commit.announce("pending")
    commit.add_pipeline("main")
    commit.announce("success", branch="main")
    assert commit.pipelines == [("draft", "success"), ("main", "success")]


def test_a_gitlab_result_that_overtook_the_first_job_reaches_the_graded_branch(forge):
    commit = GitLabCommit(forge)
    commit.add_pipeline("draft")
    commit.announce("success")
    commit.announce("success", branch="main")
    commit.announce("failure")
    assert commit.pipelines == [("draft", "failed"), ("main", "failed")]


@pytest.mark.parametrize("request_path", ["/repository/commits/", "/statuses/"])
def test_gitlabs_429_is_retried_but_its_403_is_not(forge, request_path):
    commit = GitLabCommit(forge)
    path = quote(commit.project, safe="") + request_path
    forge.planned_failures[path] = [(429, {"Retry-After": "17"}), (403, {})]
    with pytest.raises(RetryableError) as limited:
        commit.announce("success", branch="main")
    assert limited.value.retry_seconds == 17
    commit.announce("success", branch="main")
    assert forge.planned_failures[path] == []


@pytest.mark.system  # it waits for two retries
def test_a_status_is_retried_after_a_rate_limit(forge, staff, student, assignment):
    repository = StudentRepository(forge, staff, student, assignment)
    commit = repository.commit()
    forge.planned_failures[commit] = [(403, {"Retry-After": "1"})] * 2
    repository.push(commit)
    assert repository.wait_for_final_status(commit)["state"] == "success"
    assert forge.planned_failures[commit] == []


@sqlite_only
def test_a_commit_is_read_like_a_clone_without_its_attributes_or_submodules(
    forge, staff, student, assignment
):
    repository = StudentRepository(forge, staff, student, assignment)
    modules = f'[submodule "m"]\npath = m\nurl = {forge.url}/github/never/module.git\n'
    files = {".gitattributes": b"* export-ignore\n", ".gitmodules": modules.encode()}
    first = repository.commit(**files, **{"final/answer.py": WRONG})
    forge.git(repository.project, "update-index", "--add", "--cacheinfo", f"160000,{first},m")
    commit = repository.commit()
    repository.push(commit)
    assert repository.wait_for_final_status(commit)["state"] == "success"
    assert not [path for path in forge.requested_paths if "never" in path]


@sqlite_only
def test_a_large_commit_is_rejected_and_uses_no_attempt(forge, staff, student, assignment):
    repository = StudentRepository(forge, staff, student, assignment)
    staff.set_rules(assignment, attempts=1)
    commit = repository.commit(data=random.Random(0).randbytes(600_000))
    repository.push(commit)
    assert repository.wait_for_final_status(commit)["state"] == "failure"
    report = student.wait_for_result(student.get("/submissions")[0]["id"])["report"]
    assert report["status"] == "rejected"
    assert "more than 0.5 MB" in report["notes"][0]
    assert student.read_assignment(assignment)["attempts_left"] == 1


@sqlite_only
@pytest.mark.parametrize(
    "suffix", [".invalid/a/b", "/a/../../b", "/a/b?c", "/a", "/-a/b", "@x/a/b"]
)
def test_only_projects_on_an_enabled_forge_can_be_registered(
    forge, staff, student, assignment, suffix
):
    path = f"/assignments/{assignment}/repositories/{student.id}"
    url = f"{forge.url}/github{suffix}"
    assert staff.api.put(path, json={"url": url}).status_code == 422


def test_fetching_has_a_size_limit_and_follows_no_redirect(forge):
    settings = Settings(**forge.settings, max_upload_mb=0.5)
    project = unique_name("course/hw")
    commit = forge.commit(project, {"answer.py": CORRECT})
    assert CORRECT in fetch_commit(settings, "github", project, commit)

    target = f"{forge.url}/github/moved/away.git/info/refs?service=git-upload-pack"
    forge.planned_failures[project] = [(302, {"Location": target})]
    with pytest.raises(RetryableError, match="could not fetch the commit"):
        fetch_commit(settings, "github", project, commit)
    assert not [path for path in forge.requested_paths if "moved" in path]

    small_until_unpacked = forge.commit(project, {"zeros": bytes(20_000_000)})
    with pytest.raises(TooLargeError):
        fetch_commit(settings, "github", project, small_until_unpacked)


@pytest.mark.system  # it waits for the time limit
def test_fetching_has_a_time_limit(forge):
    project = unique_name("course/hw")
    commit = forge.commit(project, {"answer.py": CORRECT})
    forge.planned_failures[project] = [None]
    with pytest.raises(RetryableError, match="more than 1 s"):
        fetch_commit(Settings(**forge.settings, fetch_seconds=1), "github", project, commit)


@pytest.mark.parametrize(
    ("code", "headers", "seconds"),
    [
        (429, {"retry-after": "17"}, 17),
        (403, {"x-ratelimit-remaining": "0", "x-ratelimit-reset": "1500"}, 500),
        (403, {"x-ratelimit-remaining": "9", "x-ratelimit-reset": "1500"}, 120),
        (429, {"retry-after": "soon"}, 120),
        (409, {}, 4),
        (502, {}, 4),
        (400, {}, 0),
        (301, {}, 0),
    ],
)
def test_the_delay_before_a_retry_follows_the_response(monkeypatch, code, headers, seconds):
    monkeypatch.setattr("grader.service.forges.statuses.time", SimpleNamespace(time=lambda: 1000))
    response = httpx.Response(code, headers=headers)
    assert forge_retry_seconds("github", response, attempts=1) == seconds
