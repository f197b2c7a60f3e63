"""Runs `auto` beside its peers, one run at a time, and rewrites the results in docs/benchmarks.md.

    python -m benchmarks.compare

A run that is already in the results folder is made again only if its code or the hardware has changed.
"""

import argparse
import shlex
import sys
import textwrap
from importlib.metadata import version
from pathlib import Path

import pitstop
from benchmarks.compare import hardware
from benchmarks.compare.cases import KINDS, SETS, Case, read_case
from benchmarks.compare.measuring import PACKAGES, Bench
from benchmarks.compare.plot import draw_plot
from benchmarks.compare.running import ROOT
from benchmarks.compare.table import headline, losses, table, with_results
from benchmarks.instances import CLASSES

PLOT = "images/gap-against-time.svg"
# Shorter in the default set, which has to stay quick.
PAPER_SECONDS = {"default": 5, "full": 10}


def published_case(text: str) -> Case:
    case = read_case(text)
    is_published = any(case.name.startswith(kind.classes) for kind in KINDS)
    if case.name not in CLASSES or not is_published or case.jobs < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a paper's class and a number of jobs")
    return case


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--set", choices=SETS, default="default")
    parser.add_argument("--cases", nargs="+", type=published_case, metavar="CLASS:JOBS", help="not the set's")
    parser.add_argument("--seed", type=int, default=2, help="of the instances")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--quick-seconds", type=float, default=1, help="auto's short limit")
    parser.add_argument("--long-seconds", type=float, default=10, help="auto's long limit")
    parser.add_argument("--paper-seconds", type=float, help="default: 5, or 10 in the full set")
    parser.add_argument("--peer-seconds", type=float, default=60)
    parser.add_argument(
        "--results", type=Path, default=ROOT / "build/bench", help="the folder of raw results"
    )
    parser.add_argument("--page", type=Path, default=ROOT / "docs/benchmarks.md")
    return parser.parse_args()


def provenance(seed: int) -> str:
    command = "make bench" + (f" ARGS={shlex.quote(shlex.join(sys.argv[1:]))}" if sys.argv[1:] else "")
    versions = ", ".join(f"{name} {version(name)}" for name in (*PACKAGES.values(), "highspy"))
    return f"Measured by `{command}` on seed {seed}, with {hardware.describe()}, {versions}."


def main() -> None:
    options = read_options()
    with_results(options.page.read_text(encoding="utf-8"), "")  # a wrong page should fail before the runs
    bench = Bench(
        folder=options.results,
        seed=options.seed,
        cores=hardware.keep_to_cores(options.cores),
        quick_seconds=options.quick_seconds,
        long_seconds=options.long_seconds,
        paper_seconds=options.paper_seconds or PAPER_SECONDS[options.set],
        peer_seconds=options.peer_seconds,
    )
    pitstop.methods()  # loads them, which no run should pay for
    standings = [bench.measure(case) for case in options.cases or map(read_case, SETS[options.set].split())]
    draw_plot(standings, options.page.parent / PLOT)
    parts = [
        textwrap.fill(headline(standings), 115),
        table(standings),
        f"![Gap against time for each problem and solver]({PLOT})",
        textwrap.fill(provenance(options.seed), 115, break_on_hyphens=False),
        "### Where Pitstop loses",
        losses(standings),
    ]
    page = with_results(options.page.read_text(encoding="utf-8"), "\n\n".join(parts))
    options.page.write_text(page, encoding="utf-8")
    print(headline(standings), losses(standings), sep="\n")


if __name__ == "__main__":
    main()
