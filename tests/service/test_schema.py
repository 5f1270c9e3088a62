"""Fuzz the API with schemathesis, using both valid and invalid requests."""

import subprocess
import sys

import pytest

from tests.service.servers import make_service
from tests.service.users import ApiUser, json_of


def config_with_real_values(**path_parameters):
    """Return settings that mostly use these values. With random ones, nearly all would be 404."""
    lines = []
    for name, value in path_parameters.items():
        lines.append(f'dictionaries.{name}.values = ["{value}"]')
        lines.append(f'parameters."path.{name}" = {{dictionary = "{name}", probability = 0.7}}')
    return "\n".join(lines)


@pytest.mark.system
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_no_request_gets_a_server_error(database, request, tmp_path):
    settings = {}
    if database == "postgresql":
        settings["database_url"] = request.getfixturevalue("postgres_cluster").create_database()
    with make_service(tmp_path, **settings) as service:
        staff = ApiUser(service.url, service.token)
        assignment = staff.register()
        student = staff.add_user()
        submission_id = json_of(student.upload(assignment))["id"]
        config = config_with_real_values(name=assignment, user=student.id, id=submission_id)
        (tmp_path / "schemathesis.toml").write_text(config, encoding="utf-8")
        done = subprocess.run(
            [
                *(sys.executable, "-c", "from schemathesis.cli import schemathesis as s; s()"),
                *("run", f"{service.url}/api/v1/openapi.json", "--phases=fuzzing"),
                *("--checks=not_a_server_error,response_schema_conformance", "--max-examples=12"),
                *("--generation-deterministic", "--suppress-health-check=all"),
                *("--request-timeout=120", f"--header=Authorization: Bearer {service.token}"),
            ],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            timeout=400,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        successful_request = f'"path": "/api/v1/assignments/{assignment}/rules", "status": 200'
        assert successful_request in service.read_web_log()
