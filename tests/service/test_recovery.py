"""Whatever dies, every accepted submission ends with exactly one result."""

import httpx
import psutil
import pytest
from sqlalchemy import create_engine, text

from tests.service.acting import User, client, ok, saying
from tests.service.running import Cluster, Service, until


@pytest.fixture(scope="module")
def own_cluster(postgres_programs):
    with Cluster(postgres_programs) as cluster:
        yield cluster


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def service(request, tmp_path_factory):
    settings = {"stalled_seconds": 2}
    if request.param == "postgresql":
        settings["database_url"] = request.getfixturevalue("own_cluster").new_database()
    with Service(tmp_path_factory.mktemp("mortal"), **settings) as service:
        yield service


@pytest.fixture
def staff(service):
    """Whatever the test before has stopped is started only now, so the last one costs no start."""
    service.revive()
    return User(service.url, service.token)


def gradings(service, id):
    url = service.settings.get("database_url", f"sqlite:///{service.folder}/data/grader.sqlite3")
    engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    query = """SELECT g.status, g.starts FROM gradings g JOIN submissions s
               ON s.id = g.submission_id WHERE s.public_id = :id"""
    with engine.connect() as connection:
        rows = connection.execute(text(query), {"id": id}).all()
    engine.dispose()
    return rows


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_kill_9_loses_nothing_and_leaves_nothing_running(service, student, hw, gate):
    held = ok(student.upload(hw, gate.answer))["id"]
    gate.await_worker()
    behind = ok(student.upload(hw))["id"]
    family = psutil.Process(service.grading_process.popen.pid).children(recursive=True)
    service.grading_process.kill()
    assert family
    until(lambda: all(map(has_ended, family)))
    gate.open()
    service.revive()
    assert [student.result(id)["score"] for id in (held, behind)] == [0, 10]
    assert [gradings(service, id) for id in (held, behind)] == [[("graded", 2)], [("graded", 1)]]


@pytest.mark.parametrize("victim", ["child", "worker"])
def test_a_job_that_keeps_killing_ends_as_an_error(service, staff, student, hw, gate, victim):
    staff.set_rules(hw, attempts=3)
    ok(student.upload(hw, gate.answer))  # so that all is queued before anything dies
    poison = ok(student.upload(hw, saying(f"kill the {victim}")))["id"]
    innocent = ok(student.upload(hw))["id"]
    gate.open()

    def finished():
        service.revive()
        try:
            return all(student.get(f"/submissions/{id}")["report"] for id in (poison, innocent))
        except httpx.TransportError:
            return False

    until(finished, 240)
    assert [student.result(id)["status"] for id in (poison, innocent)] == ["error", "graded"]
    assert (student.standing(hw)["attempts_left"], len(gradings(service, poison))) == (1, 1)


@pytest.mark.parametrize("service", ["postgresql"], indirect=True)
def test_the_database_crashes_in_the_middle_of_a_job(service, own_cluster, student, hw, gate):
    held = ok(student.upload(hw, gate.answer))["id"]
    gate.await_worker()
    behind = ok(student.upload(hw))["id"]
    own_cluster.stop()
    try:
        gate.open()
        with client(service.url) as web:
            assert [web.get("/healthz").status_code, student.upload(hw).status_code] == [503, 503]
    finally:
        own_cluster.start()
    assert [student.result(id)["score"] for id in (held, behind)] == [0, 10]
    assert student.hand_in(hw)["score"] == 10
    assert len(student.get("/submissions")) == 3
    assert service.worker.alive


def test_a_stop_lets_the_job_in_hand_finish(service, student, hw, gate):
    id = ok(student.upload(hw, gate.answer))["id"]
    gate.await_worker()
    service.grading_process.popen.terminate()
    gate.open()
    assert service.grading_process.popen.wait(120) == 0
    assert gradings(service, id) == [("graded", 1)]


def test_a_check_that_hangs_ends_as_an_error(tmp_path, gate):
    with Service(tmp_path, job_seconds=1) as service:
        staff = User(service.url, service.token)
        report = staff.hand_in(staff.register(), gate.answer)["report"]
    assert (report["status"], "more than 1 s" in report["notes"][0]) == ("error", True)
