"""Checks the container files without a container engine, and runs their commands in an empty environment."""

import json
import re
import shutil
import subprocess
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

import pytest

from tests import live
from tests.delivery.programs import ROOT, find, install, run

DOCKERFILE = (ROOT / "Dockerfile").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def compose():
    # The package's own command exits with 0 whatever happens.
    binary = Path(str(files(pytest.importorskip("compose")) / "docker-compose"))
    return json.loads(run(binary, "config", "--format", "json", cwd=ROOT))


def copy_build_context(folder):
    lines = (ROOT / ".dockerignore").read_text().splitlines()
    left_out = shutil.ignore_patterns(*(line.removeprefix("**/") for line in lines if line.startswith("**/")))
    folder.mkdir()
    for name in (line[1:] for line in lines if line.startswith("!")):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=left_out)
        else:
            shutil.copy(ROOT / name, folder)


def test_the_dockerfile_passes_its_linter():
    assert run("hadolint", "Dockerfile", cwd=ROOT) == ""


def test_redis_is_persistent_and_out_of_reach(compose):
    redis = compose["services"]["redis"]
    assert "ports" not in redis
    assert all(compose["networks"][network]["internal"] for network in redis["networks"])
    assert "--appendonly yes" in " ".join(redis["command"]) and redis["volumes"][0]["target"] == "/data"
    assert [port["host_ip"] for port in compose["services"]["api"]["ports"]] == ["127.0.0.1"]


def test_the_services_solve_and_their_health_checks_tell_the_truth(compose, tmp_path, monkeypatch):
    redis_server = find("redis-server")
    copy_build_context(tmp_path / "source")
    programs = install(tmp_path, "--constraint", "source/constraints.txt", "./source")
    monkeypatch.setattr(live, "PITSTOP", programs / "pitstop")
    api, worker = compose["services"]["api"], compose["services"]["worker"]
    checks = [json.loads(re.search(r"CMD (\[\"python.*)", DOCKERFILE)[1]), worker["healthcheck"]["test"][1:]]
    here = {"port": live.free_port(), "heartbeat_file": tmp_path / "heartbeat"}

    def health():
        environment = live.environment(**here) | {"PATH": str(programs)}
        return [
            subprocess.run(check, env=environment, capture_output=True).returncode == 0 for check in checks
        ]

    assert health() == [False, False]
    with ExitStack() as running:
        redis = live.OutsideRedis(redis_server, tmp_path)
        running.callback(redis.stop)
        for name, service in {"api": api, "worker": worker}.items():
            given = {
                key[len("PITSTOP_") :].lower(): value
                for key, value in service["environment"].items()
                if value
            }
            moved = {key: value for key, value in here.items() if key in given or key == "port"}
            settings = given | moved | {"redis_url": redis.url}
            running.callback(live.Command(tmp_path / name, *service["command"], **settings).stop)
        live.eventually(lambda: all(health()))
        url = f"http://127.0.0.1:{here['port']}/v1/solves?wait=60"
        request = f"@{live.REQUESTS / 'five-jobs-194.json'}"
        solve = json.loads(run("curl", "-sS", "--noproxy", "*", "--data-binary", request, url, cwd=tmp_path))
        assert solve["result"]["objective"] == 194
