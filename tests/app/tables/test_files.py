import io
import random
import zipfile
from datetime import date, datetime, timedelta

import pytest

from app.tables import TableOptions, read_jobs, read_setups
from pitstop.errors import InvalidRequestError, TooLargeError
from pitstop.limits import Limits
from tests.app.tables.files import REQUESTS, fault, faults, imported, jobs, warnings, workbook

CLEAN = "id,duration,family\nA,1.5,écru\nB,2,navy\n"
JOBS = [{"id": "A", "duration": 1.5, "family": "écru"}, {"id": "B", "duration": 2, "family": "navy"}]
ROWS = [["id", "duration"], ["A", 5]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert jobs(CLEAN.encode(encoding)) == JOBS


@pytest.mark.parametrize(
    ("encoding", "word"), [("cp1251", "синий"), ("gbk", "深蓝色"), ("mac_roman", "écru")]
)
def test_another_code_page_is_asked_for(encoding, word):
    body = f"id,duration\n{word},1\n".encode(encoding)
    assert "Line 2" in fault(body)
    assert "set encoding" in fault(body)
    assert jobs(body, encoding=encoding)[0]["id"] == word


def test_a_stray_byte_does_not_spoil_the_other_accents():
    assert "Line 4" in fault(CLEAN.encode() + "C,1,crème\n".encode("cp1252"))


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "a\0b"])
def test_an_unknown_encoding(encoding):
    assert "not a known encoding" in fault(CLEAN, encoding=encoding)


@pytest.mark.parametrize(
    "table",
    [
        CLEAN.replace(",", ";").replace("1.5", "1,5"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", ", ").replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n,,,\n  \n"),
        CLEAN.replace("1.5", '"1,5"'),
        CLEAN.replace("é", "e\u0301").replace("A", '"=""A"""').replace("B", "\u200bB\0"),
        "```csv\n" + CLEAN.replace("A,", ",-,-\nA,") + "```",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Plan, week 2\nBy Nord, Sud, Est\n\n" + CLEAN.replace(",", ";").replace("1.5", "1,5"),
        CLEAN.replace("B,", "id,duration,family\nB,") + "Total,3.5,\n",
        " FAMILY ,Processing_Time,Order No.\nécru,1.5,A\nnavy,2,B",
    ],
)
def test_spellings_of_one_table(table):
    assert jobs(table) == JOBS


def test_every_skipped_row_is_named():
    notices = imported("Week 2\n" + CLEAN + "Total,3.5,\n").warnings
    assert [(notice.code, notice.pointer) for notice in notices] == [
        ("row_skipped", "/rows/1"),
        ("row_skipped", "/rows/5"),
    ]


@pytest.mark.parametrize("row", ["A,1,5,2,red", "A,1,5,2,"])
def test_a_decimal_comma_that_shifts_the_row_is_refused(row):
    assert "Row 2" in fault(f"id,duration,weight,note\n{row}\nB,1,1,\n")


def test_a_stray_quote_swallows_no_rows():
    assert "Row 2: a quote" in fault('id,duration,note\nA,1,"12 wide\nB,2,"13 wide\n')


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), ".xls"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'--x\r\nContent-Disposition: form-data; name="f"\r\n', "--data-binary"),
    ],
)
def test_what_is_no_table(body, cause):
    assert cause in fault(body)


def test_a_workbook_keeps_row_numbers_and_whole_ids():
    assert jobs(workbook(S=[["id", "duration"], [41, 1.234]])) == [{"id": "41", "duration": 1.234}]
    assert faults(workbook(S=[[], [], ["", "id", "duration"], ["", "A", 0]]))[0].pointer == "/rows/4/duration"


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ((timedelta(hours=26), "[h]:mm"), 1560),
        ((26 / 24, "h:mm"), 1560),
        ((1, "h:mm"), 1440),
        (0.1 + 0.2, 0.3),
    ],
)
def test_durations_in_a_workbook(cell, minutes):
    assert jobs(workbook(S=[["id", "duration"], ["A", cell]]))[0]["duration"] == minutes


def test_a_workbook_cannot_tell_midnight_from_a_day_and_says_so():
    body = workbook(
        S=[["id", "duration", "due"], ["A", 1, date(2027, 1, 4)], ["B", 1, datetime(2027, 1, 4, 9)]]
    )
    assert [job["due_at"] for job in jobs(body)] == ["2027-01-05T00:00:00", "2027-01-04T09:00:00"]
    assert "midnight" in warnings(body)


@pytest.mark.parametrize(
    ("stored", "shown"), [("#N/A", "#N/A"), ("#DIV/0!", "#DIV/0!"), ("", "UNCALCULATED")]
)
def test_a_failed_formula_is_not_an_empty_cell(stored, shown):
    def fill(sheet):
        sheet.write_row(0, 0, ["id", "duration", "weight"])
        sheet.write_row(1, 0, ["A", 5])
        sheet.write_formula(1, 2, "=1/0", None, stored)

    assert shown in fault(workbook(S=fill))


def test_a_merged_cell_holds_for_each_of_its_rows():
    def fill(sheet):
        for r, row in enumerate([["id", "duration", "family"], ["A", 1], ["B", 2]]):
            sheet.write_row(r, 0, row)
        sheet.merge_range(1, 2, 2, 2, "navy")

    assert [job["family"] for job in jobs(workbook(S=fill))] == ["navy", "navy"]


def test_a_filtered_row_is_read_with_a_warning():
    def fill(sheet):
        for r, row in enumerate([*ROWS, ["B", 6]]):
            sheet.write_row(r, 0, row)
        sheet.set_row(2, options={"hidden": True})

    assert len(jobs(workbook(S=fill))) == 2
    assert "from row 3" in warnings(workbook(S=fill))["hidden_rows"]


def test_the_sheet_is_found_or_asked_for():
    mixed = workbook(Notes=[["Read me"]], Orders=ROWS, Washes=[["from", "to", "time"], ["a", "b", 1]])
    assert '"Orders"' in warnings(mixed)["sheet_chosen"]
    assert '"Washes"' in warnings(mixed, read_setups)["sheet_chosen"]
    weeks = workbook(W1=ROWS, W2=[["id", "duration"], ["B", 6]])
    assert 'Set sheet to one of "W1", "W2"' in fault(weeks)
    assert 'no sheet "W3"' in fault(weeks, sheet="W3")
    assert jobs(weeks, sheet="w2") == [{"id": "B", "duration": 6}]


def with_part(body, name, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(body)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return file.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_part(workbook(S=ROWS), "xl/worksheets/sheet1.xml", lambda xml: xml + b" " * 2**26),
        lambda: workbook(S=lambda sheet: sheet.write(1_000_000, 16_000, "stray")),
        lambda: workbook(S=[["x" * 30_000] * 100] * 30),
    ],
    ids=["unpacked", "far cell", "repeated text"],
)
def test_a_small_workbook_that_is_large_once_opened(make):
    with pytest.raises(TooLargeError):
        imported(make())


def test_too_many_columns():
    with pytest.raises(TooLargeError, match="columns"):
        imported("id,duration" + ",x" * 2000)


def test_too_many_jobs():
    with pytest.raises(TooLargeError, match="max_jobs"):
        read_jobs(CLEAN.encode(), TableOptions(), Limits(max_jobs=1))


def test_damaged_files_are_read_or_refused():
    draw = random.Random(7)

    def damaged(body):
        body = bytearray(body)
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(body))
            body[at : at + draw.randint(0, 3)] = draw.choice(
                [b",", b";", b"\n", b'"', b"9", b":", b"-", b"\xe9", b""]
            )
        return bytes(body)

    book = workbook(S=[["id", "duration", "due"], ["A", 5, datetime(2027, 1, 4, 9)]])
    bodies = [damaged(path.read_bytes()) for path in sorted(REQUESTS.glob("*.csv")) for _ in range(40)]
    bodies += [with_part(book, "xl/worksheets/sheet1.xml", damaged) for _ in range(40)]
    bodies += [damaged(book) for _ in range(20)]
    outcomes = set()
    for body in bodies:
        for read in (read_jobs, read_setups):
            try:
                outcomes.add(type(imported(body, read)).__name__)
            except InvalidRequestError as error:
                outcomes.add(error.code)
    assert outcomes - {"too_large"} == {"JobsImport", "SetupsImport", "invalid_table"}


@pytest.mark.parametrize(
    ("table", "read"),
    [
        (CLEAN, read_jobs),
        ("id;duration\nA;1\n", read_jobs),
        ("from,to,duration\na,b,1\nb,a,2\n", read_setups),
    ],
)
def test_a_table_that_lost_its_line_breaks_is_refused(table, read):
    assert "--data-binary" in fault(table.replace("\n", ""), read)


def test_a_header_alone_needs_no_line_break():
    assert list(warnings("id,duration M1,duration M2")) == ["no_rows"]


@pytest.mark.parametrize("text", ['{"jobs": []}', '{\r\n  "problem": {}\r\n}', '\ufeff[\n {"id": "A"}\n]'])
def test_json_is_named_however_it_is_laid_out(text):
    assert "is JSON" in fault(text)
