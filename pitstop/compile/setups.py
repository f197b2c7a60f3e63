"""Compiles setup tables. They hold a row for each family that is both named in them and in use."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pitstop.compile.ruler import Ruler
from pitstop.errors import Fault, TooLargeError
from pitstop.instance import NEVER, UNLISTED, Ints, SetupTimes
from pitstop.limits import Limits
from pitstop.schema import Machine, Problem, Setups

# All machines together may hold this many different tables of the largest size.
LARGEST_TABLES = 4


@dataclass(frozen=True)
class _Table:
    """What machines with the same `setups` share."""

    source: Setups
    class_of: dict[str, int]
    setup_class: Ints
    table: Ints
    after: Ints
    before: Ints


class SetupReader:
    """Reads every machine's setups at once, and gives them out when the ruler has settled."""

    def __init__(self, problem: Problem, ruler: Ruler, limits: Limits) -> None:
        self.ruler, self.limits = ruler, limits
        self.names = [job.family or job.id for job in problem.jobs]
        self.numbers = {name: number for number, name in enumerate(dict.fromkeys(self.names))}
        self.family = np.array([self.numbers[name] for name in self.names], np.int64)
        self.in_use = {*self.names, *(machine.initial_family for machine in problem.machines)}
        self.zeros = np.zeros(len(self.names), np.int64)
        self.distinct: list[_Table] = []
        self.tables = [
            self._shared_table(machine.setups, f"/problem/machines/{number}/setups")
            if machine.setups
            else None
            for number, machine in enumerate(problem.machines)
        ]

    def longest(self, number: int) -> Ints:
        """By job, the most setup time that it could bring to a machine."""
        shared = self.tables[number]
        if shared is None:
            return self.zeros
        longest: Ints = np.maximum(shared.table.max(axis=0)[shared.setup_class], shared.after + shared.before)
        return longest

    def times(self, number: int, machine: Machine, runs: Ints) -> SetupTimes | None:
        """`runs` are the jobs that may run on the machine."""
        shared = self.tables[number]
        if shared is None:
            return None
        table, classes = shared.table, shared.setup_class
        first = shared.after
        if machine.initial_family is not None:
            row = shared.class_of.get(machine.initial_family, UNLISTED)
            alike = (classes == UNLISTED) & (self.family == self.numbers.get(machine.initial_family, -1))
            first = np.where(alike, 0, table[row, classes])
        given = shared.source.after_maintenance or shared.source.before_maintenance
        resets = bool(given and machine.maintenance)
        after, before = (shared.after, shared.before) if resets else (self.zeros, self.zeros)
        if not any(times.any() for times in (table, first, after, before)):
            return None
        least_in = np.minimum(first, self._least_changeover(table, classes, runs))
        least_out = self.zeros
        if resets:
            least_in = np.minimum(least_in, after)
            least_out = np.minimum(before, self._least_changeover(table.T, classes, runs))
        return SetupTimes(resets, self.family, classes, table, first, after, before, least_in, least_out)

    def _least_changeover(self, table: Ints, classes: Ints, runs: Ints) -> Ints:
        """By job, the shortest changeover into it from another job that may run on the machine."""
        members = np.bincount(classes[runs], minlength=len(table))
        possible = (members > 0)[:, None].repeat(len(table), axis=1)
        np.fill_diagonal(possible, members > 1)
        least: Ints = table.min(axis=0, where=possible, initial=NEVER)[classes]
        has_twin = np.bincount(self.family[runs], minlength=len(self.numbers))[self.family] > 1
        least[has_twin & (classes == UNLISTED)] = 0
        return least

    def _shared_table(self, setups: Setups, pointer: str) -> _Table:
        for known in self.distinct:
            if known.source == setups:
                return known
        rows = setups.changeovers or []
        named = [
            *(setups.families or []),
            *(name for row in rows for name in (row.from_family, row.to_family)),
        ]
        listed = [name for name in dict.fromkeys(named) if name in self.in_use]
        class_of = {name: number for number, name in enumerate(listed, 1)}
        self._refuse_too_many_cells(len(listed), pointer)
        shared = _Table(
            setups,
            class_of,
            np.array([class_of.get(name, UNLISTED) for name in self.names], np.int64),
            self.ruler.keep(self._changeovers(setups, class_of, pointer)),
            self._by_job(setups.after_maintenance, f"{pointer}/after_maintenance"),
            self._by_job(setups.before_maintenance, f"{pointer}/before_maintenance"),
        )
        self.distinct.append(shared)
        return shared

    def _changeovers(self, setups: Setups, class_of: Mapping[str, int], pointer: str) -> Ints:
        size = len(class_of) + 1
        default = self.ruler.grains([setups.default or 0], f"{pointer}/default")[0]
        table = np.full((size, size), default, np.int64)
        np.fill_diagonal(table[1:, 1:], 0)
        if setups.families and setups.matrix:
            kept = [row for row, name in enumerate(setups.families) if name in class_of]
            classes = _classes([setups.families[row] for row in kept], class_of)
            matrix = self.ruler.grains(setups.matrix, f"{pointer}/matrix")
            table[np.ix_(classes, classes)] = matrix[np.ix_(kept, kept)]
        rows = [
            row
            for row in setups.changeovers or []
            if row.from_family in class_of and row.to_family in class_of
        ]
        sources = _classes([row.from_family for row in rows], class_of)
        targets = _classes([row.to_family for row in rows], class_of)
        table[sources, targets] = self.ruler.grains([row.duration for row in rows], f"{pointer}/changeovers")
        return table

    def _by_job(self, by_family: Mapping[str, float] | None, pointer: str) -> Ints:
        if not by_family:
            return self.zeros
        return self.ruler.keep(self.ruler.grains([by_family.get(name, 0) for name in self.names], pointer))

    def _refuse_too_many_cells(self, families: int, pointer: str) -> None:
        cells = families**2 + sum(len(known.class_of) ** 2 for known in self.distinct)
        most = LARGEST_TABLES * self.limits.max_families**2
        if cells > most:
            message = (
                f"The machines' different setup tables have more than {most} pairs of families in all, "
                f"which is {LARGEST_TABLES} tables at the limit max_families. "
                "Give machines the same setups, or fewer families."
            )
            raise TooLargeError("too_many_families", [Fault(pointer, message)])


def _classes(names: Sequence[str], class_of: Mapping[str, int]) -> Ints:
    return np.array([class_of[name] for name in names], np.int64)
