"""Settings and fixtures for all tests, and the rule that sorts them into two tiers."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Corpora are built once for the whole run, and are not stored in the user's own cache.
os.environ.setdefault("GRADER_CACHE", str(Path(__file__).parents[1] / ".grader_cache"))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

SYSTEM_FIXTURES = {"browser", "docker_engine", "postgres_programs"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark each test that needs Chromium, Docker or PostgreSQL as a system test."""
    for item in items:
        if SYSTEM_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.system)


@pytest.fixture(autouse=True)
def require_system_mark(request):
    """Catch a test that gets such a fixture from `getfixturevalue`, and has no mark."""
    yield
    needed = SYSTEM_FIXTURES.intersection(request.fixturenames)
    assert not needed or request.node.get_closest_marker("system"), "Add pytest.mark.system."


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Turn a skip into a failure if NO_SKIPS is set, as it is in .ci/run."""
    report = yield
    if report.skipped and os.environ.get("NO_SKIPS") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"{report.longrepr[2]} (NO_SKIPS is set)"
    return report


@pytest.fixture(scope="session")
def postgres_programs():
    from tests.service.servers import find_postgres_programs  # it needs the server extra

    return find_postgres_programs() or pytest.skip("PostgreSQL is not installed")


@pytest.fixture(scope="session")
def postgres_cluster(postgres_programs):
    """A private PostgreSQL server that the tests share."""
    from tests.service.servers import PostgresCluster

    with PostgresCluster(postgres_programs) as cluster:
        yield cluster
