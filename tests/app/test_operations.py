"""Metrics, logs, docs, and what `serve` says when it cannot start."""

import json
import re
import signal
import sys
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from app.serving import _listen
from app.settings import Settings
from tests.live import Command, eventually, is_alive
from tests.workers.shops import QUICK, one_machine


def samples(server):
    families = text_string_to_metric_families(server.client.get("/metrics").text)
    return {(sample.name, *sample.labels.values()): sample.value for f in families for sample in f.samples}


def test_metrics_count_a_solve(server):
    server.solve(QUICK)  # whatever earlier tests queued has now ended
    before = samples(server)
    server.solve(QUICK)
    after = samples(server)
    for counter in [
        ("pitstop_submitted_total",),
        ("pitstop_finished_total", "optimal"),
        ("pitstop_wait_seconds_count",),
        ("pitstop_solve_seconds_bucket", "+Inf"),
        ("pitstop_gap_bucket", "0"),
        ("pitstop_http_request_seconds_count", "createSolve", "202"),
    ]:
        assert after[counter] == before[counter] + 1, counter
    assert [after[(f"pitstop_{name}",)] for name in ("queue_depth", "running", "workers")] == [0, 0, 1]
    assert after["pitstop_retries_total", "died"] == 0


def test_every_log_line_is_json_and_a_solve_can_be_followed_by_its_id(server):
    solve_id = server.solve(QUICK)["id"]
    eventually(lambda: solve_id in [line["solve_id"] for line in server.events("solve finished")])
    lines = [json.loads(line) for line in server.log().split("\n")[:-1]]
    events = {(line["role"], line["event"]) for line in lines if line.get("solve_id") == solve_id}
    assert events == {("api", "request"), ("worker", "solve started"), ("worker", "solve finished")}


def test_the_docs_need_no_other_host(server):
    page = server.client.get("/docs").text
    links = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert links
    assert all(link.startswith("/") and server.client.get(link).is_success for link in links)


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "operations.md").read_text()
    assert [name for name in Settings.model_fields if f"`PITSTOP_{name.upper()}`" not in manual] == []


def refusal(folder, *arguments, **settings):
    command = Command(folder, *arguments, **settings)
    try:
        assert command.process.wait(60) == 2
    finally:
        command.stop()
    assert "Traceback" not in command.log()
    return command.log()


def test_a_second_serve_on_one_folder_or_port_is_refused(server, tmp_path):
    taken = server.folder / ".pitstop"
    assert f"using the data folder {taken}" in refusal(tmp_path, "serve", "--port", "0", data_dir=taken)
    assert "already in use" in refusal(tmp_path, "serve", "--port", server.url.rpartition(":")[2])
    assert server.solve(QUICK)["status"] == "succeeded"


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["worker"], {}, "--redis-url"),
        (["worker", "--redis-url", "http://:hunter2@localhost"], {}, "PITSTOP_REDIS_URL"),
        (["serve"], {"api_keys": ","}, "PITSTOP_API_KEYS"),
        (["serve", "--data-dir", "log/data"], {}, "Cannot use the data folder"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, arguments, settings, cause):
    said = refusal(tmp_path, *arguments, **settings)
    assert cause in said
    assert "hunter2" not in said


@pytest.mark.parametrize(
    ("host", "keys", "warned"), [("0.0.0.0", None, True), ("0.0.0.0", "k", False), ("localhost", None, False)]
)
def test_listening_beyond_loopback_with_no_key_is_warned_of(caplog, host, keys, warned):
    _listen(Settings(host=host, port=0, api_keys=keys)).close()
    assert ("PITSTOP_API_KEYS" in caplog.text) == warned


def test_serve_runs_in_an_awkward_folder_and_ctrl_c_leaves_no_process(serve, tmp_path):
    (tmp_path / "server-0").mkdir()
    (tmp_path / "server-0" / "app.py").write_text("raise SystemExit('the user has an app.py of their own')")
    server = serve(data_dir=tmp_path / ("a long name, with spaces " * 6), offload_processes=1)
    assert server.solve(QUICK)["result"]["objective"] == 194

    family = server.family()
    assert server.stop(signal.SIGINT) == 0
    eventually(lambda: not any(map(is_alive, family)), seconds=5)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_a_solve_past_the_memory_limit_fails_and_blocks_nothing(serve):
    server = serve(max_memory_mb=200, offload_processes=1)
    request = one_machine(2, time_limit=1)
    request["problem"]["jobs"][0]["release"] = 155 * 900_000  # a row for each stop before it
    solve = server.solve(request)
    assert (solve["status"], solve["error"]["code"]) == ("failed", "out_of_memory")
    assert server.solve(QUICK)["status"] == "succeeded"


def test_a_damaged_data_folder_is_reported(tmp_path):
    folder = tmp_path / ".pitstop" / "appendonlydir"
    folder.mkdir(parents=True)
    (folder / "appendonly.aof.manifest").write_text("not a manifest")
    assert "valkey.log" in refusal(tmp_path, "serve", "--port", "0", "--workers", "1")


def test_health_checks_may_use_head(server):
    assert [server.client.head(path).status_code for path in ("/healthz", "/readyz")] == [200, 200]
