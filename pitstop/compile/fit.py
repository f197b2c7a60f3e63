"""Finds the jobs that cannot run even alone: refuses those that must, and rules out the rest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pitstop import _native
from pitstop.compile.compiled import Compiled
from pitstop.errors import Fault
from pitstop.instance import NEVER, Instance, Ints, Station
from pitstop.refusals import MOST_FAULTS, Refusal, quoted, refuse


class Room(NamedTuple):
    """The most that a machine ever offers in one piece."""

    window: int  # between two stops of any kind
    shift: int


def rule_out_misfits(compiled: Compiled, rooms: Sequence[Room]) -> None:
    """Fills in `earliest_end`, and takes from `duration` what provably cannot be."""
    instance = compiled.instance
    visits = instance.duration > 0
    oversized = visits & np.array([_is_oversized(instance, m, room) for m, room in enumerate(rooms)])
    ends = _ends_by_machine(instance, oversized)
    # An end beyond reach is only known to be later than that.
    barred = oversized | (visits & (np.minimum(ends, instance.reach + 1) > instance.deadline))
    if instance.is_flow:
        soonest, cannot_run = ends.max(axis=0, where=visits, initial=0), barred.any(axis=0)
        barred[:] = cannot_run
    else:
        soonest, cannot_run = ends.min(axis=0, where=visits, initial=NEVER), (barred | ~visits).all(axis=0)
    hopeless = np.flatnonzero((instance.rejection_cost == 0) & (cannot_run | (soonest == NEVER)))
    if len(hopeless):
        faults = [
            _fault(compiled, rooms, job, oversized[:, job], soonest[job])
            for job in hopeless[: MOST_FAULTS + 1]
        ]
        raise refuse([Refusal(*fault) for fault in faults])
    instance.duration[barred] = 0
    instance.earliest_end[:] = np.where(cannot_run, NEVER, np.minimum(soonest, instance.reach + 1))


def _least_setups(station: Station) -> tuple[Ints | int, Ints | int]:
    return (station.setups.least_in, station.setups.least_out) if station.setups else (0, 0)


def _window_needed(station: Station, duration: Ints) -> Ints:
    least_in, least_out = _least_setups(station)
    if station.setups and station.setups.resets:
        return least_in + duration + least_out
    return np.maximum(duration, least_in)


def _is_oversized(instance: Instance, machine: int, room: Room) -> np.ndarray:
    station, duration = instance.machines[machine], instance.duration[machine]
    piece = np.maximum(np.where(instance.resumable, 0, duration), _least_setups(station)[0])
    return np.asarray((_window_needed(station, duration) > room.window) | (piece > room.shift))


def _ends_by_machine(instance: Instance, oversized: np.ndarray) -> Ints:
    ends = np.full(instance.duration.shape, NEVER, np.int64)
    ready = instance.release
    for machine in range(instance.machine_count):
        _native.earliest_ends(instance, machine, np.where(oversized[machine], NEVER, ready), ends[machine])
        if instance.is_flow:
            ready = np.where(instance.duration[machine] > 0, ends[machine], ready)
    return ends


def _fault(
    compiled: Compiled, rooms: Sequence[Room], job: int, oversized: np.ndarray, soonest: int
) -> tuple[str, Fault]:
    instance, given = compiled.instance, compiled.problem.jobs[job]
    at, name, deadline = f"/problem/jobs/{job}", f"Job {quoted(given.id)}", int(instance.deadline[job])
    too_long = oversized.any() if instance.is_flow else oversized[instance.duration[:, job] > 0].all()
    if too_long:
        machine = int(np.flatnonzero(oversized)[0])
        field = "duration" if given.duration else "durations"
        return "job_does_not_fit", Fault(
            f"{at}/{field}", f"{name} {_misfit(compiled, job, machine, rooms[machine])}"
        )
    if soonest == NEVER and deadline > instance.reach:
        return "job_does_not_fit", _beyond_reach(compiled, job, at, name)
    own = compiled.clock.moment(given.deadline, given.deadline_at)
    limit, field = f"the horizon {compiled.moment(deadline)}", ""
    if own is not None and own // compiled.time_tick == deadline:
        limit, field = (
            f"its deadline {compiled.clock.phrase(own)}",
            "/deadline_at" if given.deadline_at else "/deadline",
        )
    earliest = "" if soonest == NEVER else f": even alone it ends at {compiled.moment(soonest)}"
    message = f"{name} cannot end by {limit}{earliest}. Allow more time, or give it a `rejection_cost`."
    return "deadline_unreachable", Fault(at + field, message)


def _beyond_reach(compiled: Compiled, job: int, at: str, name: str) -> Fault:
    instance = compiled.instance
    end = f"{compiled.moment(instance.reach)}, which is as far as a schedule of this problem can run"
    if instance.release[job] >= instance.reach:
        field = "release_at" if compiled.problem.jobs[job].release_at else "release"
        return Fault(f"{at}/{field}", f"{name} is not released before {end}. Check its `{field}`.")
    return Fault(
        at,
        f"{name} finds no gap between stops and closed time before {end}. "
        "Split it, shorten the stops or the downtime, or give it a `rejection_cost`.",
    )


def _misfit(compiled: Compiled, job: int, machine: int, room: Room) -> str:
    instance, length = compiled.instance, compiled.length
    where, duration = (
        f"machine {quoted(compiled.problem.machines[machine].id)}",
        instance.duration[machine, job],
    )
    needed = _window_needed(instance.machines[machine], instance.duration[machine])[job]
    if needed > room.window:
        setups = " with its least setups" if needed > duration else ""
        return (
            f"needs {length(needed)}{setups}, but the longest window between stops on {where} is "
            f"{length(room.window)}. Split the job, or lengthen the `uptime`."
        )
    longest = f"{where} is open for at most {length(room.shift)} at a time"
    if duration > room.shift and not instance.resumable[job]:
        return (
            f"takes {length(duration)}, but {longest}. Set `resumable` to true if it may pause, or split it."
        )
    return f"needs a setup that is too long: {longest}, and a setup is one piece. Lengthen a shift."
