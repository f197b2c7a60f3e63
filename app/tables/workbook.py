"""The sheets of an XLSX workbook as grids."""

import zipfile
import zlib
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from app.tables.cells import Cell, listed, plain, quoted, tidy
from app.tables.findings import refusal
from app.tables.grid import Grid, Row
from app.tables.package import Package, Place, Survey
from pitstop.errors import InvalidRequestError

_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    LookupError,
    RuntimeError,
    ValueError,
)


def read_sheets(body: bytes, wanted: str | None) -> list[Grid]:
    """The wanted sheet, or else all that are visible."""
    try:
        package = Package(body)
        book = CalamineWorkbook.from_filelike(package.repacked())
        surveys = {name: package.survey(name) for name in _sheet_names(book, wanted)}
        return [_grid(book.get_sheet_by_name(name), survey) for name, survey in surveys.items()]
    except InvalidRequestError:
        raise
    except _DAMAGE:
        raise refusal(
            "The workbook is damaged or has a password. Open it and save it again as XLSX."
        ) from None


def _sheet_names(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    for name in names:
        if plain(tidy(name)) == plain(tidy(wanted)):
            return [name]
    raise refusal(f"There is no sheet {quoted(wanted)}. Set sheet to one of {listed(names)}.", "sheet")


def _grid(sheet: CalamineSheet, survey: Survey) -> Grid:
    table = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), text in survey.shown.items():
        table.extend([] for _ in range(row + 1 - len(table)))
        table[row].extend([""] * (column + 1 - len(table[row])))
        table[row][column] = text
    rows = [Row(number, cells) for number, cells in enumerate(table, start=1) if any(c != "" for c in cells)]
    _fill_merged(table, sheet.merged_cell_ranges or [])
    return Grid(rows, sheet=sheet.name, hidden_rows=frozenset(survey.hidden_rows))


def _fill_merged(table: list[list[Cell]], ranges: list[tuple[Place, Place]]) -> None:
    """A value merged down a column holds for each of its rows."""
    filled_to: dict[int, int] = {}
    for (top, left), (bottom, _) in sorted(ranges):
        if filled_to.get(left, 0) <= top < len(table) and left < len(table[top]):
            filled_to[left] = bottom + 1
            for cells in table[top + 1 : bottom + 1]:
                cells[left : left + 1] = [table[top][left]]


def _cell(value: object) -> Cell:
    match value:
        case bool():
            return str(value).upper()
        case int() | float():
            return Decimal(f"{value:.15g}")  # Excel's own precision: 0.1 + 0.2 is 0.3
        case datetime() if value.year <= 1900:  # a time of a day or more, in a cell formatted h:mm
            return _clock(value - datetime(1899, 12, 31))
        case datetime():
            return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
        case date():
            return _cell(datetime.combine(value, time())) if value.year <= 1900 else value.isoformat()
        case time():
            return _clock(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            return _clock(value)
    return tidy(str(value))


def _clock(length: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(length).total_seconds() * 1000), 60_000)
    sign = "-" if length < timedelta() else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
