"""A colour for each family. The page reads the same palette."""

import json
from collections.abc import Iterable
from itertools import cycle
from pathlib import Path

from app.tables.cells import key_of

PALETTE_FILE = Path(__file__).with_name("palette.json")
INK = "#1b2430"


def colours_of(families: Iterable[str | None]) -> dict[str | None, str]:
    """Families that are all named for colours, as in a dye house or a paint shop, get those."""
    palette = json.loads(PALETTE_FILE.read_bytes())
    ordered = list(dict.fromkeys(families))
    if all(family and key_of(family) in palette["named"] for family in ordered):
        return {family: palette["named"][key_of(family or "")] for family in ordered}
    return dict(zip(ordered, cycle(palette["cycle"])))


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#fff"
