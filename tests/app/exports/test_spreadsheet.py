import csv
import io

import pytest

from app.exports import schedule_csv
from pitstop.schema import Problem, Schedule
from tests.app.exports.plans import plant_day


def rows_of(table, delimiter=","):
    return list(csv.reader(io.StringIO(table.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def test_a_row_for_each_activity_and_each_rejected_job():
    request, result = plant_day()
    table = schedule_csv(request.problem, result.schedule)
    header, first, *others, last = rows_of(table)
    assert table.startswith(b"\xef\xbb\xbfmachine,type,job,start,end,start_at,end_at,")
    assert header[7:] == ["Client", "metadata.start"]
    times = ["0", "120", "2027-01-11T06:00:00+01:00", "2027-01-11T08:00:00+01:00"]
    assert first == ["Jet 1", "job", "Été", *times, "Nord", "soon"]
    assert [row[1] for row in others] == ["setup", "maintenance", "job", "job"]
    assert last == ["", "rejected", "C", "", "", "", "", "Sud", ""]


def test_semicolons_come_with_decimal_commas():
    request, result = plant_day()
    setup = rows_of(schedule_csv(request.problem, result.schedule, "semicolon"), ";")[2]
    assert setup[3:5] == ["120", "150,5"]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "\r=1", "a;=1", 'a,"=1'])
@pytest.mark.parametrize("separator", ["comma", "semicolon"])
def test_no_cell_becomes_a_formula_however_the_file_is_split(text, separator):
    job = {"id": text, "duration": 1, "metadata": {text: text}}
    problem = Problem(objective="makespan", machines=[{"id": text}], jobs=[job])
    row = {"machine": text, "type": "job", "job": text, "start": 0, "end": 1}
    table = schedule_csv(problem, Schedule(activities=[row], rejected=[text]), separator)
    cells = [cell for delimiter in ",;" for cells in rows_of(table, delimiter) for cell in cells]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
