"""Every route as nobody, as another student and as staff; and what protects a browser."""

import re

import pytest

from grader.service.web.app import ROUTERS
from tests.service.acting import HALF_RIGHT, HIDDEN_INPUT, User, client, unique
from tests.service.running import Service

ROUTES = [(m, route.path) for router in ROUTERS for route in router.routes for m in route.methods]
# Whatever is not named here must be for staff alone, so a new route has to be thought about.
FOR_ANYONE = {"/healthz", "/metrics", "/login", "/service.css", "/hooks/{id}"}
FOR_ITS_OWNER = {f"{api}/submissions/{{id}}{f}" for api in ("", "/api/v1") for f in ("", "/file")}
FOR_STUDENTS = {
    *(("GET", f"/api/v1/{p}") for p in ("me", "assignments", "assignments/{name}", "submissions")),
    ("POST", "/api/v1/assignments/{name}/submissions"),
    *((method, "/assignments/{name}") for method in ("GET", "POST")),
    ("GET", "/"),
    ("POST", "/logout"),
}


def proof(page):
    return re.search(r'name="proof" value="(\w+)"', page.text)[1]


def sign_in(web, token, **more):
    return web.post("/login", data={"token": token, "proof": proof(web.get("/login")), **more})


def visit(service, user, method, path):
    """With all that a real client would send, but for the request's own fields."""
    with client(service.url) as web:
        if path.startswith("/api/"):
            headers = {"Authorization": f"Bearer {user.token}"} if user else {}
            return web.request(method, path, headers=headers)
        if user:
            sign_in(web, user.token)
        form = {"proof": proof(web.get("/login"))} if method == "POST" else None
        return web.request(method, path, data=form)


def test_every_route_as_nobody_another_student_and_staff(service, staff, student):
    hw, other = staff.register(), staff.add()
    id = student.hand_in(hw, HALF_RIGHT)["id"]
    staff.put(
        f"/assignments/{hw}/repositories/{student.id}", url=f"{service.settings['github_url']}/a/b"
    )
    assert len(ROUTES) > 50
    for method, route in ROUTES:
        if route in FOR_ANYONE:
            continue
        path, where = route.format(name=hw, id=id, user=student.id), (method, route)
        nobody, stranger, boss = (visit(service, u, method, path) for u in (None, other, staff))
        if path.startswith("/api/"):
            assert nobody.status_code == 401, where
        else:
            assert nobody.headers["Location"].startswith("/login"), where
        if where in FOR_STUDENTS:
            assert stranger.status_code in (200, 303, 422), where
        else:
            assert stranger.status_code == (404 if route in FOR_ITS_OWNER else 403), where
        assert not {id, student.id} & set(re.findall(r"[\w-]+", nobody.text + stranger.text)), where
        assert boss.status_code in (200, 202, 204, 303, 409, 422) or "repository" in boss.text, (
            where
        )


def test_a_student_cannot_ask_after_another(staff, student, hw):
    other, id = staff.add(), student.hand_in(hw)["id"]
    for path in ("/submissions", f"/assignments/{hw}"):
        assert other.api.get(path, params={"user": student.id}).status_code == 403
    assert other.api.get("/submissions", params={"before": id}).status_code == 404
    assert [found["id"] for found in staff.get("/submissions", user=student.id)] == [id]


def test_pages_keep_hidden_inputs_from_students(service, staff, student, hw):
    path = f"/submissions/{student.hand_in(hw, HALF_RIGHT)['id']}"
    seen = [HIDDEN_INPUT in visit(service, user, "GET", path).text for user in (student, staff)]
    assert seen == [False, True]


def test_users_text_stays_text(service, staff, hw):
    markup = "<img src=x>"
    student = staff.add(name=markup)
    id = student.hand_in(hw, name=f"{markup}.py")["id"]
    staff.override(hw, student, score=1, reason=markup)
    own = f"/staff/assignments/{hw}"
    for path in (
        "/staff/people",
        own,
        f"{own}/rules",
        f"{own}/students/{student.id}",
        f"/submissions/{id}",
    ):
        page = visit(service, staff, "GET", path)
        assert ("&lt;img" in page.text, "<img" in page.text) == (True, False), path
    file = visit(service, staff, "GET", f"/submissions/{id}/file")
    assert file.headers["Content-Disposition"].startswith("attachment")


def test_a_guessed_encoding_is_pointed_out(service, staff):
    with client(service.url) as web:
        sign_in(web, staff.token)
        roster = {"file": f"id,name\n{unique('a')},Stüdent A\n".encode("cp1252")}
        page = web.post("/staff/roster", data={"proof": proof(web.get("/"))}, files=roster)
    assert ("Stüdent A" in page.text, "was read as cp1252" in page.text) == (True, True)


def test_every_form_needs_its_proof_and_the_api_takes_no_cookie(service, staff, hw):
    with client(service.url) as web, client(service.url) as elsewhere:
        sign_in(web, staff.token)
        ours, theirs = proof(web.get("/")), proof(elsewhere.get("/login"))
        forms = [r for m, r in ROUTES if m == "POST" and not r.startswith(("/api/", "/hooks/"))]
        for path in (route.format(name=hw, user="staff") for route in forms):
            assert web.post(path).status_code == 403, path
            assert web.post(path, data={"proof": theirs}).status_code == 403, path
            foreign = {"Sec-Fetch-Site": "same-site"}
            assert web.post(path, data={"proof": ours}, headers=foreign).status_code == 403, path
        assert web.get("/api/v1/submissions").status_code == 401


def test_a_visit_ends_with_signing_out_or_with_the_token(service, staff, student):
    with client(service.url) as web:
        assert sign_in(web, "grader_wrong").status_code == 401
        before = web.cookies["grader"]
        cookie = sign_in(web, f" {student.token}\n").headers["Set-Cookie"]
        assert {"HttpOnly", "SameSite=lax"} <= set(cookie.split("; "))
        assert before not in cookie
        web.post("/logout", data={"proof": proof(web.get("/"))})
        assert web.get("/", headers={"Cookie": cookie.partition(";")[0]}).status_code == 303
        sign_in(web, student.token)
        assert web.get("/").status_code == 200
        staff.api.delete(f"/users/{student.id}/token")
        assert web.get("/").status_code == 303


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
@pytest.mark.parametrize("wanted", ["//a.invalid", "https://a.invalid", "/\\a.invalid", "/x\ny"])
def test_signing_in_leads_only_to_our_own_pages(service, student, wanted):
    with client(service.url) as web:
        assert sign_in(web, student.token, next=wanted).headers["Location"] == "/"


def test_behind_tls_cookies_are_secure_and_no_secret_is_stored(tmp_path):
    with Service(tmp_path, public_url="https://grader.invalid") as service:
        student = User(service.url, service.token).add()
        with client(service.url) as web:
            page = web.get("/login")
            first = {"Cookie": page.headers["Set-Cookie"].partition(";")[0]}
            form = {"token": student.token, "proof": proof(page)}
            cookie, *flags = (
                web.post("/login", data=form, headers=first).headers["Set-Cookie"].split("; ")
            )
        assert cookie.startswith("__Host-")
        assert "Secure" in flags
        files = list((tmp_path / "data").glob("grader.sqlite3*"))
        stored = b"".join(file.read_bytes() for file in files).decode("latin-1")
        assert student.id in stored
        assert not any(secret[-30:] in stored for secret in (service.token, student.token, cookie))
        assert not any(file.stat().st_mode & 0o077 for file in files if file.stat().st_size)
