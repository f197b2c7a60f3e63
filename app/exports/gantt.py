"""gantt.svg: a chart that needs no script, and breaks into A4 pages where it is printed."""

from collections.abc import Iterator, Mapping

from app.exports.band import AXIS_HEIGHT, Band, late_mark
from app.exports.board import Board
from app.exports.layout import MARGIN, PAGE_HEIGHT, PAGE_WIDTH, layout_of
from app.exports.palette import INK, colours_of
from app.exports.paper import LINE_HEIGHT, TEXT_WIDTH, Paper
from app.exports.svg import element, shortened, text, title, width_of
from app.exports.wording import how_long, overview, quality
from pitstop.schema import Result, SolveRequest

_MOST_FAMILIES = 24
_MOST_LISTED = 300

_STYLE = f"""
@page {{ size: A4 landscape; margin: 0 }}
@media screen {{ svg:root {{ max-width: 100%; height: auto; margin: 0 auto }} }}
.time, .note, .page {{ fill: #55606e }}
.page {{ font-size: 10px; text-anchor: end }}
.time {{ font-size: 10px; text-anchor: middle }}
.day, .machine, .heading, .id {{ font-weight: 600 }}
.machine, .note, .heading {{ font-size: 12px }}
.label {{ text-anchor: middle; pointer-events: none }}
.lane {{ fill: none; stroke: #cfd5dd; stroke-width: .7 }}
.tick {{ stroke: #dfe3e9; stroke-width: .7 }}
.midnight {{ stroke: #8a94a1; stroke-width: .8 }}
.closed {{ fill: #e9ecf0 }}
.downtime {{ fill: url(#downtime) }}
.job {{ stroke-opacity: .6; stroke-width: .6; rx: 2px }}
.setup {{ fill: url(#setup); stroke: #6d7785; stroke-width: .5 }}
.maintenance {{ fill: url(#maintenance); stroke: {INK}; stroke-width: .6 }}
.late {{ fill: #c81e1e }}
"""
# Name, background, stripes, angle: told apart in black and white too.
_PATTERNS = [
    ("setup", "#fff", "#8a94a1", 0),
    ("maintenance", "#ffc933", INK, 45),
    ("downtime", "#fbe3e3", "#e39a9a", -45),
]


def gantt_svg(request: SolveRequest, result: Result) -> bytes:
    assert result.schedule is not None
    board = Board(request.problem, result.schedule)
    colours = colours_of(job.family for job in request.problem.jobs)
    name, facts = request.name or "Schedule", [overview(board), quality(request.problem, result)]
    paper = Paper()
    paper.add(28, [text(shortened(name, 20, TEXT_WIDTH), MARGIN, 16, font_size=20, font_weight=700)])
    paper.add(42, (text(fact, MARGIN, 11 + 18 * line, class_="note") for line, fact in enumerate(facts)))
    paper.flow(_legend(board, colours))
    _add_bands(paper, board, colours)
    late = sorted(board.late.items(), key=lambda entry: -entry[1])
    _add_list(paper, "Late", [f"{job} (+{how_long(board.clock, by)})" for job, by in late])
    _add_list(paper, "Left out", board.rejected)
    paper.number_pages(name)
    return _document(paper, name, " ".join(facts)).encode()


def _legend(board: Board, colours: Mapping[str | None, str]) -> Iterator[tuple[str, str]]:
    def swatch(kind: str, **style: str) -> str:
        return element("rect", y=1, width=16, height=12, class_=kind, **style)

    shown = {bar.family for bar in board.job_bars}
    families = sorted(shown, key=lambda family: family or "")
    for family in families[:_MOST_FAMILIES]:
        yield (
            swatch("job", fill=colours[family], stroke=INK),
            family or ("No family" if len(families) > 1 else "Job"),
        )
    if len(families) > _MOST_FAMILIES:
        yield "", f"and {len(families) - _MOST_FAMILIES:,} more families"
    kinds = {bar.type for lane in board.lanes for bar in lane.bars}
    kinds |= {"closed" for lane in board.lanes if lane.machine.shifts}
    kinds |= {"downtime" for lane in board.lanes if lane.downtime}
    yield from (
        (swatch(kind), kind.title())
        for kind in ("setup", "maintenance", "closed", "downtime")
        if kind in kinds
    )
    if board.late:
        yield late_mark(10, 11), "Late"


def _add_bands(paper: Paper, board: Board, colours: Mapping[str | None, str]) -> None:
    layout = layout_of(board)
    on_a_page = int((PAGE_HEIGHT - 2 * MARGIN - AXIS_HEIGHT) // layout.lane_height)
    for span in layout.bands:
        band, lanes = Band(board, layout, colours, span), board.lanes
        while lanes:
            fitting = int((paper.room - AXIS_HEIGHT) // layout.lane_height)
            # A band that needs several pages anyway, or is the first, may as well begin on this one.
            may_split = len(lanes) > on_a_page or span == layout.bands[0]
            count = min(len(lanes), fitting if may_split and fitting > 0 else on_a_page)
            paper.add(AXIS_HEIGHT + count * layout.lane_height, band.draw(lanes[:count]), gap=14)
            lanes = lanes[count:]


def _add_list(paper: Paper, heading: str, entries: list[str]) -> None:
    if entries:
        paper.add(LINE_HEIGHT, [text(f"{heading} ({len(entries):,})", MARGIN, 12, class_="heading")])
        rest = [f"and {len(entries) - _MOST_LISTED:,} more"] if len(entries) > _MOST_LISTED else []
        shown = entries[:_MOST_LISTED] + rest
        column = min(320, max(width_of(entry, 11) for entry in shown))
        paper.flow((("", entry) for entry in shown), column)


def _document(paper: Paper, name: str, description: str) -> str:
    height = round(paper.y + MARGIN / 2 - 1)
    patterns = (
        element(
            "pattern",
            element("rect", width=6, height=6, fill=background),
            element("rect", width=1.2 if angle == 0 else 2, height=6, fill=stripes),
            id=kind,
            width=3 if angle == 0 else 6,
            height=6,
            patternUnits="userSpaceOnUse",
            patternTransform=f"rotate({angle})",
        )
        for kind, background, stripes, angle in _PATTERNS
    )
    return element(
        "svg",
        title(f"{name}. {description}"),
        element("style", _STYLE),
        element("defs", *patterns),
        element("rect", width=PAGE_WIDTH, height=height, fill="#fff"),
        "\n".join(paper.blocks),
        xmlns="http://www.w3.org/2000/svg",
        role="img",
        width=PAGE_WIDTH,
        height=height,
        viewBox=f"0 0 {PAGE_WIDTH} {height}",
        font_family="Helvetica, Arial, sans-serif",
        font_size=11,
        fill=INK,
    )
