from dataclasses import replace

import pytest

import pitstop
from benchmarks.compare.cases import CP_SAT, KINDS, PYVRP, SETS, Case, read_case
from benchmarks.compare.running import ROOT
from benchmarks.compare.standings import Run, Standing
from benchmarks.compare.table import BEGIN, END, headline, losses, table, with_results
from benchmarks.instances import CLASSES


def run(solver, limit, *finds, **rest):
    return Run(**{"solver": solver, "limit": limit, "seconds": limit, "finds": finds, **rest})


LOST = Standing(
    Case("pacheco-s2a3", 50),
    quick=run("auto", 1, (1.01, (0, 1000))),
    long=run("auto", 10, (2, (0, 990)), bound=(0, 990), proven_gap=0),
    peers=[
        run(CP_SAT, 60, (0, (0, 1980)), (1.5, (0, 1100)), (60.2, (0, 1000))),
        run(PYVRP, 60, (30, (0, 990))),
    ],
    papers=[run("iterative-arc-time-p", 5, refusal="model_too_large")],
)
WON = Standing(
    Case("rejection", 200),
    quick=run("auto", 1, (1, (90, 100_001))),
    long=run("auto", 10, (0.1, (95, 5)), (10, (90, 100_000)), proven_gap=0.0123),
    peers=[run(CP_SAT, 60, (0, (100, 50_000)))],
    papers=[run("multi-tabu", 5, (5, (90, 125_000)))],
)


def test_the_table_reads_each_run_at_its_moments_and_ranks_rejection_first():
    assert table([LOST, WON]).splitlines()[2:] == [
        "| `pacheco-s2a3:50` | 990 | 1.00 | 0 | optimal | 50.00 / 10.00 / 1.00 | none / none / 0 "
        "| too large for `iterative-arc-time-p` |",
        "| `rejection:200` | 100,000, rejecting 90 | <0.01 | 0 | 1.23 | 10.00† / 10.00† / 10.00† |  "
        "| 20.00 `multi-tabu` |",
    ]


def test_losses_are_counted_and_listed():
    assert "on 1, equals it on 0 and loses on 1. In 10 s it proves 1 optimal" in headline([LOST, WON])
    assert (
        losses([LOST, WON])
        == "- `pacheco-s2a3:50`: `auto` in 1 s is 1.00% behind PyVRP in 60 s, in objective."
    )


def test_an_overrun_or_no_schedule_is_a_loss():
    late = replace(WON, quick=run("auto", 1, seconds=1.5))
    assert "loses on 1" in headline([late])
    assert losses([late]).splitlines() == [
        "- `rejection:200`: `auto` in 1 s took 1.50 s.",
        "- `rejection:200`: `auto` in 1 s found no schedule.",
    ]


def test_a_schedule_below_our_bound_is_an_error():
    with pytest.raises(ValueError, match="disproves"):
        replace(LOST, peers=[run(CP_SAT, 60, (1, (0, 989)))])


def test_only_the_text_between_the_markers_is_rewritten():
    page = (ROOT / "docs/benchmarks.md").read_text(encoding="utf-8")
    written = with_results(with_results(page, "old"), "new")
    assert written == f"{page.split(BEGIN)[0]}{BEGIN}\n\nnew\n\n{END}{page.split(END)[1]}"
    with pytest.raises(ValueError, match="needs"):
        with_results(page.replace(END, ""), "new")


def test_the_sets_name_classes_models_and_methods_that_exist():
    default, full = ([read_case(text) for text in SETS[name].split()] for name in ("default", "full"))
    assert [case.kind for case in default] == [kind for kind in KINDS for _ in range(2)]
    assert set(default) < set(full)
    assert {case.name for case in full} <= set(CLASSES)
    for kind in KINDS:
        assert set(kind.methods) <= {method.name for method in pitstop.methods()}
        assert all((ROOT / f"benchmarks/peers/{model}.py").exists() for model in kind.models.values())
