"""Krim 2019, a doctoral thesis: a chapter each on one machine, on setups, and on rejection."""

from pitstop.published.shapes import REJECTION, SETUPS_WEIGHTED_COMPLETION, WEIGHTED_COMPLETION, Source

CHAPTER_3 = Source("Krim 2019, thesis, chapter 3", WEIGHTED_COMPLETION)
CHAPTER_4 = Source("Krim 2019, thesis, chapter 4", SETUPS_WEIGHTED_COMPLETION)
CHAPTER_5 = Source("Krim 2019, thesis, chapter 5", REJECTION)
