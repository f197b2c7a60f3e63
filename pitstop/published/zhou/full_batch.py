"""Section 4: Smith's order in full batches, and the local improvement of that schedule."""

from dataclasses import replace

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings
from pitstop.published import _native
from pitstop.published.iterations import Iterations
from pitstop.published.packing import grouped, next_fit, timetable_of
from pitstop.published.shapes import OneMachine
from pitstop.published.zhou import PAPER

STEPS_PER_REPORT = 500


def full_batch(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    machine = OneMachine.of(instance)
    incumbent.offer(timetable_of(instance, next_fit(machine, machine.smith_order())))


def full_batch_improved(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Algorithm 3."""
    machine, iterations = OneMachine.of(instance), Iterations(incumbent, settings)
    order = machine.smith_order()
    windows = next_fit(machine, order)
    incumbent.offer(timetable_of(instance, windows))
    ranked = replace(machine, duration=machine.duration[order], weight=machine.weight[order])
    window_of = np.repeat(np.arange(len(windows)), [len(window) for window in windows])
    while steps := _native.improve_windows(
        ranked, incumbent.control, window_of, min(STEPS_PER_REPORT, iterations.left)
    ):
        incumbent.offer(timetable_of(instance, grouped(order, window_of[np.argsort(order)])))
        iterations.spend(steps)


METHODS = (
    PAPER.method(
        "wspt-full-batch", "Runs the jobs in Smith's order, each as soon as it fits (WSPTFB).", full_batch
    ),
    PAPER.method(
        "wspt-full-batch-lis",
        "Smith's order, then moves and swaps of jobs between windows while they help (WSPTFB + LIS).",
        full_batch_improved,
    ),
)
