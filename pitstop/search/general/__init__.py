"""The search that is right for every instance: annealing over each machine's job order."""

from pitstop.search.general.construction import first_attempt
from pitstop.search.general.improvement import search
from pitstop.search.general.rounds import Attempt

__all__ = ["Attempt", "first_attempt", "search"]
