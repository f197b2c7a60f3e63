"""Makes the runs of an instance one after another, and keeps each on disk so that it is made only once."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path

from benchmarks.compare import hardware
from benchmarks.compare.cases import CP_SAT, PYVRP, Case
from benchmarks.compare.running import ROOT, run_method, run_peer
from benchmarks.compare.standings import Run, Standing
from benchmarks.instances import draw
from benchmarks.peers.finds import Budget
from benchmarks.peers.shop import Json

PACKAGES = {CP_SAT: "ortools", PYVRP: "pyvrp"}


@dataclass(frozen=True)
class Bench:
    folder: Path
    seed: int
    cores: int
    quick_seconds: float
    long_seconds: float
    paper_seconds: float
    peer_seconds: float

    def measure(self, case: Case) -> Standing:
        problem = draw(case.name, case.jobs, self.seed)
        kept = partial(self._kept, case, problem)

        def ours(method: str, seconds: float) -> Run:
            return kept(method, seconds, partial(run_method, problem, method, Budget(seconds, self.cores)))

        quick, long = ours("auto", self.quick_seconds), ours("auto", self.long_seconds)
        papers = [ours(method, self.paper_seconds) for method in case.kind.methods]
        optimum = long.bound.objective if long.bound and long.proven_gap == 0 else None
        budget = Budget(self.peer_seconds, self.cores, optimum)
        peers = [
            kept(peer, budget.seconds, partial(run_peer, problem, peer, model, budget))
            for peer, model in case.kind.models.items()
        ]
        return Standing(case, quick, long, peers, papers)

    def _kept(self, case: Case, problem: Json, solver: str, seconds: float, make: Callable[[], Run]) -> Run:
        file = self.folder / f"{case.name}-{case.jobs}-{self.seed}" / f"{solver.lower()}-{seconds:g}s.json"
        code = [_sources("pitstop")]
        if solver in PACKAGES:
            code = [_sources("benchmarks/peers"), version(PACKAGES[solver])]
        conditions = hashlib.sha256(json.dumps([problem, code, hardware.describe()]).encode()).hexdigest()
        if file.exists() and (run := Run.model_validate_json(file.read_bytes())).conditions == conditions:
            return run
        run = make().model_copy(update={"conditions": conditions})
        file.parent.mkdir(parents=True, exist_ok=True)
        draft = file.with_suffix(".draft")
        draft.write_text(run.model_dump_json())
        draft.replace(file)
        found = run.cost() or run.refusal or "no schedule"
        print(f"{case!s:20} {solver:22} {seconds:4g} s: {found} in {run.seconds:.1f} s", flush=True)
        return run


@cache
def _sources(folder: str) -> str:
    files = sorted(file for file in (ROOT / folder).rglob("*") if file.suffix in (".py", ".c", ".h"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
