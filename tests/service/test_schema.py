"""schemathesis sends each route what the OpenAPI document allows, and what it forbids."""

import subprocess
import sys

import pytest

from tests.service.acting import User, ok
from tests.service.running import Service


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_no_request_gets_a_server_error(database, request, tmp_path):
    settings = {}
    if database == "postgresql":
        settings["database_url"] = request.getfixturevalue("cluster").new_database()
    with Service(tmp_path, **settings) as service:
        staff = User(service.url, service.token)
        hw, student = staff.register(), staff.add()
        id = ok(student.upload(hw))["id"]
        # Mostly real names, or nearly every request would end at a 404.
        real = {"name": hw, "user": student.id, "id": id}
        config = "".join(f'[dictionaries.{k}]\nvalues = ["{v}"]\n' for k, v in real.items())
        config += "[parameters]\n"
        config += "".join(f'"path.{k}" = {{dictionary = "{k}", probability = 0.7}}\n' for k in real)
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
        assert f'"path": "/api/v1/assignments/{hw}/rules", "status": 200' in service.web.said
