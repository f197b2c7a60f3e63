"""Flow shops with fixed stops and makespan.

Each machine is mostly a bin packing of its own. So the machines are packed apart, their windows are put in an
order that lets jobs flow, and annealing removes the overlaps that remain between a job's visits.
"""

from dataclasses import replace

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Objective
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.search.windows import room
from pitstop.search.windows.layout import Layout
from pitstop.search.windows.ordering import flowing_layouts
from pitstop.search.windows.rounds import SHORT_MOVES_PER_JOB, Aim, Annealer, Round
from pitstop.timetable import JOB, MACHINE, START, Timetable

# Beyond this, a machine's windows cannot follow both its neighbours'.
MOST_MACHINES = 4
# Windows in which a machine only waits take memory too.
MOST_WINDOWS_PER_VISIT = 20
MOST_MOVES_PER_VISIT = 3000


def fits(instance: Instance) -> bool:
    return (
        instance.objective is Objective.MAKESPAN
        and instance.machine_count <= MOST_MACHINES
        and bool(instance.duration.all())
        and not instance.rejection_cost.any()
        and all(station.fixed and station.setups is None for station in instance.machines)
        and int(room.windows_until(instance, int(instance.duration.sum(axis=1).max())).sum())
        <= MOST_WINDOWS_PER_VISIT * instance.duration.size
    )


def search(shop: Instance, incumbent: Incumbent, settings: Settings) -> None:
    flow = FlowSearch(shop, incumbent, settings)
    flow.order()
    for moves in flow.annealer.efforts(flow.visits.job_count, MOST_MOVES_PER_VISIT):
        flow.improve(moves)


class FlowSearch:
    def __init__(self, shop: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.shop, self.incumbent = shop, incumbent
        self.visits = _visits_of(shop)
        self.annealer = Annealer(shop, incumbent, settings)
        self.period = shop.machines[-1].fixed[0].period
        # The machines packed with no regard for each other, and when the last of them then ends.
        apart = replace(self.visits, is_flow=False)
        longest_first = Layout.first_fit(apart, np.argsort(-shop.duration.ravel(), kind="stable"))
        counts = np.full(shop.machine_count, shop.job_count + 1)
        self.packed = self.annealer.seat(longest_first, counts, Aim.MAKESPAN)
        self.packed_end = self.packed.end()
        self.ordered = self.packed

    def improve(self, moves: int) -> None:
        """Works on the packing while it holds the makespan back, and on the flow while that does."""
        self.pack(moves // 4)
        best = self.incumbent.best
        lag = (best.cost.objective if best else NEVER) - self.packed_end
        if lag > 2 * self.period:
            moves //= 2
            self.leap(moves, self.packed_end + min(lag // 2, self.packed_end))
        if best := self.incumbent.best:
            self._anneal(self._layout_of(best), self._round(moves), best.cost.objective)

    def pack(self, moves: int) -> None:
        before = self.packed_end
        round = self._round(moves)._replace(rejection_to_beat=0, objective_to_beat=before)
        self.annealer.run(self.packed, self.packed.windows_used() + 1, round, self._keep_packing)
        if self.packed_end < before:
            self.order()

    def order(self) -> None:
        for layout in flowing_layouts(self.shop, self.packed, self.annealer.rng.uniform(0.7, 1)):
            self.ordered = layout
            self._offer(layout)
            if self.incumbent.should_stop():
                return

    def leap(self, moves: int, goal: int) -> None:
        """Starts from the packed windows, with the later machines' put off just enough to end by the goal."""
        seats = self.ordered.seats.copy()
        free = room.windows_until(self.shop, goal) - self.ordered.windows_used()
        delays = np.maximum(free, 0) * np.arange(len(free)) // (len(free) - 1)
        seats[:, 1] += delays[seats[:, 0]]
        self._anneal(Layout(self.visits, seats), self._round(moves)._replace(makespan_goal=goal), goal)

    def _anneal(self, layout: Layout, round: Round, end: int) -> None:
        counts = np.maximum(layout.windows_used(), room.windows_until(self.shop, end)) + 1
        self._offer(self.annealer.run(layout, counts, self.annealer.to_beat_the_best(round), self._offer))

    def _round(self, moves: int) -> Round:
        duration = float(self.shop.duration.mean())
        # Cheap overlaps melt the schedule, which only a long round can win back.
        melts = moves >= SHORT_MOVES_PER_JOB * self.visits.job_count and self.annealer.rng.random() < 0.5
        return Round(Aim.MAKESPAN, moves, 0.1 * duration, 0.01 * duration, 0.05, 0.1 if melts else 1, 1000)

    def _keep_packing(self, layout: Layout) -> None:
        self.packed, self.packed_end = layout.closed_up(), layout.end()

    def _offer(self, layout: Layout) -> None:
        """Any orders give a schedule, as a job that comes too early waits."""
        machine, _, visit = layout.seats.T
        steps = np.column_stack([machine, visit % self.shop.job_count, np.zeros_like(machine)])
        self.incumbent.offer(Plan(steps).timetable(self.shop))

    def _layout_of(self, timetable: Timetable) -> Layout:
        machine, job, start = timetable.rows[:, [MACHINE, JOB, START]].T
        rules = [station.fixed[0] for station in self.shop.machines]
        used, period = np.array([(rule.used, rule.period) for rule in rules])[machine].T
        seats = [machine, (start + used) // period, machine * self.shop.job_count + job]
        return Layout(self.visits, np.column_stack(seats))


def _visits_of(shop: Instance) -> Instance:
    """The shop as `native/flow.h` takes it. The horizon is left to the timetable."""
    own = np.eye(shop.machine_count, dtype=np.int64)
    duration = (own[:, :, None] * shop.duration).reshape(shop.machine_count, -1)
    zeros = np.zeros(duration.shape[1], np.int64)
    never = zeros + NEVER
    return replace(
        shop,
        duration=duration,
        weight=zeros + 1,
        release=zeros,
        due=never,
        deadline=never,
        rejection_cost=zeros,
        resumable=zeros,
        earliest_end=zeros,
    )
