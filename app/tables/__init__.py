"""Jobs and setups from CSV and XLSX files, as people really save them."""

from app.tables.jobs import read_jobs
from app.tables.models import JobsImport, SetupsImport, TableOptions
from app.tables.request import add_tables
from app.tables.setups import read_setups

__all__ = ["JobsImport", "SetupsImport", "TableOptions", "add_tables", "read_jobs", "read_setups"]
