"""A worker as `pitstop serve` starts it. The argument is its seat: a name that its restarts share."""

import sys

from workers.logs import configure_logs
from workers.processes import exit_when_orphaned
from workers.settings import WorkerSettings
from workers.worker import SolveWorker

if __name__ == "__main__":
    exit_when_orphaned()
    settings = WorkerSettings()
    configure_logs("worker", settings.log_level)
    SolveWorker(settings, seat=sys.argv[1]).run()
