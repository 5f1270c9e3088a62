"""Pushes, against real git repositories behind a stand-in forge."""

import base64
import hmac
import json
import random
import time
from urllib.parse import urlencode, urlsplit

import httpx
import pytest

from grader.service.errors import RetryableError
from grader.service.forges.fetch import TooLarge, fetch
from grader.service.forges.statuses import wait_for
from grader.service.settings import Settings
from tests.service.acting import HALF_RIGHT, RIGHT, WRONG, client, ok, unique
from tests.service.running import until

ZEROS = "0" * 40
on_sqlite = pytest.mark.parametrize("service", ["sqlite"], indirect=True)


class Repository:
    def __init__(self, forge, staff, student, hw, kind="github", **more):
        self.forge, self.kind, self.project = forge, kind, unique("course/hw")
        url = f"{forge.url}/{kind}/{self.project}.git"
        hook = staff.put(f"/assignments/{hw}/repositories/{student.id}", url=url, **more)
        self.service, self.path = staff.url, urlsplit(hook["webhook_url"]).path
        self.secret = hook["secret"]

    def commit(self, answer=RIGHT, **files):
        return self.forge.commit(self.project, {"answer.py": answer, **files})

    def payload(self, commit, **changes):
        elsewhere = f"{self.forge.url}/{self.kind}/never/fetched.git"
        about = {"default_branch": "main", "clone_url": elsewhere, "git_http_url": elsewhere}
        push = {"ref": "refs/heads/main", "before": ZEROS, "after": commit}
        push["repository" if self.kind == "github" else "project"] = about
        return json.dumps(push | changes).encode()

    def deliver(self, body, secret=None, **more):
        secret = secret or self.secret
        signature = hmac.digest(secret.encode(), body, "sha256").hex()
        headers = {"x-github-event": "push", "x-hub-signature-256": f"sha256={signature}"}
        if self.kind == "gitlab":
            headers = {"x-gitlab-event": "Push Hook", "x-gitlab-token": secret}
        headers |= {name.replace("_", "-"): value for name, value in more.items()}
        with client(self.service) as web:
            return web.post(self.path, content=body, headers=headers)

    def push(self, commit, **changes):
        return ok(self.deliver(self.payload(commit, **changes)))["detail"]

    def verdict(self, commit):
        statuses = self.forge.statuses[self.project, commit]
        return until(lambda: statuses and statuses[-1]["state"] != "pending" and statuses[-1])


@pytest.fixture(params=["github", "gitlab"])
def repository(request, forge, staff, student, hw):
    return Repository(forge, staff, student, hw, request.param)


def test_a_push_is_graded_at_its_commit_and_answered(repository, forge, student, hw):
    pushed, later = repository.commit(HALF_RIGHT), repository.commit(RIGHT)
    assert repository.push(pushed) == "Accepted."
    assert "received before" in repository.push(pushed)
    status, (submission,) = repository.verdict(pushed), student.get("/submissions")
    assert (submission["commit"], submission["score"]) == (pushed, 6)
    assert status == {
        "state": "failure" if repository.kind == "github" else "failed",
        "context": f"grader/{hw}",
        "description": "6/10 before any late penalty",
        "target_url": f"http://grader.invalid/submissions/{submission['id']}",
    }
    repository.push(later, before=pushed)
    assert repository.verdict(later)["state"] == "success"
    assert not [path for path in forge.requests if "never" in path]


@on_sqlite
def test_only_a_genuine_push_to_the_branch_is_graded(repository, student):
    body = repository.payload(commit := repository.commit())
    assert repository.deliver(body, secret="guessed").status_code == 401
    assert repository.deliver(body, x_hub_signature_256="", x_gitlab_token="").status_code == 401
    assert repository.deliver(repository.payload("--upload-pack=x")).status_code == 422
    ping = repository.deliver(b"{}", x_github_event="ping", x_gitlab_event="Tag Push Hook")
    assert "Ignored" in ok(ping)["detail"]
    assert "deleted" in repository.push(ZEROS, before=commit)
    for ref in ("refs/heads/draft", "refs/tags/main"):
        assert "Ignored" in repository.push(commit, ref=ref)
    assert student.get("/submissions") == []


@on_sqlite
def test_a_form_and_a_registered_branch(forge, staff, student, hw):
    repository = Repository(forge, staff, student, hw, branch="final")
    commit = repository.commit()
    assert "Ignored" in repository.push(commit)
    form = urlencode({"payload": repository.payload(commit, ref="refs/heads/final")})
    assert ok(repository.deliver(form.encode()))["detail"] == "Accepted."


@on_sqlite
def test_gitlabs_signature(forge, staff, student, hw):
    key = b"k" * 32
    secret = f"whsec_{base64.b64encode(key).decode()}"
    repository = Repository(forge, staff, student, hw, "gitlab", secret=secret)
    body = repository.payload(repository.commit())
    signature = base64.b64encode(hmac.digest(key, b"id.1." + body, "sha256")).decode()
    signed = {"webhook_id": "id", "webhook_signature": f"v1,AAAA v1,{signature}"}
    assert repository.deliver(body, "none", webhook_timestamp="2", **signed).status_code == 401
    assert repository.deliver(body, "none", webhook_timestamp="1", **signed).status_code == 200


def test_a_refused_push_is_told_why(repository, staff, student, hw):
    staff.set_rules(hw, deadline="2020-01-01")
    assert repository.push(commit := repository.commit()).startswith("Refused")
    assert "closed on 2020-01-01" in repository.verdict(commit)["description"]
    assert student.get("/submissions") == []


def test_a_status_is_repeated_after_a_rate_limit(forge, staff, student, hw):
    repository = Repository(forge, staff, student, hw)
    faults = forge.faults[commit := repository.commit()] = [(403, {"Retry-After": "1"})] * 2
    repository.push(commit)
    assert repository.verdict(commit)["state"] == "success"
    assert faults == []


@on_sqlite
def test_a_commit_is_read_as_a_clone_and_nothing_in_it_is_followed(forge, staff, student, hw):
    repository = Repository(forge, staff, student, hw)
    modules = f'[submodule "m"]\npath = m\nurl = {forge.url}/github/never/module.git\n'
    files = {".gitattributes": b"* export-ignore\n", ".gitmodules": modules.encode()}
    first = repository.commit(**files, **{"final/answer.py": WRONG})
    forge.git(repository.project, "update-index", "--add", "--cacheinfo", f"160000,{first},m")
    repository.push(commit := repository.commit())
    assert repository.verdict(commit)["state"] == "success"
    assert not [path for path in forge.requests if "never" in path]


@on_sqlite
def test_a_large_commit_is_rejected_and_uses_no_attempt(forge, staff, student, hw):
    repository = Repository(forge, staff, student, hw)
    staff.set_rules(hw, attempts=1)
    repository.push(commit := repository.commit(data=random.Random(0).randbytes(600_000)))
    assert repository.verdict(commit)["state"] == "failure"
    report = student.result(student.get("/submissions")[0]["id"])["report"]
    assert (report["status"], "more than 0.5 MB" in report["notes"][0]) == ("rejected", True)
    assert student.standing(hw)["attempts_left"] == 1


@on_sqlite
@pytest.mark.parametrize("tail", [".invalid/a/b", "/a/../../b", "/a/b?c", "/a", "/-a/b", "@x/a/b"])
def test_only_projects_of_the_named_forge_can_be_registered(forge, staff, student, hw, tail):
    path, url = f"/assignments/{hw}/repositories/{student.id}", f"{forge.url}/github{tail}"
    assert staff.api.put(path, json={"url": url}).status_code == 422


def test_fetching_is_bounded_and_follows_no_redirect(forge):
    settings = Settings(**forge.settings, max_upload_mb=0.5)
    project = unique("course/hw")
    commit = forge.commit(project, {"answer.py": RIGHT})
    assert RIGHT in fetch(settings, "github", project, commit)

    target = f"{forge.url}/github/moved/away.git/info/refs?service=git-upload-pack"
    forge.faults[project] = [(302, {"Location": target}), None]
    with pytest.raises(RetryableError, match="could not be fetched"):
        fetch(settings, "github", project, commit)
    assert not [path for path in forge.requests if "moved" in path]
    with pytest.raises(RetryableError, match="more than 1 s"):
        fetch(Settings(**forge.settings, fetch_seconds=1), "github", project, commit)

    small_until_unpacked = forge.commit(project, {"zeros": bytes(20_000_000)})
    with pytest.raises(TooLarge):
        fetch(settings, "github", project, small_until_unpacked)


@pytest.mark.parametrize(
    ("code", "headers", "wait"),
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
def test_the_wait_before_a_third_try(monkeypatch, code, headers, wait):
    monkeypatch.setattr(time, "time", lambda: 1000)
    assert wait_for(httpx.Response(code, headers=headers), attempts=1) == wait
