"""Setup tables are well formed, and give a time for every pair of families that can meet."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise

from pitstop.refusals import quoted
from pitstop.schema import Machine, Problem, Setups
from pitstop.validation.review import Place, Review

MOST_PAIRS_NAMED = 10  # for each machine

Pair = tuple[str, str]


def check_setups(problem: Problem, review: Review) -> None:
    families = None
    for index, machine in enumerate(problem.machines):
        setups, place = machine.setups, Place(("machines", index, "setups"), machine.id)
        if setups is None or setups == Setups():
            continue
        faults_before = len(review.refusals)
        _check_matrix(setups, place, review)
        pairs = _given_pairs(setups, place, review)
        if setups.default is None and len(review.refusals) == faults_before:
            families = families or _Families(problem)
            missing = _missing_pairs(machine, families, set(setups.families or []), pairs.__contains__)
            for earlier, later in islice(missing, MOST_PAIRS_NAMED):
                sentence = f"There is no changeover from {quoted(earlier)} to {quoted(later)}."
                review.fault("missing_changeover", place, f"{sentence} Add it, or give `default`.")


def _check_matrix(setups: Setups, place: Place, review: Review) -> None:
    families, matrix = setups.families, setups.matrix
    if matrix and setups.changeovers:
        review.fault(
            "conflicting_fields", place.at("changeovers"), "Give `matrix` or `changeovers`, not both."
        )
    if not families or not matrix:
        if families or matrix:
            sentence = "`families` and `matrix` go together. Give both, or neither."
            review.fault("invalid_setups", place.at("matrix" if families else "families"), sentence)
        return
    seen: set[str] = set()
    for index, family in enumerate(families):
        if family in seen:
            sentence = f"The family {quoted(family)} is listed twice. Keep one row and one column for it."
            review.fault("invalid_setups", place.at("families", index), sentence)
        seen.add(family)
    advice = f"Give {len(families)}, one for each family."
    if len(matrix) != len(families):
        review.fault("invalid_setups", place.at("matrix"), f"`matrix` has {len(matrix)} rows. {advice}")
        return
    for index, row in enumerate(matrix):
        if len(row) != len(families):
            sentence = f"The row of {quoted(families[index])} in `matrix` has {len(row)} times. {advice}"
            review.fault("invalid_setups", place.at("matrix", index), sentence)


def _given_pairs(setups: Setups, place: Place, review: Review) -> set[Pair]:
    pairs: set[Pair] = set()
    for index, row in enumerate(setups.changeovers or []):
        if (row.from_family, row.to_family) in pairs:
            pair = f"from {quoted(row.from_family)} to {quoted(row.to_family)}"
            sentence = f"The changeover {pair} is given twice. Keep one."
            review.fault("invalid_setups", place.at("changeovers", index), sentence)
        pairs.add((row.from_family, row.to_family))
    return pairs


class _Families:
    """The families of the jobs that each machine may run."""

    def __init__(self, problem: Problem) -> None:
        self._of_job = {job.id: job.family or job.id for job in problem.jobs}
        self._is_flow = problem.shop == "flow"
        bound = set() if self._is_flow else {job for machine in problem.machines for job in machine.pinned}
        self._anywhere: Counter[str] = Counter()
        self._only_on: defaultdict[str, list[str]] = defaultdict(list)
        for job in problem.jobs:
            if job.id in bound:
                continue
            family = self._of_job[job.id]
            for machine in job.durations or ():
                self._only_on[machine].append(family)
            if not job.durations:
                self._anywhere[family] += 1

    def pinned(self, machine: Machine) -> list[str]:
        return [self._of_job[job] for job in machine.pinned if job in self._of_job]

    def free(self, machine: Machine) -> list[str]:
        """Of the jobs that may follow its pinned ones."""
        counts = self._anywhere + Counter(self._only_on[machine.id])
        return list(counts - Counter(self.pinned(machine)) if self._is_flow else counts)


def _missing_pairs(
    machine: Machine, families: _Families, in_matrix: set[str], is_given: Callable[[Pair], bool]
) -> Iterator[Pair]:
    leading = ([machine.initial_family] if machine.initial_family else []) + families.pinned(machine)
    named: set[Pair] = set()
    for pair in _meetings(leading, families.free(machine), in_matrix):
        if pair[0] != pair[1] and not is_given(pair) and not in_matrix.issuperset(pair) and pair not in named:
            named.add(pair)
            yield pair


def _meetings(leading: Sequence[str], free: Sequence[str], in_matrix: set[str]) -> Iterator[Pair]:
    """Pairs that can follow each other, without most of those that the matrix is known to hold."""
    yield from pairwise(leading)
    outside = [family for family in free if family not in in_matrix]
    for earlier in [*leading[-1:], *free]:
        yield from ((earlier, later) for later in (outside if earlier in in_matrix else free))
