"""The results as Markdown: the headline, the table, and where Pitstop loses."""

from collections.abc import Iterator

from benchmarks.compare.cases import PEERS
from benchmarks.compare.standings import Cost, Run, Standing, best_of, percent_above

BEGIN, END = "<!-- results: begin -->", "<!-- results: end -->"
EARLIER_SECONDS = (1, 10)  # at which a peer's one run is also read
OVERRUN = 1.1  # of its limit: a run of ours that takes longer is listed


def with_results(page: str, results: str) -> str:
    before, _, rest = page.partition(BEGIN)
    _, marker, after = rest.partition(END)
    if not marker:
        raise ValueError(f"The page needs {BEGIN} and then {END}.")
    return f"{before}{BEGIN}\n\n{results}\n\n{END}{after}"


def headline(standings: list[Standing]) -> str:
    first, count = standings[0], len(standings)
    margins = [(each.quick.cost(), best_of(each.peers)) for each in standings]
    wins = sum(ours is not None and (theirs is None or ours < theirs[0]) for ours, theirs in margins)
    ties = sum(theirs is not None and ours == theirs[0] for ours, theirs in margins)
    proved = sum(each.long.proven_gap == 0 for each in standings)
    return (
        f"Of {count} instances, `auto` in {first.quick.limit:g} s beats the better peer in "
        f"{first.peers[0].limit:g} s on {wins}, equals it on {ties} and loses on {count - wins - ties}. "
        f"In {first.long.limit:g} s it proves {proved} optimal."
    )


def table(standings: list[Standing]) -> str:
    first = standings[0]
    limit = first.peers[0].limit
    moments = [*(seconds for seconds in EARLIER_SECONDS if seconds < limit), limit]
    heads = [
        "Class and jobs",
        "Best found",
        *(f"`auto` {run.limit:g} s" for run in (first.quick, first.long)),
        "Proven gap",
        *(f"{peer} {' / '.join(f'{seconds:g}' for seconds in moments)} s" for peer in PEERS),
        f"Paper {first.papers[0].limit:g} s",
    ]
    rows = [heads, ["---", *["--:"] * (len(heads) - 2), "---"], *(_row(each, moments) for each in standings)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def losses(standings: list[Standing]) -> str:
    lines = [f"- `{each.case}`: {loss}" for each in standings for loss in _losses(each)]
    return (
        "\n".join(lines) or "On none of these instances did another run find a better schedule than `auto`."
    )


def _row(standing: Standing, moments: list[float]) -> list[str]:
    best, proven, paper = standing.best, standing.long.proven_gap, best_of(standing.papers)
    peers = {run.solver: " / ".join(_gap(run.cost(by), best) for by in moments) for run in standing.peers}
    return [
        f"`{standing.case}`",
        f"{best.objective:,}" + (f", rejecting {best.rejection:,}" if best.rejection else ""),
        _gap(standing.quick.cost(), best),
        _gap(standing.long.cost(), best),
        "none" if proven is None else _percent(100 * proven) if proven else "optimal",
        *(peers.get(peer, "") for peer in PEERS),
        f"{_gap(paper[0], best)} `{paper[1]}`" if paper else _without_schedule(standing.papers[0]),
    ]


def _losses(standing: Standing) -> Iterator[str]:
    for run in (standing.quick, standing.long):
        ours, name = run.cost(), f"`auto` in {run.limit:g} s"
        if run.seconds > OVERRUN * run.limit:
            yield f"{name} took {run.seconds:.2f} s."
        if ours is None:
            yield f"{name} found no schedule."
            continue
        for rival in (*standing.peers, *standing.papers):
            if (theirs := rival.cost()) and theirs < ours:
                level = "rejection cost" if theirs.rejection < ours.rejection else "objective"
                margin = _percent(percent_above(ours, theirs))
                yield f"{name} is {margin}% behind {rival.solver} in {rival.limit:g} s, in {level}."


def _without_schedule(run: Run) -> str:
    return f"{'too large for' if run.refusal else 'none from'} `{run.solver}`"


def _gap(cost: Cost | None, best: Cost) -> str:
    if cost is None:
        return "none"
    return _percent(percent_above(cost, best)) + ("†" if cost.rejection > best.rejection else "")


def _percent(value: float) -> str:
    """Only a true 0 is written as 0."""
    return "0" if not value else "<0.01" if value < 0.01 else f"{value:.2f}"
