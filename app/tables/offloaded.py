"""The imports as the API runs them, in a process of their own."""

from typing import Any

from app.tables.jobs import read_jobs
from app.tables.models import TableOptions
from app.tables.setups import read_setups
from pitstop.limits import Limits


def import_jobs(body: bytes, *, options: dict[str, Any], limits: Limits) -> bytes:
    return read_jobs(body, TableOptions(**options), limits).model_dump_json(exclude_none=True).encode()


def import_setups(body: bytes, *, options: dict[str, Any], limits: Limits) -> bytes:
    return read_setups(body, TableOptions(**options), limits).model_dump_json(exclude_none=True).encode()
