"""Gap against time, with a panel for each problem."""

import math
from pathlib import Path
from statistics import fmean

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.typing import LineStyleType

from benchmarks.compare.cases import CP_SAT, KINDS, PYVRP
from benchmarks.compare.standings import Run, Standing, best_of
from benchmarks.peers.finds import MOMENTS

AUTO, PAPER = "Pitstop auto", "Paper's best method"
# Okabe and Ito's colours, and dashes, so that the lines differ for every reader.
STYLES: dict[str, tuple[str, LineStyleType]] = {
    AUTO: ("#0072b2", "solid"),
    CP_SAT: ("#d55e00", "dashed"),
    PYVRP: ("#009e73", "dashdot"),
    PAPER: ("#666666", "dotted"),
}
LINEAR_BELOW = 0.01  # per cent; a logarithmic axis has no 0


def draw_plot(standings: list[Standing], file: Path) -> None:
    figure = Figure(figsize=(10, 5.8), layout="constrained")
    *panels, spare = figure.subplots(2, 3).flat
    for panel, kind in zip(panels, KINDS, strict=True):
        own = [each for each in standings if each.case.kind is kind]
        panel.set_visible(bool(own))
        if own:
            _draw_panel(panel, own)
    spare.axis("off")
    keys = [Line2D([], [], color=colour, linestyle=dashes, linewidth=2) for colour, dashes in STYLES.values()]
    dot = Line2D([], [], color=STYLES[AUTO][0], marker="o", linestyle="")
    names = [*STYLES, f"auto with a limit of {standings[0].quick.limit:g} s"]
    spare.legend([*keys, dot], names, loc="center", frameon=False)
    figure.supxlabel("Seconds", fontsize="medium")
    figure.supylabel("Mean gap to the best schedule found, %", fontsize="medium")
    file.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.hashsalt": "pitstop", "svg.fonttype": "none"}):
        figure.savefig(file, metadata={"Date": None, "Creator": None})


def _draw_panel(panel: Axes, standings: list[Standing]) -> None:
    for name, (colour, dashes) in STYLES.items():
        if runs := _runs_of(standings[0], name):
            moments = [*(moment for moment in MOMENTS if moment < runs[0].limit), runs[0].limit]
            gaps = [_mean_gap(standings, name, moment) for moment in moments]
            panel.step(moments, gaps, where="post", color=colour, linestyle=dashes, linewidth=2)
            # A run that has a schedule only at its end has no line.
            panel.plot(moments[-1], gaps[-1], "|", color=colour, markersize=9, markeredgewidth=2)
    quick = [each.gap(cost) if (cost := each.quick.cost()) else math.nan for each in standings]
    panel.plot(standings[0].quick.limit, fmean(quick), "o", color=STYLES[AUTO][0])
    panel.set_title(f"{standings[0].case.kind.title} ({len(standings)})", fontsize="medium")
    panel.set_xscale("log")
    panel.set_yscale("symlog", linthresh=LINEAR_BELOW, linscale=0.5)
    panel.set_xlim(MOMENTS[0], 1.3 * max(run.limit for run in standings[0].runs))
    panel.set_ylim(-LINEAR_BELOW / 3, 100)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_formatter("{x:g}")
    panel.minorticks_off()
    panel.grid(color="#e5e5e5")
    panel.spines[["top", "right"]].set_visible(False)


def _runs_of(standing: Standing, name: str) -> list[Run]:
    ours = {AUTO: [standing.long], PAPER: standing.papers}
    return ours.get(name, [run for run in standing.peers if run.solver == name])


def _mean_gap(standings: list[Standing], name: str, seconds: float) -> float:
    """Not a number, and so not drawn, until every instance has a schedule."""
    found = [(each, best_of(_runs_of(each, name), seconds)) for each in standings]
    return fmean(each.gap(best[0]) if best else math.nan for each, best in found)
