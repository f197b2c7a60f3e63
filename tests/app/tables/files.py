"""Builds tables, and imports them."""

import io
from pathlib import Path

import pytest
import xlsxwriter

from app.tables import TableOptions, read_jobs, read_setups
from pitstop.errors import InvalidRequestError
from pitstop.limits import Limits

REQUESTS = Path(__file__).parents[2] / "requests"


def workbook(**sheets):
    """A cell is a value, or a value and its number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(rows):
                rows(sheet)
                continue
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(r, c, value, code and book.add_format({"num_format": code}))
    return file.getvalue()


def imported(table, read=read_jobs, **options):
    return read(table.encode() if isinstance(table, str) else table, TableOptions(**options), Limits())


def jobs(table, **options):
    return [job.model_dump(exclude_defaults=True) for job in imported(table, **options).jobs]


def setups(table, **options):
    return imported(table, read_setups, **options).setups.model_dump(exclude_defaults=True)


def warnings(table, read=read_jobs, **options):
    return {notice.code: notice.message for notice in imported(table, read, **options).warnings}


def faults(table, read=read_jobs, **options):
    with pytest.raises(InvalidRequestError) as refusal:
        imported(table, read, **options)
    return refusal.value.errors


def fault(table, read=read_jobs, **options):
    (only,) = faults(table, read, **options)
    return only.message
