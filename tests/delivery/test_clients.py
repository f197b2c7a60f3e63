"""Generates clients from the spec, and uses them against the live service."""

import json
import re
import shutil
from importlib import import_module
from pathlib import Path

from tests.delivery.programs import SPEC, find, run
from tests.live import eventually, stored_request

KEY = "a-key-for-generated-clients"
# The Java generator says these of OpenAPI 3.1 itself, and of its way of writing a nullable object.
ABOUT_ANY_SPEC = ("OpenAPI 3.1 support is still in beta", "Failed to get the schema name: null")


def test_a_python_client_submits_polls_and_reads(serve, tmp_path, monkeypatch):
    generate = "generate", "--path", SPEC, "--meta", "none", "--output-path", "pitstop_client"
    (tmp_path / "config.yaml").write_text("content_type_overrides: {image/svg+xml: application/octet-stream}")
    run("openapi-python-client", *generate, "--config", "config.yaml", "--fail-on-warning", cwd=tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    models = import_module("pitstop_client.models")
    create_solve, get_solve, get_schedule = (
        import_module(f"pitstop_client.api.solves.{name}").sync
        for name in ("create_solve", "get_solve", "get_schedule")
    )
    client = import_module("pitstop_client").AuthenticatedClient(
        serve(api_keys=KEY).url, KEY, raise_on_unexpected_status=True, httpx_args={"trust_env": False}
    )
    request = models.SolveRequest.from_dict(stored_request("five-jobs-194"))

    with client:
        solve_id = create_solve(client=client, body=request).id
        solve = eventually(lambda: (solve := get_solve(solve_id, client=client, wait=5)).done and solve)
        rows = get_schedule(solve_id, client=client).activities
        request.problem.jobs[1].id = request.problem.jobs[0].id
        error = create_solve(client=client, body=request)

    assert (solve.status, solve.result.outcome, solve.result.objective) == ("succeeded", "optimal", 194)
    assert sum(row.type_ == "job" for row in rows) == 5
    assert isinstance(error, models.ProblemDetails)
    assert (error.code, error.errors[0].pointer) == ("duplicate_id", "/problem/jobs/1/id")


def test_a_typescript_client_submits_polls_and_reads(serve, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("typescript"), tmp_path / "client")
    run("npm", "install", "--no-audit", "--no-fund", cwd=folder)
    programs = folder / "node_modules/.bin"
    # Otherwise it takes every field that has a default to be required.
    run(programs / "openapi-typescript", SPEC, "--default-non-nullable=false", "-o", "api.d.ts", cwd=folder)
    run(programs / "tsc", cwd=folder)
    seen = json.loads(run("node", "use.js", serve(api_keys=KEY).url, KEY, cwd=folder))
    assert seen == {
        "outcome": "optimal",
        "objective": 354,
        "order": ["J1", "J2"],
        "code": "duplicate_id",
        "pointer": "/problem/jobs/1/id",
    }


def test_a_java_client_generates_cleanly(tmp_path):
    find("java")
    assert "No validation issues" in run("openapi-generator-cli", "validate", "-i", SPEC, cwd=tmp_path)
    log = run(
        "openapi-generator-cli", "generate", "-g", "java", "--library", "native", "-i", SPEC, cwd=tmp_path
    )
    complaints = re.findall(r" (?:WARN|ERROR) .* - (.*)", log)
    assert [text for text in complaints if not text.startswith(ABOUT_ANY_SPEC)] == []
    # A union or an object with no name of its own would come out as a class that the spec does not have.
    models = tmp_path.glob("src/main/java/**/model/*.java")
    classes = {file.stem: file.read_text(encoding="utf-8") for file in models}
    del classes["AbstractOpenApiSchema"]
    assert set(classes) == set(json.loads(SPEC.read_bytes())["components"]["schemas"])
    untyped = re.compile(r"private .*\bObject\b.* (?!additionalProperties)\w+( = .*)?;")
    assert [name for name, source in classes.items() if untyped.search(source)] == []
