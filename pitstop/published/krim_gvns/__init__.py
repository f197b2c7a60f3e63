"""Krim, Benmansour, Duvivier and Artiba 2019: variable neighbourhood search on one machine."""

from pitstop.published.shapes import WEIGHTED_COMPLETION, Source

PAPER = Source("Krim, Benmansour, Duvivier and Artiba 2019", WEIGHTED_COMPLETION)
