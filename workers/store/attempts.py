"""The store as workers use it."""

import json
from typing import Any, Literal, NamedTuple

from redis import Redis

from pitstop.limits import Limits
from pitstop.schema import Result, SolveRequest
from workers.records import CutShort, pack, parse_request, unpack
from workers.store.connections import reaching_redis
from workers.store.scripts import GROWS, READS, TIDIES, scripts
from workers.store.tickets import ticket

Verdict = Literal["ok", "stop", "stale", "requeued", "ended"]
Cause = Literal["returned", "died", "overdue"]

_STEPS = {
    "claim": TIDIES,
    "inputs": READS,
    "renew": TIDIES,
    "save": GROWS,
    "give_up": TIDIES,
    "release": TIDIES,
    "sweep": TIDIES,
    "leave": TIDIES,
}


class Attempt(NamedTuple):
    solve_id: str
    number: int


class Claim(NamedTuple):
    time_limit: float
    spent: float  # seconds, by earlier attempts


class Inputs(NamedTuple):
    request: SolveRequest
    size: int  # its bytes as JSON
    limits: Limits
    earlier: Result | None  # the best of earlier attempts


class Attempts:
    """Every method raises StoreUnavailableError while Redis cannot serve it.

    An attempt is stale once its solve has ended, was deleted, or was given to another worker.
    """

    def __init__(self, redis: Redis, worker: str, lease_seconds: float) -> None:
        self._worker = worker
        self._lease = round(lease_seconds * 1000)
        sources = scripts("attempts.lua", _STEPS)
        self._scripts = {step: redis.register_script(source) for step, source in sources.items()}

    def claim(self, attempt: Attempt, bell: str) -> Claim | None:
        """Starts the attempt, unless it is stale. The channel `bell` rings when `renew` has news."""
        verdict, answer = self._run("claim", *attempt, self._worker, bell, self._lease)
        return Claim(float(answer[0]), float(answer[1]) / 1000) if verdict == "ok" else None

    def inputs(self, attempt: Attempt) -> Inputs | None:
        verdict, answer = self._run("inputs", *attempt)
        if verdict != "ok":
            return None
        request, limits, summary, schedule = answer
        earlier = None
        if summary:
            best = json.loads(unpack(schedule)) if schedule else None
            earlier = Result.model_validate({**json.loads(summary), "schedule": best})
        known = {name: value for name, value in json.loads(limits).items() if hasattr(Limits, name)}
        document = unpack(request)
        return Inputs(parse_request(document), len(document), Limits(**known), earlier)

    def renew(self, attempt: Attempt) -> Verdict:
        """Extends the lease, and says whether to go on (`ok`), to `stop`, or that the attempt is `stale`."""
        return self._run("renew", *attempt, self._lease)[0]

    def save(self, attempt: Attempt, result: Result, *, final: bool) -> bool:
        """Stores the result unless the attempt is stale. One with no schedule leaves the stored schedule."""
        summary = result.model_dump_json(exclude={"schedule"})
        schedule = pack(result.schedule.model_dump_json().encode()) if result.schedule else b""
        gap = "" if result.gap is None else result.gap
        return self._run("save", *attempt, int(final), result.outcome, gap, summary, schedule)[0] == "ok"

    def give_up(self, attempt: Attempt, reason: CutShort) -> None:
        """Ends the solve with what it has stored."""
        self._run("give_up", *attempt, reason)

    def release(self, attempt: Attempt, cause: Cause) -> Verdict:
        """Puts the solve at the front of the queue, or ends it if it was told to stop or has died thrice."""
        return self._run("release", *attempt, cause, *ticket(attempt.solve_id, attempt.number + 1))[0]

    def sweep(self, *, restarted: bool = False) -> list[Attempt]:
        """Reports this worker alive, and returns the attempts whose lease has run out.

        A worker that has `restarted` knows that whatever still runs under its name is dead.
        """
        _, overdue = self._run("sweep", self._worker, self._lease, int(restarted))
        return [Attempt(solve_id.decode(), int(number)) for solve_id, number in overdue]

    def leave(self) -> None:
        self._run("leave", self._worker)

    def _run(self, step: str, *arguments: Any) -> tuple[Verdict, list[Any]]:
        with reaching_redis():
            verdict, *answer = self._scripts[step](args=arguments)
        return verdict.decode(), answer
