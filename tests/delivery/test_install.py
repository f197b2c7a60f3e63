"""Pitstop works when installed as users install it, with the newest dependencies that it allows."""

import json

import pytest

from tests import live
from tests.delivery.programs import ROOT, install, run


def wheel_from_sdist(folder):
    run("pyproject-build", "--outdir", folder / "dist", cwd=ROOT)
    (wheel,) = (folder / "dist").glob("*-abi3-*.whl")
    return wheel


def last_commit(_):
    return f"git+{ROOT.as_uri()}"


def readme_request():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    return json.JSONDecoder().raw_decode(readme, readme.index('{"problem"'))[0]


def data_files(folder):
    return {
        file.relative_to(folder)
        for package in ("app", "workers")
        for file in (folder / package).rglob("*")
        if file.is_file() and file.suffix != ".pyc"
    }


@pytest.mark.parametrize("source", [wheel_from_sdist, last_commit])
def test_it_serves_from_an_empty_environment(source, tmp_path, serve, monkeypatch):
    programs = install(tmp_path, source(tmp_path))
    (packages,) = tmp_path.glob("venv/lib/*/site-packages")
    assert data_files(ROOT) <= data_files(packages)
    assert list((packages / "app/page/examples").iterdir())

    monkeypatch.setattr(live, "PITSTOP", programs / "pitstop")
    server = serve()
    assert server.solve(readme_request())["result"]["outcome"] == "optimal"
    by_highs = live.stored_request("five-jobs-194") | {
        "options": {"method": "milp-position", "time_limit": 60}
    }
    result = server.solve(by_highs)["result"]
    assert (result["outcome"], result["objective"], result["warnings"]) == ("optimal", 194, [])
    assert [server.client.get(page).status_code for page in ("/", "/docs")] == [200, 200]
