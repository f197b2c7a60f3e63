"""Zhou, Tsai, Huang, Chen and Chou 2021: weighted completion on one machine."""

from pitstop.published.shapes import WEIGHTED_COMPLETION, Source

PAPER = Source("Zhou, Tsai, Huang, Chen and Chou 2021", WEIGHTED_COMPLETION)
