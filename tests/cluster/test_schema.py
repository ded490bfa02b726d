"""Schemathesis sends what our OpenAPI document allows, and much that it does not.

LITHOSPAN_SCHEMA_EXAMPLES makes a longer run.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.releases.make import fill
from tests.server import environment, running

EXAMPLES = os.environ.get("LITHOSPAN_SCHEMA_EXAMPLES", "3")
CHECKS = "not_a_server_error,response_schema_conformance"
# These would end the run's own access, or take away the rows that it asks about.
LEFT_OUT = ["--exclude-method=DELETE", "--exclude-path-regex=/(members|session|password)/"]


def configuration(server, project):
    """Give each path the ids of rows that exist, or nearly every answer would be a 404."""
    (asset, *_) = server.call("GET", f"{project}assets/")["results"]
    lines = [
        "[parameters]",
        f'"path.project_id" = "{project.split("/")[1]}"',
        f'"path.asset_id" = "{asset["id"]}"',
    ]
    paths = server.call("GET", "schema/")["paths"]
    for path in paths:
        listing = path.removeprefix("/api/v1/projects/{project_id}/")
        if (
            f"{path}{{id}}/" in paths
            and "get" in paths[path]
            and "{" not in listing
            and listing != path
        ):
            for row in server.call("GET", project + listing)["results"][:1]:
                lines += ["[[operations]]", f"include-path-regex = '/{listing}[{{]id'"]
                lines.append(f'parameters = {{ "path.id" = "{row["id"]}" }}')
    return "\n".join(lines)


@pytest.mark.parametrize("database", ["built-in", "postgis"])
def test_no_request_meets_a_fault_and_each_answer_is_as_documented(database, postgis, tmp_path):
    variables = {"LITHOSPAN_DATABASE_URL": postgis.new_database()} if database == "postgis" else {}
    with running(tmp_path / "home", **variables) as server:
        fill(server.add_users(), tmp_path)
        (project,) = (f"projects/{p['id']}/" for p in server.call("GET", "projects/")["results"])
        (tmp_path / "schemathesis.toml").write_text(configuration(server, project))
        command = [
            *(Path(sys.executable).with_name("st"), "run", f"{server.url}/api/v1/schema/"),
            *("--header", f"Authorization: Bearer {server.token}", "--checks", CHECKS, *LEFT_OUT),
            *(
                "--phases=fuzzing",
                "--generation-deterministic",
                "--no-shrink",
                "--max-examples",
                EXAMPLES,
            ),
            *(
                "--suppress-health-check=all",
                "--request-timeout=120",
                "--no-color",
                "--warnings=off",
            ),
        ]

        done = subprocess.run(
            command, cwd=tmp_path, env=environment(), capture_output=True, text=True
        )

    assert done.returncode == 0, done.stdout
    assert "Traceback" not in server.log, server.log
