"""Every later version must open what an earlier one stored. Never regenerate a folder here: add one."""

import json
import shutil
from pathlib import Path

import pitstop
from tests.live import eventually

STORED = Path(__file__).parent / "stored"
KEY = "fixture-key"


def includes(answer, expected):
    """Answers may gain fields."""
    if isinstance(expected, dict):
        return all(includes(answer[name], value) for name, value in expected.items())
    if isinstance(expected, list):
        return len(answer) == len(expected) and all(map(includes, answer, expected))
    return answer == expected


def test_a_data_folder_of_format_1_opens_and_its_open_solves_end(serve, tmp_path):
    """It was left by a `serve` that was killed, and its solves are kept for a century."""
    folder = shutil.copytree(STORED / "format-1", tmp_path / "data")
    solves = json.loads((folder / "solves.json").read_text())
    server = serve(data_dir=folder, api_keys=KEY, offload_processes=1)
    client = server.client = server.client_with(KEY)
    assert [solve["name"] for solve in client.get("/v1/solves").json()["items"]] == list(solves)[::-1]
    for name in ("succeeded", "cancelled"):
        assert includes(server.read(solves[name]["id"]), solves[name])

    request = client.get(f"/v1/solves/{solves['succeeded']['id']}/request").json()
    again = client.post("/v1/solves", json=request, headers={"Idempotency-Key": "once"})
    assert again.json()["id"] == solves["succeeded"]["id"]

    running = solves["running"]
    eventually(lambda: server.read(running["id"])["result"]["warnings"])
    client.post(f"/v1/solves/{running['id']}/stop")
    problem = client.get(f"/v1/solves/{running['id']}/request").json()["problem"]
    schedule = server.finished(running["id"])["result"]["schedule"]
    assert pitstop.check(problem, schedule).objective <= running["result"]["objective"]
    assert server.finished(solves["queued"]["id"])["result"]["objective"] == 194
