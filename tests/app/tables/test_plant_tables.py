import csv
import io
from datetime import datetime, time

import pytest

from tests.app.tables.files import REQUESTS, jobs, setups, workbook

JOBS = [
    {"id": "WO-0041", "duration": 90, "weight": 3, "family": "navy", "due_at": "2027-01-14T16:00:00"},
    {"id": "WO-0042", "duration": 37.5, "family": "écru", "due_at": "2027-01-15T09:30:00"},
    {"id": "00043", "duration": 150, "weight": 2, "family": "navy"},
]
SETUPS = {
    "families": ["navy", "écru"],
    "matrix": [[0, 45], [10, 0]],
    "after_maintenance": {"navy": 8, "écru": 6},
    "before_maintenance": {"navy": 12, "écru": 4},
}


def as_excel_types_it(text):
    if text.isdigit() and len(text) > 1 and text[0] == "0":
        return int(text), "0" * len(text)
    readers = [
        lambda: float(text.replace(",", ".")),
        lambda: datetime.fromisoformat(text),
        lambda: datetime.strptime(text, "%d/%m/%Y %H:%M"),
        lambda: (time(*map(int, text.split(":"))), "h:mm:ss"),
    ]
    for read in readers:
        try:
            return read()
        except ValueError:
            continue
    return text


def saved(name, form):
    body = (REQUESTS / name).read_bytes()
    if form == "csv":
        return body
    is_french = name.endswith("-fr.csv")
    text = body.decode("cp1252" if is_french else "utf-8-sig")
    rows = list(csv.reader(io.StringIO(text), delimiter=";" if is_french else ","))
    return workbook(
        Sheet=rows if form == "xlsx text" else [list(map(as_excel_types_it, row)) for row in rows]
    )


FORMS = pytest.mark.parametrize("form", ["csv", "xlsx text", "xlsx typed"])


@FORMS
@pytest.mark.parametrize("name", sorted(path.name for path in REQUESTS.glob("jobs*.csv")))
def test_every_job_table_gives_the_same_three_jobs(name, form):
    read = jobs(saved(name, form))
    clients = [job.pop("metadata", {}).get("Client") for job in read]
    assert read == JOBS
    assert clients == (["Nord", "Sud", "Est"] if "-fr" in name else [None] * 3)


@FORMS
@pytest.mark.parametrize("name", sorted(path.name for path in REQUESTS.glob("setups*.csv")))
def test_every_setup_table_gives_the_same_setups(name, form):
    assert setups(saved(name, form)) == SETUPS
