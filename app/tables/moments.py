"""Reads a column of releases, due dates or deadlines, which holds either dates or numbers."""

import re
from collections.abc import Sequence
from datetime import time

from app.tables.cells import Cell, CellError, plain, quoted, text_of
from app.tables.dates import Dates, Moment, may_be_date, serial_moment
from app.tables.findings import Findings
from app.tables.grid import Row
from app.tables.job_columns import Column
from app.tables.numbers import Numbers, readings

_NO_DATE = re.compile(r"[-\u2013—]*|null|none|false|00[./]00[./]0000|0000-00-00( 00:00:00)?|0{8}")
_DAY_AND_MONTH = re.compile(r"([0-2]?[0-9]|3[01])\.(0[1-9]|1[0-2])")
_DATE_LIKE = re.compile(r"[0-9][^0-9]+[0-9]")


def moment_cell(row: Row, column: Column) -> Cell:
    """Empty where the table says, in any of the usual ways, that there is no date."""
    cell = row.cell(column.index)
    if _NO_DATE.fullmatch(plain(cell)):
        return ""
    if column.time_index is not None and (time_of_day := text_of(row.cell(column.time_index))):
        return f"{text_of(cell)} {time_of_day}"
    return cell


class MomentColumn:
    def __init__(self, column: Column, rows: Sequence[Row], numbers: Numbers, dates: Dates) -> None:
        self._column, self._numbers, self._dates = column, numbers, dates
        cells = {moment_cell(row, column) for row in rows} - {""}
        found = [readings(cell) for cell in cells]
        self._says_dates = column.meaning.field.endswith("_at") or column.meaning.unit == "utc"
        self._says_numbers = not self._says_dates and column.meaning.unit is not None
        self._has_dates = any(_DATE_LIKE.search(text_of(cell)) for cell in cells if not readings(cell))
        like_dates = [any(map(may_be_date, values.values())) for values in found if any(values.values())]
        self._may_be_serials = all(like_dates) and any(like_dates)
        self._may_lack_years = all(isinstance(cell, str) and _DAY_AND_MONTH.fullmatch(cell) for cell in cells)
        self._read: list[Moment] = []

    def read(self, cell: Cell) -> dict[str, str | float]:
        column = self._column
        is_number = bool(readings(cell))
        if is_number and not self._says_dates:
            self._refuse_unclear_number()
            return {column.field: self._numbers.time(cell, column.meaning.unit)}
        moment = (is_number and serial_moment(self._numbers.exact(cell))) or self._dates.moment(cell)
        if column.meaning.unit == "utc" and not moment.offset:
            moment = moment._replace(offset="+00:00")
        self._read.append(moment)
        return {f"{column.field}_at": moment.timestamp(is_end=column.field != "release")}

    def _refuse_unclear_number(self) -> None:
        if self._says_numbers:
            return
        header, field = self._column.header, self._column.field
        if self._may_be_serials:
            raise CellError(
                f"may be a date saved as a number, or a time from 0. Set column to {header}:{field}_at "
                f"for dates, or give a unit, as in {header}:{field} (min)."
            )
        if self._may_lack_years:
            raise CellError(
                f"may be a day and a month. Add the year, or set column to {header}:{field} (min)."
            )
        if self._has_dates:
            raise CellError("is a number in a column of dates. Write a date, or leave the cell empty.")

    def warn_of_midnights(self, findings: Findings, *, is_workbook: bool) -> None:
        """A day and its midnight lie 24 hours apart as ends, and programs write one for the other."""
        header = self._column.header
        timed = [moment for moment in self._read if moment.has_time]
        if self._column.field == "release" or not timed:
            return
        if all(moment.clock.time() == time() for moment in timed):
            message = "is 00:00, the start of the day. If the end of the day is meant, leave the time out."
            findings.warn("midnight", f"Every time in {quoted(header)} {message}", "columns", header)
        elif is_workbook and len(timed) < len(self._read):
            message = (
                "have no time, or 00:00, which a workbook stores alike. They were read as the day's end."
            )
            findings.warn("midnight", f"Some dates in {quoted(header)} {message}", "columns", header)
