import pytest

from tests.app.tables.files import fault, faults, imported, jobs, warnings


def table(header, *cells):
    """Two jobs' worth of columns around the one under test."""
    extra = ("", "") if header.lower().startswith(("duration", "hours")) else (";duration", ";1")
    return f"id;{header}{extra[0]}\n" + "".join(f"J{n};{cell}{extra[1]}\n" for n, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("duration", "9e1", 90),
        ("duration", "\uff19\uff10", 90),
        ("duration", "1\u202f234,5", 1234.5),
        ("duration", "1.234,5", 1234.5),
        ("duration", "1,234.5", 1234.5),
        ("duration", "26:30", 1590),
        ("duration", "1 02:00:00", 1560),
        ("duration", "1 day, 2:00:00", 1560),
        ("duration", "P1DT1H30M", 1530),
        ("duration", "PT0.5H", 30),
        ("duration", "1h30", 90),
        ("duration", "1,5 h", 90),
        ("duration", "1 h 5 min", 65),
        ("Duration [sec]", "90", 1.5),
        ("Duration (in hours)", "0,1", 6),
        ("duration_hours", "2", 120),
        ("DurationHours", "2", 120),
        ("Duration (hh:mm)", "1:30", 90),
        ("Hours", "2", 120),
    ],
)
def test_durations(header, cell, minutes):
    assert jobs(table(header, cell)) == [{"id": "J0", "duration": minutes}]


def test_the_answers_unit_holds_for_bare_numbers_and_converts_the_rest():
    assert [job["duration"] for job in jobs(table("duration", "2", "1:30"), time_unit="hour")] == [2, 1.5]


def test_units_below_the_header_or_beside_each_time():
    assert jobs("id,duration\n,(h)\nA,2\n") == [{"id": "A", "duration": 120}]
    assert [job["duration"] for job in jobs("Order,Duration,Unit\nA,2,H\nB,2,MIN\n")] == [120, 2]
    assert jobs("id,duration,length,unit\nA,2,900,m\n")[0]["metadata"] == {"length": "900", "unit": "m"}


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("duration", "0", "duration of 0"),
        ("duration", "-5", "below 0"),
        ("duration", "", "no duration"),
        ("duration", "NaN", "not a length of time"),
        ("duration", "P1M", "not a length of time"),
        ("duration", "1e99", "too large"),
        ("duration", "#REF!", "spreadsheet error"),
        ("duration", "1,500", "Set decimal"),
        ("duration", "1.500", "Set decimal"),
        ("duration (min)", "1:30", "h:mm or mm:ss"),
        ("weight", "high", "not a number"),
        ("resumable", "maybe", "neither yes nor no"),
        ("due", "01/02/2027", "Set date_order"),
        ("due", "31/02/2027", "does not exist"),
        ("due", "27-01-14", "year first"),
        ("due", "14.01", "a day and a month"),
        ("due", "16:00", "not a date"),
        ("due", "1900-01-01", "not a likely date"),
        ("due", "46401,5", "due:due_at"),
        ("due", "20270114", "due:due_at"),
        ("family", "#N/A", "spreadsheet error"),
    ],
)
def test_an_error_names_row_column_value_and_cause(header, cell, cause):
    message = fault(table(header, cell))
    assert message.startswith(f'Row 2, column "{header}"')
    assert cell in message
    assert cause in message


def test_all_errors_come_at_once_in_row_order():
    errors = faults("id,duration,weight\nA,0,x\n\n,5,1\nA,5,1\nB,5,1,9\n")
    pointers = ["/rows/2/duration", "/rows/2/weight", "/rows/4/id", "/rows/5/id", "/rows/6"]
    assert [error.pointer for error in errors] == pointers


def test_the_decimal_mark_is_settled_by_other_cells_or_by_the_caller():
    assert jobs(table("duration", "1,500", "2,5"))[0]["duration"] == 1.5
    assert jobs(table("duration", "1,500", "2.5"))[0]["duration"] == 1500
    assert jobs(table("duration", "1.500"), decimal="comma")[0]["duration"] == 1500
    assert jobs("id,duration\nA,1.500\n")[0]["duration"] == 1.5


@pytest.mark.parametrize(
    ("cell", "timestamp"),
    [
        ("2027/1/14 16:00", "2027-01-14T16:00:00"),
        ("14.01.2027 16:00:30", "2027-01-14T16:00:30"),
        ("1/14/27 4:00 PM", "2027-01-14T16:00:00"),
        ("1/14/2027 12:15 am", "2027-01-14T00:15:00"),
        ("Thu, 14 Jan 2027 4pm", "2027-01-14T16:00:00"),
        ("January 14th, 2027", "2027-01-15T00:00:00"),
        ("14-févr.-27 16h30", "2027-02-14T16:30:00"),
        ("14. März 2027 24:00", "2027-03-15T00:00:00"),
        ("03/03/2027", "2027-03-04T00:00:00"),
        ("2027-01-14T16:00:00.000Z", "2027-01-14T16:00:00+00:00"),
        ("2027-01-14 16:00 -0330", "2027-01-14T16:00:00-03:30"),
    ],
)
def test_dates(cell, timestamp):
    assert jobs(table("Due date", cell))[0]["due_at"] == timestamp


def test_a_day_is_its_start_for_a_release_and_else_its_end():
    (job,) = jobs("id,duration,release,due,deadline\nA,1,2027-01-14,2027-01-14,2027-01-31\n")
    ends = ("2027-01-14T00:00:00", "2027-01-15T00:00:00", "2027-02-01T00:00:00")
    assert (job["release_at"], job["due_at"], job["deadline_at"]) == ends


def test_day_against_month():
    assert jobs(table("release", "01/02/2027", "13/02/2027"))[0]["release_at"].startswith("2027-02-01")
    assert jobs(table("release", "01/02/2027", "02/13/2027"))[0]["release_at"].startswith("2027-01-02")
    assert jobs(table("release", "01/02/2027"), date_order="mdy")[0]["release_at"].startswith("2027-01-02")
    assert "both orders" in faults(table("release", "13/02/2027", "02/13/2027"))[0].message
    assert "when read as mdy" in fault(table("release", "13/02/2027"), date_order="mdy")


def test_numbers_where_dates_may_be():
    assert jobs(table("due", "480", "46401"))[1]["due"] == 46401
    assert jobs(table("due (h)", "-2"))[0]["due"] == -120
    assert jobs(table("due", "46401,5"), column=["due:due_at"])[0]["due_at"] == "2027-01-14T12:00:00"
    assert jobs(table("due_at", "20270114"))[0]["due_at"] == "2027-01-15T00:00:00"
    assert jobs(table("due", "46401"), column=["due:due (min)"])[0]["due"] == 46401
    assert "column of dates" in fault(table("due", "0", "2027-01-14"))
    assert jobs(table("due", "00.00.0000", "-", "NULL"))[2] == {"id": "J2", "duration": 1}


def test_dates_in_utc_and_in_two_columns():
    assert jobs(table("due (UTC)", "2027-01-14 15:00"))[0]["due_at"] == "2027-01-14T15:00:00+00:00"
    assert jobs(table("Due date;Due time", "2027-01-14;9:30"))[0]["due_at"] == "2027-01-14T09:30:00"


def test_times_by_machine():
    read = jobs("id,duration M1,Duration Jet 2 (h),duration H\nA,5,1,\nB,,-,7\n")
    assert [job["durations"] for job in read] == [{"M1": 5, "Jet 2": 60}, {"H": 7}]
    assert 'a machine "net"' in warnings("id,Duration (net)\nA,1\n")["column_chosen"]
    assert "one for all" in fault("id,duration,duration M1\nA,5,6\n")
    tied = jobs(table("Machine", "M1, M2", ""), column=["machine:machines"])
    assert tied == [{"id": "J0", "durations": {"M1": 1, "M2": 1}}, {"id": "J1", "duration": 1}]


@pytest.mark.parametrize("header", ["Priority", "Weight (kg)", "Due dat", "Machine", "Setup"])
def test_a_column_that_may_be_a_field_is_metadata_with_a_warning(header):
    assert jobs(table(header, "3")) == [{"id": "J0", "duration": 1, "metadata": {header: "3"}}]
    assert f"set column to {header}:" in warnings(table(header, "3"))["column_not_used"]


def test_the_caller_names_columns():
    asked = ["No: x:id", "Run (h):duration", "priority:weight", "Weight:ignore", "Wait:release (h:mm)"]
    read = jobs("No: x,Run (h),Priority,Weight,Wait\nA,2,3,900,1\n", column=asked)
    assert read == [{"id": "A", "duration": 120, "weight": 3, "release": 60}]
    assert '"nope"' in fault(table("x", "1"), column=["nope:weight"])
    assert '"wait"' in fault(table("x", "1"), column=["x:wait"])
    assert "Header:duration" in fault("id,run\nA,1\n")


def test_two_columns_for_one_field():
    assert jobs("Name,Order,duration\nScarf,7,1\n") == [
        {"id": "7", "duration": 1, "metadata": {"Name": "Scarf"}}
    ]
    assert "Both" in fault("id,duration,run time\nA,1,2\n")
    assert jobs("id,duration,run time\nA,1,2\n", column=["run time:duration"])[0]["duration"] == 2


def test_no_value_is_lost_for_want_of_a_header():
    assert jobs("id,,duration,x,x\nA,a,1,b,c\n")[0]["metadata"] == {"Column B": "a", "x": "b", "x #2": "c"}


def test_spellings_of_a_family_are_one_family():
    spelled = table("family", "NAVY", "navy.", "navy")
    assert {job["family"] for job in jobs(spelled)} == {"navy"}
    assert '"NAVY"' in warnings(spelled)["family_respelled"]


def test_flags_and_a_rejection_cost_of_zero():
    read = jobs(table("Resumable;Rejection cost", "Yes;0", "FALSE;50,00 €"))
    assert [(job.get("resumable"), job.get("rejection_cost")) for job in read] == [(True, None), (None, 50)]


def test_it_tells_how_each_column_was_read():
    columns = imported("Order,Duration M1 (h),Client\nA,1,Nord\n").columns
    assert [tuple(column.model_dump().values()) for column in columns] == [
        ("Order", "id", None, None),
        ("Duration M1 (h)", "duration", "hour", "M1"),
        ("Client", "metadata", None, None),
    ]


@pytest.mark.parametrize("unit", ["ms", "weeks", "mm:ss"])
def test_a_unit_that_is_not_read_is_no_machine(unit):
    assert "unit that is not read" in fault(f"id,duration ({unit})\nA,1\n")


def test_a_short_year_is_told_with_its_reading():
    said = warnings(table("due", "27-01-28"), date_order="dmy")["short_year"]
    assert '"27-01-28" was read as 2028-01-27' in said


def test_ids_that_a_program_took_for_numbers():
    assert [job["id"] for job in jobs("id,duration\n41.0,1\n42.0,1\n")] == ["41", "42"]
    assert [job["id"] for job in jobs("id,duration\n41.0,1\n41.1,1\n")] == ["41.0", "41.1"]
    assert "cut short" in fault("id,duration\n1.23E+11,1\n")


@pytest.mark.parametrize(
    ("header", "read"),
    [
        ("Duration\uff08h\uff09", {"duration": 120}),
        ("Duration \u3010h\u3011", {"duration": 120}),
        ("Duration Jet 3 \uff08h\uff09", {"durations": {"Jet 3": 120}}),
        ("Duration\uff08M1\uff09", {"durations": {"M1": 2}}),
        ("Duration [on M1] (h)", {"durations": {"M1": 120}}),
        ("Duration Press (big)", {"durations": {"Press (big)": 2}}),
        ("Duration Press [2] (h)", {"durations": {"Press [2]": 120}}),
        ("Duration (Press (big))", {"durations": {"Press (big)": 2}}),
    ],
)
def test_brackets_in_a_header_hold_a_unit_a_machine_or_part_of_its_name(header, read):
    assert jobs(f"id,{header}\nA,2\n") == [{"id": "A", **read}]


def test_flags_may_be_written_as_decimals():
    read = jobs("id,duration,resumable\nA,1,1.0\nB,1,0.0\nC,1,\n")
    assert [job.get("resumable", False) for job in read] == [True, False, False]
