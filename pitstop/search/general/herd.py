"""Breeds a herd of plans, where changeovers differ from job to job (`native/breed.h`)."""

import random

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints
from pitstop.plan import Plan
from pitstop.search.general import _native
from pitstop.search.general.budget import Budget
from pitstop.search.general.rounds import Round, anneal, draw_thrift
from pitstop.search.general.shaking import shaken

# At 120 jobs, annealing alone does better.
MOST_JOBS = 80
FEWEST_PLANS, FIRST_PLANS, MOST_PLANS, GROWTH = 25, 50, 400, 8
# Moves for each job and temperatures: to make a plan from a random one, and to mend it between generations.
FOUNDING, MENDING = Round(moves=300, hot=0.4, cold=0.02), Round(moves=50, hot=0.15, cold=0.005)
# A mending starts up to this many times colder.
MENDING_SPREAD = 4
GENERATIONS_PER_MENDING, CHILDREN = 4, 15
# A herd has settled once a mending and its generations bring its mean this little nearer to its best.
SETTLED = 0.03
# About what a herd takes in all, for each plan and job.
MOVES_PER_PLAN_AND_JOB = 1800


class Breeder:
    def __init__(
        self,
        instance: Instance,
        incumbent: Incumbent,
        budget: Budget,
        predecessors: Ints,
        chance: random.Random,
    ) -> None:
        self._instance, self._incumbent, self._budget = instance, incumbent, budget
        self._predecessors, self._chance = predecessors, chance
        self._size = FIRST_PLANS

    def try_herd(self, model: Plan) -> None:
        """Raises a larger one than the last, if that can pay and has the time to settle."""
        jobs = self._instance.job_count
        # Parents must run the same jobs.
        is_whole = len(model.steps) == jobs and not self._instance.rejection_cost.any()
        size = int(min(self._size, self._budget.room() / (MOVES_PER_PLAN_AND_JOB * jobs)))
        if is_whole and len(self._predecessors) and jobs <= MOST_JOBS and size >= FEWEST_PLANS:
            self._raise(model, size)
            self._size = min(GROWTH * size, MOST_PLANS)

    def _raise(self, model: Plan, size: int) -> None:
        """From random orders of the model's lines. The best plan known joins last, or it would take over."""
        founders = (shaken(self._instance, model, 1, self._chance).steps for _ in range(size))
        herd = self._settled(np.array([self._annealed(steps, FOUNDING) for steps in founders]))
        if best := self._incumbent.best:
            herd[0] = Plan.from_timetable(self._instance, best).steps
            self._settled(herd)

    def _settled(self, herd: Ints) -> Ints:
        scores, mean = np.zeros(len(herd)), np.inf
        while not self._budget.is_spent():
            for _ in range(GENERATIONS_PER_MENDING):
                herd = herd[self._chance.sample(range(len(herd)), len(herd))]
                seed = self._chance.getrandbits(63)
                _native.breed(self._instance, self._incumbent.control, herd, scores, CHILDREN, seed)
                self._budget.book(CHILDREN * len(herd))
            self._incumbent.offer(Plan(herd[scores.argmin()]).timetable(self._instance))
            gain, mean = mean - scores.mean(), scores.mean()
            if gain <= SETTLED * (mean - scores.min()) or mean == scores.min():
                break
            herd = np.array([self._annealed(steps, MENDING, MENDING_SPREAD) for steps in herd])
        return herd

    def _annealed(self, steps: Ints, per_job: Round, spread: float = 1) -> Ints:
        if self._budget.is_spent():
            return steps
        round_ = per_job._replace(
            seed=self._chance.getrandbits(63),
            moves=per_job.moves * len(steps),
            hot=per_job.hot / spread ** self._chance.random(),
            thrift=draw_thrift(self._chance),
        )
        attempt, moves = anneal(self._instance, self._incumbent, Plan(steps), round_, self._predecessors)
        self._budget.book(moves)
        return attempt.plan.steps
