"""Packing bounds for the makespan of a flow shop with fixed stops. The machines' orders may differ."""

from pitstop.proofs.flow.prover import fits, prove

__all__ = ["fits", "prove"]
