"""Writes SVG elements in which a caller's text stays text."""

import unicodedata
from html import escape

from app.exports.wording import printable


def element(tag: str, *children: str, **attributes: str | float) -> str:
    """Children are markup. `class_` is written as class, and `font_size` as font-size."""
    written = "".join(_attribute(name, value) for name, value in attributes.items())
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def _attribute(name: str, value: str | float) -> str:
    written = escape(value) if isinstance(value, str) else round(value, 2)
    return f' {name.rstrip("_").replace("_", "-")}="{written}"'


def text(content: str, x: float, y: float, **attributes: str | float) -> str:
    return element("text", escape(printable(content)), x=x, y=y, **attributes)


def title(content: str) -> str:
    return element("title", escape(printable(content)))


def width_of(content: str, size: float) -> float:
    """A generous guess, as the viewer chooses the font."""
    return size * sum(map(_ems, content))


def _ems(character: str) -> float:
    if character in "MW@%…" or unicodedata.east_asian_width(character) in "WF":
        return 1
    if character in " .,:;-ijlft()/":
        return 0.34
    return 0.72 if character.isupper() else 0.58


def shortened(content: str, size: float, room: float) -> str:
    if width_of(content, size) <= room:
        return content
    content = content[: int(room / size * 3)]
    while content and width_of(content + "…", size) > room:
        content = content[:-1]
    return content + "…"
