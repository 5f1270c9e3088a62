"""Every accepted submission gets exactly one result, whichever process dies."""

import httpx
import psutil
import pytest
from sqlalchemy import create_engine, text

from tests.service.doubling import answer_with_command
from tests.service.servers import InProcessService, PostgresCluster, SubprocessService, wait_until
from tests.service.users import ApiUser, http_client, json_of

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def private_cluster(postgres_programs):
    """A PostgreSQL server that these tests can crash without disturbing other tests."""
    with PostgresCluster(postgres_programs) as cluster:
        yield cluster


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def service(request, tmp_path_factory):
    settings = {"stalled_seconds": 2}
    if request.param == "postgresql":
        settings["database_url"] = request.getfixturevalue("private_cluster").create_database()
    with SubprocessService(tmp_path_factory.mktemp("recovery"), **settings) as service:
        yield service


@pytest.fixture
def staff(service):
    """Restart what the previous test stopped. Doing it here saves a restart after the last test."""
    service.restart_if_dead()
    return ApiUser(service.url, service.token)


def read_gradings(service, submission_id):
    """Return the status and the number of starts of each of the submission's gradings."""
    url = service.settings.get("database_url", f"sqlite:///{service.folder}/data/grader.sqlite3")
    engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    query = """SELECT g.status, g.starts FROM gradings g JOIN submissions s
               ON s.id = g.submission_id WHERE s.public_id = :id"""
    with engine.connect() as connection:
        rows = connection.execute(text(query), {"id": submission_id}).all()
    engine.dispose()
    return rows


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_sigkill_loses_no_submission_and_leaves_no_process(service, student, assignment, gate):
    running = json_of(student.upload(assignment, gate.answer))["id"]
    gate.wait_for_worker()
    queued = json_of(student.upload(assignment))["id"]
    descendants = psutil.Process(service.grading_process.popen.pid).children(recursive=True)
    service.grading_process.kill()
    assert descendants
    wait_until(lambda: all(map(has_ended, descendants)))
    gate.open()
    service.restart_if_dead()
    assert [student.wait_for_result(id)["score"] for id in (running, queued)] == [0, 10]
    assert read_gradings(service, running) == [("graded", 2)]
    assert read_gradings(service, queued) == [("graded", 1)]


@pytest.mark.parametrize("victim", ["assignment process", "worker"])
def test_a_job_that_always_kills_a_process_ends_as_an_error(
    service, staff, student, assignment, gate, victim
):
    staff.set_rules(assignment, attempts=3)
    # The gate holds the worker until everything is queued, so no upload meets a dead server.
    json_of(student.upload(assignment, gate.answer))
    fatal = json_of(student.upload(assignment, answer_with_command(f"kill the {victim}")))["id"]
    harmless = json_of(student.upload(assignment))["id"]
    gate.open()

    def are_both_finished():
        service.restart_if_dead()
        try:
            return all(student.get(f"/submissions/{id}")["report"] for id in (fatal, harmless))
        except httpx.TransportError:
            return False

    wait_until(are_both_finished, 240)
    assert student.wait_for_result(fatal)["status"] == "error"
    assert student.wait_for_result(harmless)["status"] == "graded"
    assert student.read_assignment(assignment)["attempts_left"] == 1
    assert len(read_gradings(service, fatal)) == 1


@pytest.mark.parametrize("service", ["postgresql"], indirect=True)
def test_a_database_crash_during_a_job_loses_nothing(
    service, private_cluster, student, assignment, gate
):
    running = json_of(student.upload(assignment, gate.answer))["id"]
    gate.wait_for_worker()
    queued = json_of(student.upload(assignment))["id"]
    private_cluster.crash()
    try:
        gate.open()
        with http_client(service.url) as web:
            assert web.get("/healthz").status_code == 503
        assert student.upload(assignment).status_code == 503
    finally:
        private_cluster.start()
    assert [student.wait_for_result(id)["score"] for id in (running, queued)] == [0, 10]
    assert student.submit(assignment)["score"] == 10
    assert len(student.get("/submissions")) == 3
    assert service.worker.is_alive()


def test_sigterm_lets_the_running_job_finish(service, student, assignment, gate):
    submission_id = json_of(student.upload(assignment, gate.answer))["id"]
    gate.wait_for_worker()
    service.grading_process.popen.terminate()
    gate.open()
    assert service.grading_process.popen.wait(120) == 0
    assert read_gradings(service, submission_id) == [("graded", 1)]


def test_a_check_that_hangs_ends_as_an_error(tmp_path, gate):
    with InProcessService(tmp_path, job_seconds=1) as service:
        staff = ApiUser(service.url, service.token)
        report = staff.submit(staff.register(), gate.answer)["report"]
    assert report["status"] == "error"
    assert "more than 1 s" in report["notes"][0]
