"""What was wrong with a table, or had to be assumed."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.tables.cells import Cell, CellError, quoted
from app.tables.grid import Row
from pitstop.errors import Fault, InvalidRequestError, pointer_to
from pitstop.schema import Notice

MAX_FAULTS = 1_000


class Findings:
    """Collects faults and warnings, so that all come at once."""

    def __init__(self) -> None:
        self.warnings: list[Notice] = []
        self._faults: list[tuple[int, Fault]] = []

    def warn(self, code: str, message: str, *path: str | int) -> None:
        if len(self.warnings) < MAX_FAULTS:
            self.warnings.append(Notice(code=code, message=message, pointer=pointer_to(*path) or None))

    def fault(self, message: str, *path: str) -> None:
        self._faults.append((0, Fault(pointer_to(*path), message)))

    def fault_at(self, row: Row, header: str | None, message: str) -> None:
        if header is None:
            fault = Fault(pointer_to("rows", row.number), f"Row {row.number}: {message}")
        else:
            place = f"Row {row.number}, column {quoted(header)}"
            fault = Fault(pointer_to("rows", row.number, header), f"{place}: {message}")
        self._faults.append((row.number, fault))

    @contextmanager
    def reading(self, row: Row, header: str, cell: Cell) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            self.fault_at(row, header, f"{quoted(cell) if cell != '' else 'the cell'} {error}")

    def raise_faults(self) -> None:
        faults = [fault for _, fault in sorted(self._faults, key=lambda entry: entry[0])]
        if len(faults) > MAX_FAULTS:
            faults[MAX_FAULTS:] = [Fault("", f"{len(faults) - MAX_FAULTS:,} more errors follow these.")]
        if faults:
            raise InvalidRequestError("invalid_table", faults)


def refusal(message: str, *path: str | int) -> InvalidRequestError:
    return InvalidRequestError("invalid_table", [Fault(pointer_to(*path), message)])
