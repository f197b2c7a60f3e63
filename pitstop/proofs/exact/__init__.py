"""Proves small problems of any kind optimal or infeasible, and names the jobs that conflict."""

from pitstop.proofs.exact.conflicts import find_conflict
from pitstop.proofs.exact.proving import attempt, fits, prove

__all__ = ["attempt", "find_conflict", "fits", "prove"]
