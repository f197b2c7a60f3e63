"""Lagrangian bounds for any mix of features."""

from pitstop.proofs.relaxation.prover import fits, prove

__all__ = ["fits", "prove"]
