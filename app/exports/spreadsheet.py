"""schedule.csv, written so that a spreadsheet shows it as it is."""

import csv
import io
import re
from typing import Literal

from pitstop.schema import Problem, Schedule

Separator = Literal["comma", "semicolon"]

_COLUMNS = ["machine", "type", "job", "start", "end", "start_at", "end_at"]
_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)?")
# A spreadsheet that splits at another separator than ours begins a cell after each of these.
_FORMULA = re.compile(r"""(^|[,;\t\r\n])(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])""")


def schedule_csv(problem: Problem, schedule: Schedule, separator: Separator = "comma") -> bytes:
    """With semicolons come decimal commas, as Excel expects where it splits at semicolons."""
    metadata = {job.id: job.metadata or {} for job in problem.jobs}
    keys = list(dict.fromkeys(key for entries in metadata.values() for key in entries))
    delimiter, mark = (",", ".") if separator == "comma" else (";", ",")

    def row(machine: str, kind: str, job: str, times: list[str]) -> list[str]:
        extra = [_inert(metadata.get(job, {}).get(key, "")) for key in keys]
        return [_inert(machine), kind, _inert(job), *times, *extra]

    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter)
    writer.writerow(_COLUMNS + [_inert(f"metadata.{key}" if key in _COLUMNS else key) for key in keys])
    for activity in schedule.activities:
        times = [str(time).replace(".", mark) for time in (activity.start, activity.end)]
        times += [activity.start_at or "", activity.end_at or ""]
        writer.writerow(row(activity.machine, activity.type, activity.job or "", times))
    writer.writerows(row("", "rejected", job, [""] * 4) for job in schedule.rejected)
    return file.getvalue().encode("utf-8-sig", errors="replace")  # without the mark, Excel garbles accents


def _inert(text: str) -> str:
    """An apostrophe keeps what looks like a formula as text."""
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", text)
