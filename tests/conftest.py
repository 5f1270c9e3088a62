import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Corpora are drawn once for the whole run, and stay out of the user's own cache.
os.environ.setdefault("GRADER_CACHE", str(Path(__file__).parents[1] / ".grader_cache"))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """.ci/run sets NO_SKIPS: there, a missing engine, browser or database is a failure."""
    report = yield
    if report.skipped and os.environ.get("NO_SKIPS") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"{report.longrepr[2]} (NO_SKIPS is set)"
    return report


@pytest.fixture(scope="session")
def postgres_programs():
    from tests.service.running import find_postgres_programs  # it needs the server extra

    return find_postgres_programs() or pytest.skip("PostgreSQL is not installed")


@pytest.fixture(scope="session")
def cluster(postgres_programs):
    """A PostgreSQL server of the tests' own."""
    from tests.service.running import Cluster

    with Cluster(postgres_programs) as cluster:
        yield cluster
