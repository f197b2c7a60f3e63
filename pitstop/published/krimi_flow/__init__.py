"""Krimi, Benmansour, Hanafi and Elhachemi 2019: a two-machine flow shop whose machines stop together."""

from pitstop.published.shapes import FLOW_SHOP, Source

PAPER = Source("Krimi, Benmansour, Hanafi and Elhachemi 2019", FLOW_SHOP)
