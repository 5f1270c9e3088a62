"""A test that takes `service` runs on both databases. The servers are shared between tests."""

import pytest

from tests.service.acting import Gate, User
from tests.service.forge import Forge
from tests.service.running import Service

LIMITS = {"max_upload_mb": 0.5, "uploads_per_minute": 20}


@pytest.fixture(scope="session")
def forge(tmp_path_factory):
    with Forge(tmp_path_factory.mktemp("forge")) as forge:
        yield forge


@pytest.fixture(scope="session")
def settings(forge):
    return {"public_url": "http://grader.invalid", **LIMITS, **forge.settings}


@pytest.fixture(scope="session")
def sqlite(tmp_path_factory, settings):
    with Service(tmp_path_factory.mktemp("sqlite"), **settings) as service:
        yield service


@pytest.fixture(scope="session")
def postgresql(tmp_path_factory, settings, cluster):
    folder = tmp_path_factory.mktemp("postgresql")
    with Service(folder, database_url=cluster.new_database(), **settings) as service:
        yield service


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.system)])
def service(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def staff(service):
    return User(service.url, service.token)


@pytest.fixture
def student(staff):
    return staff.add()


@pytest.fixture
def hw(service, staff):
    """The sample assignment with its usual rules. Registering is slow, so tests share it."""
    if not hasattr(service, "shared"):
        service.shared = staff.register()
    staff.set_rules(service.shared)
    return service.shared


@pytest.fixture
def gate(tmp_path):
    gate = Gate(tmp_path)
    yield gate
    gate.open()
