"""Settles a packing question outright: lists every window that an answer could hold, and tries them all."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pitstop.proofs.windows import _native
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.packer import BETWEEN, FIRST, LAST, allowance
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.slots import Need


class Verdict(IntEnum):
    IMPOSSIBLE = 0
    FOUND = 1
    UNDECIDED = 2


class Answer(NamedTuple):
    verdict: Verdict
    windows: Columns = Columns.blank()


def cover(pricer: Pricer, need: Need, quote: Quote, most_columns: int, steps: int) -> Answer:
    """The quote must not refute the need."""
    allowed = allowance(need)
    budget = allowed - quote.safe_bound + quote.margin
    pool = pricer.list_windows(
        need, quote, np.full(len(need.slots), budget), most_columns, idle=np.array([FIRST, LAST])
    )
    if pool is None:
        return Answer(Verdict.UNDECIDED)
    order = np.argsort(pool.excess, kind="stable")
    columns, kinds = pool.columns.take(order), len(need.demand)
    column, row, copies = columns.cells(kinds)
    matrix = np.searchsorted(column, np.arange(len(columns) + 1)), row, copies
    supply, uses = np.append(need.demand, need.counts), np.zeros(len(columns), np.int64)
    supply[kinds + BETWEEN] = allowed
    arguments = (supply, kinds + BETWEEN, pool.excess[order], budget, steps, uses, pricer.control)
    verdict = Verdict(_native.cover(matrix, *arguments))
    return Answer(verdict, columns.take(np.repeat(np.arange(len(uses)), uses)))
