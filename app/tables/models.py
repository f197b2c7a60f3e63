"""What an import is told, and what it answers."""

from typing import Literal

from pitstop.schema import Job, Notice, Setups
from pitstop.schema.base import RequestModel, ResponseModel, about
from pitstop.schema.problem import TimeUnit

DateOrder = Literal["dmy", "mdy"]
DecimalMark = Literal["point", "comma"]


class TableOptions(RequestModel):
    """Settles what a file leaves open."""

    time_unit: TimeUnit = about(
        "The unit of the answer, and of numbers for which the table gives none.", "minute", default="minute"
    )
    date_order: DateOrder | None = about(
        "Whether 01/02/2027 has the day or the month first.", "dmy", default=None
    )
    decimal: DecimalMark | None = about("The decimal mark, for numbers such as 1,500.", "comma", default=None)
    encoding: str | None = about("The code page of a CSV file that is not Unicode.", "cp1250", default=None)
    sheet: str | None = about("The workbook's sheet to read.", "Orders", default=None)
    column: list[str] = about(
        "`Header:field` reads a column as that field. The field may carry a unit or a machine.",
        ["Priority:weight", "Run:duration (h)"],
        default_factory=list,
    )


class ColumnReading(ResponseModel):
    """How one column was read."""

    header: str = about("Its name in the table.", "Duration (h)")
    field: str = about("The job field that it gave, `metadata` or `ignore`.", "duration")
    unit: str | None = about("The unit that the table gives for it.", "hour", default=None)
    machine: str | None = about("The machine whose times it holds.", "M1", default=None)


class JobsImport(ResponseModel):
    """The jobs of a table, fit for `problem.jobs`."""

    jobs: list[Job] = about("In the table's order.", [{"id": "WO-0041", "duration": 90}])
    columns: list[ColumnReading] = about("How each column was read.", [{"header": "Order", "field": "id"}])
    warnings: list[Notice] = about("What was skipped or assumed.", [])


class SetupsImport(ResponseModel):
    """The changeovers of a table, fit for a machine's `setups`."""

    setups: Setups = about(
        "A matrix if every pair is given, else rows.",
        {"families": ["navy", "white"], "matrix": [[0, 45], [10, 0]]},
    )
    warnings: list[Notice] = about("What was skipped or assumed.", [])
