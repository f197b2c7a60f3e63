"""Draws one stretch of time: its axis, and a lane for each machine."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, takewhile

from app.exports.axis import DAY, round_times, step_of_at_least
from app.exports.board import Bar, Board, Lane
from app.exports.layout import LABEL_SIZE, MARGIN, UPRIGHT_LABEL_WIDTH, Layout
from app.exports.palette import ink_on
from app.exports.svg import element, shortened, text, title, width_of
from app.exports.wording import how_long, when
from app.figures import amount

AXIS_HEIGHT = 34
_ABOVE, _BELOW = 9, 4  # the room above a bar holds the mark of a late job


def late_mark(x: float, y: float) -> str:
    return element("path", d=f"M{x - 4.5:.1f} {y - 8:.1f}h9l-4.5 7.5z", class_="late")


class Band:
    def __init__(
        self, board: Board, layout: Layout, colours: Mapping[str | None, str], span: tuple[int, int]
    ) -> None:
        self._board, self._clock, self._layout, self._colours = board, board.clock, layout, colours
        self._start, self._end = span
        self._scale = layout.width / (self._end - self._start)

    def draw(self, lanes: Sequence[Lane]) -> Iterator[str]:
        """With the top of the axis at 0."""
        layout = self._layout
        tops = [AXIS_HEIGHT + number * layout.lane_height for number in range(len(lanes))]
        for lane, top in zip(lanes, tops, strict=True):
            yield from self._background(lane, top)
        yield from self._axis(tops[-1] + layout.lane_height)
        for lane, top in zip(lanes, tops, strict=True):
            for bar in self._visible(lane):
                yield from self._bar(bar, top + _ABOVE, layout.lane_height - _ABOVE - _BELOW)

    def _visible(self, lane: Lane) -> Iterator[Bar]:
        """Every job, but no more than one stop or setup to a pixel: there may be a million stops."""
        reach: dict[str, float] = {}
        for bar in lane.bars:
            if bar.start >= self._end:
                return
            is_within = bar.end > self._start or bar.start == self._start
            if is_within and (bar.type == "job" or self._x(bar.end) >= reach.get(bar.type, 0) + 1):
                reach[bar.type] = self._x(bar.end)
                yield bar

    def _x(self, time: int) -> float:
        return self._layout.left + (min(max(time, self._start), self._end) - self._start) * self._scale

    def _box(self, start: int, end: int, top: float, height: float, *children: str, **style: str) -> str:
        left = self._x(start)
        return element(
            "rect", *children, x=left, y=top, width=max(self._x(end) - left, 1), height=height, **style
        )

    def _background(self, lane: Lane, top: float) -> Iterator[str]:
        height = self._layout.lane_height
        name = shortened(lane.machine.id, 12, self._layout.left - MARGIN - 8)
        yield text(name, MARGIN, top + height / 2 + 6, class_="machine")
        if DAY * self._scale >= 2 or not lane.machine.shifts:  # else nights are too thin to see
            for start, end in lane.closed(max(self._start, 0), self._end):
                yield self._box(start, end, top, height, class_="closed")
        if self._start < 0:
            yield self._box(self._start, 0, top, height, class_="closed")
        for start, end in lane.downtime:
            if start < self._end and end > self._start:
                tip = title(f"Downtime, {how_long(self._clock, end - start)}")
                yield self._box(start, end, top, height, tip, class_="downtime")
        yield self._box(self._start, self._end, top, height, class_="lane")

    def _times(self, step: int) -> list[int]:
        times = takewhile(lambda time: time <= self._end, round_times(self._clock, self._start, step))
        return [time for time in times if time >= self._start]

    def _axis(self, bottom: float) -> Iterator[str]:
        room = 44 if self._clock.start else width_of(amount(self._clock.number(self._end)), 10) + 44
        step = step_of_at_least(self._clock, room / self._scale)
        for time in self._times(step):
            x = self._x(time)
            yield element("path", d=f"M{x:.1f} {AXIS_HEIGHT - 3}V{bottom:.1f}", class_="tick")
            yield text(self._tick_label(time, step), x, AXIS_HEIGHT - 7, class_="time")
        if self._clock.start and step < DAY:
            yield from self._days(bottom)

    def _tick_label(self, time: int, step: int) -> str:
        if self._clock.start is None:
            return amount(self._clock.number(time))
        instant = self._clock.instant(time)
        if step >= DAY:
            return f"{instant.day} {instant:%b}" if step < 56 * DAY else f"{instant:%b %Y}"
        return f"{instant:%H:%M:%S}" if step < 60_000 else f"{instant:%H:%M}"

    def _days(self, bottom: float) -> Iterator[str]:
        midnights = self._times(DAY)
        for time in midnights:
            yield element("path", d=f"M{self._x(time):.1f} {AXIS_HEIGHT - 3}V{bottom:.1f}", class_="midnight")
        for start, end in pairwise(sorted({self._start, *midnights, self._end})):
            day = self._clock.instant(start)
            label = f"{day:%a} {day.day} {day:%b}"
            if width_of(label, 11) + 6 < self._x(end) - self._x(start):
                yield text(label, self._x(start), 12, class_="day")

    def _bar(self, bar: Bar, top: float, height: float) -> Iterator[str]:
        late = self._board.lateness(bar)
        tip = title(self._description(bar, late))
        if bar.type == "setup":
            yield self._box(bar.start, bar.end, top + height / 4, height / 2, tip, class_="setup")
        elif bar.type == "maintenance":
            yield self._box(bar.start, bar.end, top, height, tip, class_="maintenance")
        else:
            colour = self._colours[bar.family]
            yield self._box(
                bar.start, bar.end, top, height, tip, class_="job", fill=colour, stroke=ink_on(colour)
            )
            left, right = self._x(bar.start), self._x(bar.end)
            yield from _labels(
                bar, (left + right) / 2, top + height / 2, right - left, height, ink_on(colour)
            )
            if late and bar.end <= self._end:
                yield late_mark((left + right) / 2, top)

    def _description(self, bar: Bar, late: int) -> str:
        name = f"Setup for {bar.name}" if bar.type == "setup" else bar.name
        family = f" ({bar.family})" if bar.family else ""
        times = f"{when(self._clock, bar.start)} to {when(self._clock, bar.end)}"
        return f"{name}{family}: {times}" + (f", late by {how_long(self._clock, late)}" if late else "")


def _labels(bar: Bar, x: float, y: float, width: float, height: float, ink: str) -> Iterator[str]:
    """The id and, room permitting, the family: flat if the id fits, else upright."""
    size = next((size for size in (12, 10.5, LABEL_SIZE) if width_of(bar.name, size) + 4 <= width), None)
    is_flat = size is not None or width > height
    if not is_flat and width < UPRIGHT_LABEL_WIDTH - 1:
        return
    along, across = (width, height) if is_flat else (height, width)
    size = size or LABEL_SIZE
    lines = [(shortened(bar.name, size, along - 3), size, "id")]
    if bar.family and across >= size + LABEL_SIZE + 4:
        lines.append((shortened(bar.family, LABEL_SIZE, along - 3), LABEL_SIZE, "family"))
    offsets = [size * 0.35] if len(lines) == 1 else [-1.5, LABEL_SIZE + 0.5]
    written = (
        text(line, 0, offset, font_size=font, class_=kind)
        for (line, font, kind), offset in zip(lines, offsets, strict=True)
    )
    turn = "" if is_flat else " rotate(-90)"
    yield element("g", *written, transform=f"translate({x:.1f} {y:.1f}){turn}", fill=ink, class_="label")
