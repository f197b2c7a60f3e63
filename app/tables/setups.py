"""A table of changeover times."""

from app.tables.cells import Cell, CellError, quoted
from app.tables.files import find_table
from app.tables.findings import Findings, refusal
from app.tables.headers import assignments
from app.tables.models import SetupsImport, TableOptions
from app.tables.names import family_key, read_name, usual_spellings
from app.tables.numbers import Numbers, not_negative
from app.tables.setup_layouts import Entry, find_entries, find_header
from pitstop.clock import SECONDS_IN
from pitstop.limits import Limits
from pitstop.refusals import too_large
from pitstop.schema import Changeover, Setups

_MAINTENANCE = "maintenance"
_ANY = "*"

Times = dict[tuple[str, str], float]


def read_setups(body: bytes, options: TableOptions, limits: Limits) -> SetupsImport:
    findings = Findings()
    assigned = assignments(options.column)
    table = find_table(body, options, lambda grid: find_header(grid, assigned), findings)
    entries = find_entries(table, assigned, findings)
    families = _families(entries, limits, findings)
    numbers = Numbers((entry.time for entry in entries), table.separator, options)
    times = _times(entries, families, numbers, findings)
    findings.raise_faults()
    if not times:
        raise refusal("The table has a header, but no changeover times.")
    return SetupsImport(setups=_setups(times), warnings=findings.warnings)


def _families(entries: list[Entry], limits: Limits, findings: Findings) -> dict[Cell, str]:
    """The family that each label stands for. Labels at fault are left out."""
    names: dict[Cell, str] = {}
    used = []
    for entry in entries:
        for side, label in (("from", entry.source), ("to", entry.target)):
            try:
                used.append(names.get(label) or names.setdefault(label, read_name(label, limits)))
            except CellError as error:
                findings.fault_at(entry.row, entry.header, f"its {side} family {quoted(label)} {error}")
    usual = usual_spellings((name for name in used if family_key(name) != _MAINTENANCE), findings)
    if len(set(usual.values())) > limits.max_families:
        raise too_large("", "The table has too many families", "max_families", limits)
    return {label: usual.get(name, _MAINTENANCE) for label, name in names.items()}


def _times(entries: list[Entry], families: dict[Cell, str], numbers: Numbers, findings: Findings) -> Times:
    times: Times = {}
    first_rows: dict[tuple[str, str], int] = {}
    for entry in entries:
        with findings.reading(entry.row, entry.header, entry.time):
            time = not_negative(numbers.time(entry.time, entry.unit if entry.unit in SECONDS_IN else None))
            if entry.source not in families or entry.target not in families:
                continue
            pair = families[entry.source], families[entry.target]
            if pair == (_MAINTENANCE, _MAINTENANCE) and time:
                raise CellError("is from maintenance to maintenance, which has no setup. Leave it empty.")
            if pair.count(_ANY) == 1:
                raise CellError(
                    f"has {_ANY} on one side only. List the families; {_ANY} to {_ANY} is the default."
                )
            first = first_rows.setdefault(pair, entry.row.number)
            if times.setdefault(pair, time) != time:
                raise CellError(
                    f"differs from the time in row {first} from {quoted(pair[0])} to {quoted(pair[1])}."
                )
    return times


def _setups(times: Times) -> Setups:
    """The same whatever the table's layout and order."""
    default = times.pop((_ANY, _ANY), None)
    ordered = sorted(times.items())
    pairs = {
        pair: time for pair, time in ordered if _MAINTENANCE not in pair and (time or pair[0] != pair[1])
    }
    families = sorted({family for pair in times for family in pair} - {_MAINTENANCE})
    is_complete = sum(source != target for source, target in pairs) == len(families) * (len(families) - 1)
    return Setups(
        families=families if is_complete else None,
        matrix=[[pairs.get((a, b), 0) for b in families] for a in families] if is_complete else None,
        changeovers=None
        if is_complete
        else [Changeover(from_family=a, to_family=b, duration=time) for (a, b), time in pairs.items()],
        default=default,
        after_maintenance={b: time for (a, b), time in ordered if a == _MAINTENANCE != b},
        before_maintenance={a: time for (a, b), time in ordered if b == _MAINTENANCE != a},
    )
