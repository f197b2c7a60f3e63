"""From the wire problem to the instance. Ids, decimals, time zones and shifts end here."""

from pitstop.compile.compiled import Compiled
from pitstop.compile.compiler import compile_problem

__all__ = ["Compiled", "compile_problem"]
