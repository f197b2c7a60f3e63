"""The default method: search and proof side by side, until the gap closes."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.isolation import run_isolated
from pitstop.method import Method, Settings
from pitstop.proofs import exact, portfolio
from pitstop.search import general, windows


def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    attempt = general.first_attempt(instance, incumbent, settings.start)
    exact.attempt(instance, incumbent)
    search = windows.search if windows.fits(instance) else partial(general.search, attempt=attempt)

    def lane(number: int) -> None:
        """Lane 0 proves, and searches with the time that is left. The others search."""
        try:
            if number == 0:
                _prove(instance, incumbent, settings)
            if (number or settings.threads > 1) and not incumbent.should_stop():
                search(instance, incumbent, replace(settings, seed=(settings.seed + number * 2**40) % 2**63))
        except BaseException:
            incumbent.stop("stopped")
            raise

    if not incumbent.should_stop():
        lanes = max(settings.threads, 2)
        with ThreadPoolExecutor(lanes, "pitstop-lane") as pool:
            list(pool.map(lane, range(lanes)))


def _prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """On one thread it takes turns with search, and keeps its schedules out of a repeatable run."""
    alone = settings.threads == 1
    if portfolio.proofs_for(instance, incumbent):
        repeatable = alone and settings.iteration_limit is not None
        run_isolated(
            portfolio.prove, instance, incumbent, settings, in_turns=alone, takes_schedules=not repeatable
        )


AUTO = Method(
    name="auto",
    summary="Searches and proves side by side, and ends as soon as the schedule is proved the best.",
    problems=("any",),
    run=run,
    fits=lambda _: True,
)
