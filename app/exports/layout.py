"""Fits a schedule to paper. One too long for a line is wrapped into bands, as music is."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

from app.exports.axis import round_times, step_of_at_least
from app.exports.board import Board
from app.exports.svg import width_of

# A4 landscape, in CSS pixels.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 1122, 793, 36
LABEL_SIZE = 9
UPRIGHT_LABEL_WIDTH = 10
MOST_LANES = 400  # over all bands; past that, bars get thinner and lose their labels


@dataclass(frozen=True)
class Layout:
    left: float  # where time begins, after the machines' names
    lane_height: float
    bands: list[tuple[int, int]]

    @property
    def width(self) -> float:
        return PAGE_WIDTH - MARGIN - self.left


def layout_of(board: Board) -> Layout:
    left = MARGIN + min(150, 12 + max(width_of(lane.machine.id, 12) for lane in board.lanes))
    width = PAGE_WIDTH - MARGIN - left
    if not board.job_bars:
        return Layout(left, 40, [(0, board.clock.grains_per_unit)])
    lengths = sorted(bar.end - bar.start for bar in board.job_bars)
    short = lengths[len(lengths) // 10]
    most_bands = max(1, MOST_LANES // len(board.lanes))
    bands = _bands(board, short * width / (UPRIGHT_LABEL_WIDTH + 4), most_bands)
    label = max(width_of(bar.name, LABEL_SIZE) for bar in board.job_bars)
    lies_flat = short * width / (bands[0][1] - bands[0][0]) > label + 6
    roomy = 68 if len(bands) * len(board.lanes) <= 7 else 42
    return Layout(left, roomy if lies_flat else max(roomy, min(label, 84) + 20), bands)


def _bands(board: Board, span: float, most: int) -> list[tuple[int, int]]:
    """Of about `span` each, from round time to round time. Those without a job are left out."""
    if span >= board.end * 0.8 or most == 1:
        return [(0, board.end + board.end // 100)]
    step = step_of_at_least(board.clock, max(span * 0.7, board.end / most), fine=True)
    edges: list[int] = []
    for edge in round_times(board.clock, 0, step):
        edges.append(edge)
        if edge >= board.end:
            break
    used = {
        number
        for bar in board.job_bars
        for number in range(bisect_right(edges, bar.start) - 1, bisect_right(edges, bar.end - 1))
    }
    return [band for number, band in enumerate(pairwise(edges)) if number in used]
