"""Places a chart's blocks on printed pages."""

from collections.abc import Iterable

from app.exports.layout import MARGIN, PAGE_HEIGHT, PAGE_WIDTH
from app.exports.svg import element, shortened, text, width_of

LINE_HEIGHT = 20
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN


class Paper:
    """Stacks blocks, and moves one that would straddle two pages to the second."""

    def __init__(self) -> None:
        self.blocks: list[str] = []
        self.y: float = MARGIN

    @property
    def room(self) -> float:
        return PAGE_HEIGHT - MARGIN / 2 - self.y % PAGE_HEIGHT

    def add(self, height: float, parts: Iterable[str], gap: float = 0) -> None:
        if height > self.room:
            self.y += PAGE_HEIGHT - self.y % PAGE_HEIGHT + MARGIN
        self.blocks.append(element("g", *parts, transform=f"translate(0 {self.y:.1f})"))
        self.y += min(height + gap, self.room)

    def number_pages(self, name: str) -> None:
        pages = int(self.y // PAGE_HEIGHT) + 1
        for page in range(1, pages):
            words = f"{shortened(name, 10, 600)} · page {page + 1} of {pages}"
            self.blocks.append(text(words, PAGE_WIDTH - MARGIN, page * PAGE_HEIGHT + 28, class_="page"))

    def flow(self, items: Iterable[tuple[str, str]], least_width: float = 0) -> None:
        """Words, each behind a swatch if it has one, wrapped into lines."""
        line: list[str] = []
        x: float = MARGIN
        for swatch, words in items:
            words, indent = shortened(words, 11, 320), 21 if swatch else 0
            width = max(least_width, indent + width_of(words, 11))
            if x + width > MARGIN + TEXT_WIDTH:
                self.add(LINE_HEIGHT, line)
                line, x = [], MARGIN
            line.append(element("g", swatch, text(words, indent, 11), transform=f"translate({x:.1f})"))
            x += width + 14
        self.add(LINE_HEIGHT, line, gap=8)
