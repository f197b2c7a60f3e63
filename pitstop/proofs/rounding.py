"""Turns a bound computed in floating point into whole ticks."""

import math

# Covers the rounding errors of a sum of up to a million terms.
MARGIN = 1e-10


def round_up(value: float, magnitude: float = 0.0) -> int:
    """`magnitude` is the size of the terms that went into the value, if they cancel."""
    return math.ceil(value - MARGIN * max(abs(value), magnitude))
