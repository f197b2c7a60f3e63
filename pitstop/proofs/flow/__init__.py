"""Packing bounds for the makespan of a flow shop with fixed stops. They hold whatever each machine's order."""

from pitstop.proofs.flow.prover import fits, prove

__all__ = ["fits", "prove"]
