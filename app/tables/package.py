"""What calamine does not tell about an XLSX file: its true size, its error cells and its padded numbers."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from app.tables.findings import refusal
from app.tables.grid import MAX_CELLS, oversized, too_many_cells

MAX_UNPACKED_BYTES = 64 * 2**20

Place = tuple[int, int]  # row and column, from 0

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,9})")


class Survey(NamedTuple):
    shown: dict[Place, str]  # the cells that calamine would misread, as Excel shows them
    hidden_rows: set[int]


class Package:
    """The parts of a workbook, unpacked within the size limit."""

    def __init__(self, body: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise _too_much_text()
            self._parts = {part.filename: archive.open(part).read(part.file_size) for part in parts}
        if "xl/workbook.xml" not in self._parts:
            raise refusal("The file is an archive, but no XLSX workbook. Save it as XLSX or CSV.")
        self._string_sizes = [
            len("".join(s.itertext())) for s in self._elements("xl/sharedStrings.xml", "si")
        ]
        self._paddings = self._zero_paddings()
        self._cells_left, self._text_left = MAX_CELLS, MAX_UNPACKED_BYTES

    def repacked(self) -> io.BytesIO:
        """Holds only what was measured, whatever sizes the original declared."""
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, content in self._parts.items():
                archive.writestr(name, content)
        file.seek(0)
        return file

    def survey(self, sheet: str) -> Survey:
        """Refuses a sheet too large to load."""
        survey = Survey({}, set())
        height = width = 0
        for (row, column), cell, is_hidden in self._filled_cells(self._path_of(sheet)):
            height, width = max(height, row + 1), max(width, column + 1)
            if height * width > self._cells_left:
                raise too_many_cells()
            if text := self._shown(cell):
                survey.shown[row, column] = text
            if is_hidden:
                survey.hidden_rows.add(row + 1)
        self._cells_left -= height * width
        return survey

    def _shown(self, cell: Element) -> str | None:
        kind, value = cell.get("t", "n"), cell.findtext("{*}v") or ""
        if kind == "s" and value:
            self._text_left -= self._string_sizes[int(value)]
            if self._text_left < 0:
                raise _too_much_text()
        elif kind == "e":
            return value or "#N/A"
        elif kind == "n" and not value and cell.find("{*}f") is not None:
            return "#UNCALCULATED!"
        elif kind == "n" and value.isdigit() and (digits := self._paddings.get(int(cell.get("s", 0)))):
            return value.zfill(digits)
        return None

    def _filled_cells(self, path: str) -> Iterator[tuple[Place, Element, bool]]:
        row_number = 0
        for row in self._elements(path, "row"):
            row_number, column = int(row.get("r", row_number + 1)), -1
            for cell in row:
                place = _place_of(cell.get("r")) or (row_number - 1, column + 1)
                column = place[1]
                if len(cell):
                    yield place, cell, row.get("hidden") in ("1", "true")

    def _zero_paddings(self) -> dict[int, int]:
        """Digits by style, for formats such as 00000, which show the number 43 as 00043."""
        codes = {
            f.get("numFmtId"): f.get("formatCode", "") for f in self._elements("xl/styles.xml", "numFmt")
        }
        style_lists = self._elements("xl/styles.xml", "cellXfs")
        used = [codes.get(style.get("numFmtId"), "") for styles in style_lists for style in styles]
        return {style: len(code) for style, code in enumerate(used) if re.fullmatch("0{2,30}", code)}

    def _path_of(self, sheet: str) -> str:
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        sheets = {
            entry.get("name"): dict(entry.attrib) for entry in self._elements("xl/workbook.xml", "sheet")
        }
        link = {name.rpartition("}")[2]: value for name, value in sheets[sheet].items()}["id"]
        path = posixpath.join("xl", targets[link]).lstrip("/")
        return {name.lower(): name for name in self._parts}[path.lower()]

    def _elements(self, path: str, tag: str) -> Iterator[Element]:
        if path in self._parts:
            for _, element in iterparse(io.BytesIO(self._parts[path])):
                if element.tag.rpartition("}")[2] == tag:
                    yield element
                    element.clear()


def _place_of(reference: str | None) -> Place | None:
    if reference is None:
        return None
    parts = _REFERENCE.fullmatch(reference.upper())
    if parts is None:
        raise ValueError(f"{reference} names no cell")
    column = 0
    for letter in parts[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(parts[2]) - 1, column - 1


def _too_much_text() -> Exception:
    return oversized(
        f"The workbook is larger than {MAX_UNPACKED_BYTES >> 20} MB once unpacked. "
        "Copy the table into a workbook of its own, or save it as CSV."
    )
