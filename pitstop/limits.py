"""How large a request may be."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    max_jobs: int = 50_000
    max_machines: int = 500
    max_families: int = 2_500  # named in the changeovers of one machine
    max_rules: int = 100  # of one machine, as every step along its time looks at them all
    max_rows: int = 1_000_000  # that a schedule could need, its fixed stops included
    max_nesting: int = 16
    max_string_length: int = 1_000
    max_time_limit: float = 86_400
    max_threads: int = 64
