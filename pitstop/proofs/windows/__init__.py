"""Proofs for one machine with one fixed rule, where a schedule is a choice of jobs for each window.

`pricing.py` has the bound that they all rest on.
"""

from pitstop.proofs.windows.task import fits, prove

__all__ = ["fits", "prove"]
