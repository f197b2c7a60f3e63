"""Times the twelve-job example from POST to proved answer, through a real server with one worker.

python -m benchmarks.latency
"""

import json
from functools import partial

import httpx

from benchmarks.soak import milliseconds, service, spread
from tests.live import LiveServer, eventually, stored_request


def solved(server: LiveServer, request: object, stop_reason: str) -> httpx.Response:
    response = server.client.post("/v1/solves?wait=60", json=request)
    assert response.json()["result"]["stop_reason"] == stop_reason, response.text
    return response


def main() -> None:
    with service(workers=1, threads=1) as server:
        eventually(lambda: server.events("worker started"))
        answer = partial(solved, server, stored_request("twelve-jobs-9712"), "proved")
        print(json.dumps(spread([milliseconds(answer) for _ in range(100)])))


if __name__ == "__main__":
    main()
