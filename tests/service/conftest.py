"""Fixtures for the service's tests, which share one service for each kind of database.

A test that uses `service` runs twice: in this process on SQLite, and as a system test with real
`grader serve` and `grader worker` processes on PostgreSQL.
"""

from functools import cache

import pytest

from tests.service.doubling import Gate
from tests.service.fake_forge import FakeForge
from tests.service.servers import DATABASES, InProcessService, SubprocessService
from tests.service.users import ApiUser


@pytest.fixture(scope="package")
def forge(tmp_path_factory):
    with FakeForge(tmp_path_factory.mktemp("forge")) as forge:
        yield forge


@pytest.fixture(scope="package")
def settings(forge):
    return {
        "public_url": "http://grader.invalid",
        "max_upload_mb": 0.5,
        "uploads_per_minute": 20,
        **forge.settings,
    }


@pytest.fixture(scope="package")
def sqlite_service(tmp_path_factory, settings):
    with InProcessService(tmp_path_factory.mktemp("sqlite"), **settings) as service:
        yield service


@pytest.fixture(scope="package")
def postgresql_service(tmp_path_factory, settings, postgres_cluster):
    folder = tmp_path_factory.mktemp("postgresql")
    url = postgres_cluster.create_database()
    with SubprocessService(folder, database_url=url, **settings) as service:
        yield service


@pytest.fixture(params=DATABASES)
def service(request):
    return request.getfixturevalue(f"{request.param}_service")


@pytest.fixture
def staff(service):
    return ApiUser(service.url, service.token)


@pytest.fixture
def student(staff):
    return staff.add_user()


@cache
def _register_once(service):
    return ApiUser(service.url, service.token).register()


@pytest.fixture
def assignment(service, staff):
    """The name of the sample assignment, with default rules. Tests share it to save time."""
    name = _register_once(service)
    staff.set_rules(name)
    return name


@pytest.fixture
def gate(tmp_path):
    gate = Gate(tmp_path)
    yield gate
    gate.open()
