"""Times the twelve-job example from POST to proved answer, through a real server with one worker.

python -m benchmarks.latency
"""

import json
from functools import partial

from benchmarks.serving import milliseconds, service, solved, spread
from tests.live import eventually, stored_request


def main() -> None:
    with service(workers=1, threads=1) as server:
        eventually(lambda: server.events("worker started"))
        answer = partial(solved, server, stored_request("twelve-jobs-9712"), "proved")
        print(json.dumps(spread([milliseconds(answer) for _ in range(100)])))


if __name__ == "__main__":
    main()
