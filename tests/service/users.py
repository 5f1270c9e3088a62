"""Clients that use the service as a student or a member of staff would."""

import re
import secrets
import ssl

import httpx

from tests.service.doubling import CORRECT, doubling_zip
from tests.service.servers import wait_until

_EMPTY_TLS_CONTEXT = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # loading certificates is slow


def unique_name(prefix):
    return f"{prefix}-{secrets.token_hex(4)}"


def json_of(response):
    """Assert that the request succeeded, and return the response's JSON."""
    assert response.is_success, response.text
    return response.json()


def http_client(url, **options):
    return httpx.Client(
        base_url=url, timeout=120, verify=_EMPTY_TLS_CONTEXT, trust_env=False, **options
    )


def csrf_token_in(page):
    return re.search(r'name="csrf_token" value="(\w+)"', page.text)[1]


def post_form(web, path, files=None, **fields):
    """Send a form with the CSRF token of the client's cookie."""
    csrf_token = csrf_token_in(web.get("/login"))
    return web.post(path, data={"csrf_token": csrf_token, **fields}, files=files)


def sign_in(web, token, **fields):
    return post_form(web, "/login", token=token, **fields)


class ApiUser:
    """Calls the API with one user's token."""

    def __init__(self, url, token, id="staff"):
        self.url = url
        self.token = token
        self.id = id
        headers = {"Authorization": f"Bearer {token}", "Connection": "close"}
        self.api = http_client(f"{url}/api/v1", headers=headers)

    def get(self, path, **parameters):
        return json_of(self.api.get(path, params=parameters))

    def put(self, path, **body):
        return json_of(self.api.put(path, json=body))

    def upload(self, assignment, content=CORRECT, name="answer.py", **options):
        """Upload a file, and return the response without waiting for the grade."""
        path = f"/assignments/{assignment}/submissions"
        return self.api.post(path, files={"file": (name, content)}, **options)

    def wait_for_result(self, submission_id):
        """Return the submission once it has a report."""

        def finished_submission():
            submission = self.get(f"/submissions/{submission_id}")
            return submission if submission["report"] else None

        return wait_until(finished_submission)

    def submit(self, assignment, content=CORRECT, name="answer.py"):
        """Upload a file, and return the submission once it has a report."""
        return self.wait_for_result(json_of(self.upload(assignment, content, name))["id"])

    def read_assignment(self, assignment):
        return self.get(f"/assignments/{assignment}")

    def add_user(self, role="student", name=""):
        added = self.put(f"/users/{unique_name(role)}", role=role, name=name)
        return ApiUser(self.url, added["token"], added["id"])

    def register(self, folder=None, name=None, **form):
        """Register an assignment, by default the sample under a new name, and return its name."""
        path = f"/assignments/{name or unique_name('hw')}"
        response = self.api.put(path, files={"folder": folder or doubling_zip()}, data=form)
        return json_of(response)["name"]

    def set_rules(self, assignment, **rules):
        return self.put(f"/assignments/{assignment}/rules", **rules)

    def set_override(self, assignment, student, **override):
        return self.put(f"/assignments/{assignment}/overrides/{student.id}", **override)

    def wait_for_grades_csv(self, assignment):
        """Return the text of grades.csv once all grading has finished."""
        path = f"/assignments/{assignment}/grades.csv"
        wait_until(lambda: self.api.get(path).is_success)
        return self.api.get(path).text
