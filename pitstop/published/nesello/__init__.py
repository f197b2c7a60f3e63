"""Nesello, Subramanian, Battarra and Laporte 2018: the makespan of one machine with setups."""

from pitstop.published.shapes import SETUPS_MAKESPAN, Source

PAPER = Source("Nesello, Subramanian, Battarra and Laporte 2018", SETUPS_MAKESPAN)
