"""The real service, run as its users run it, and ways to reach each of its processes by id."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import redis

from workers.processes import tied_to_this_process

PITSTOP = Path(sys.executable).with_name("pitstop")
REQUESTS = Path(__file__).parent / "requests"
PATIENCE_SECONDS = 90  # only a failing test waits this long


def eventually(look, seconds=PATIENCE_SECONDS):
    """The first true value that `look` returns."""
    deadline = time.monotonic() + seconds
    while not (seen := look()):
        assert time.monotonic() < deadline, f"Still false after {seconds} s: {look}"
        time.sleep(0.03)
    return seen


def stored_request(name):
    return json.loads((REQUESTS / f"{name}.json").read_text(encoding="utf-8"))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def kill(*processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def environment(**settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PITSTOP_")}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # each of dozens of processes would compile every import
    if "asan" in os.environ.get("LD_PRELOAD", ""):  # it reserves terabytes
        inherited["PITSTOP_MAX_MEMORY_MB"] = "0"
    return inherited | {f"PITSTOP_{name.upper()}": str(value) for name, value in settings.items()}


class Command:
    """A running `pitstop` command. Settings are passed as PITSTOP_* variables."""

    def __init__(self, folder, *arguments, **settings):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._arguments, self._settings = arguments, settings
        self._log_file = self.folder / "log"
        self.start()

    def start(self):
        with self._log_file.open("ab") as log, (self.folder / "output").open("wb") as output:
            self.process = psutil.Popen(
                [PITSTOP, *self._arguments],
                env=environment(**self._settings),
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=log,
                preexec_fn=tied_to_this_process(),
            )

    def log(self):
        return self._log_file.read_text()

    def events(self, event):
        lines = (json.loads(line) for line in self.log().split("\n")[:-1] if line.startswith("{"))
        return [line for line in lines if line["event"] == event]

    def family(self):
        """This process and all below it."""
        try:
            return [self.process, *self.process.children(recursive=True)]
        except psutil.NoSuchProcess:
            return []

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status."""
        family = self.family()
        try:
            with suppress(psutil.NoSuchProcess):
                self.process.send_signal(how)
            return self.process.wait(PATIENCE_SECONDS)
        except BaseException:
            kill(*family)
            raise


class LiveServer(Command):
    """`pitstop serve` on a free port of the loopback, with one worker unless told otherwise."""

    def __init__(self, folder, **settings):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.client = self.client_with(None)
        super().__init__(folder, "serve", **{"port": port, "workers": 1, **settings})

    def client_with(self, key):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        return httpx.Client(base_url=self.url, headers=headers, timeout=PATIENCE_SECONDS, trust_env=False)

    def ready(self):
        eventually(
            lambda: self.url in (self.folder / "output").read_text() or self.process.poll() is not None
        )
        assert self.process.poll() is None, self.log()
        return self

    def children(self, role):
        """The living children of `serve` in one role: `api`, `worker` or `redis`."""
        started = {event["child_pid"] for event in self.events("child started") if event["child"] == role}
        return [child for child in self.process.children() if child.pid in started and is_alive(child)]

    def submit(self, request):
        response = self.client.post("/v1/solves", json=request)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def read(self, solve_id, wait=0):
        """The solve, however long the API or Redis takes to come back."""

        def answer():
            with suppress(httpx.TransportError):
                response = self.client.get(f"/v1/solves/{solve_id}", params={"wait": wait})
                assert response.status_code in (200, 503), response.text
                return response.status_code == 200 and response.json()
            return None

        return eventually(answer)

    def finished(self, solve_id):
        return eventually(lambda: (solve := self.read(solve_id, wait=5))["done"] and solve)

    def solve(self, request):
        return self.finished(self.submit(request))


class OutsideRedis:
    """A Redis that Pitstop did not start: the system's redis-server, or any compatible binary."""

    def __init__(self, binary, folder):
        port = free_port()
        self.url = f"redis://:secret@127.0.0.1:{port}/1"
        self._command = [binary, "--port", str(port), "--bind", "127.0.0.1", "--requirepass", "secret"]
        self._command += [
            "--dir",
            str(folder),
            "--appendonly",
            "yes",
            "--appendfsync",
            "always",
            "--save",
            "",
        ]
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self):
        self.process = psutil.Popen(
            self._command, stdout=subprocess.DEVNULL, preexec_fn=tied_to_this_process()
        )
        eventually(self._answers)

    def stop(self):
        kill(self.process)
        self.process.wait()

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()
        return False
