"""Can all jobs end by a given time? Windows then differ only in being the first, the last or one between.

The master minimises the windows between, and a bound above their number refutes that makespan.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Floats
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.feed import Feed
from pitstop.proofs.windows.generation import generate
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import COUNT, Need, Slot, window_number
from pitstop.timetable import Timetable

FIRST, LAST, BETWEEN = range(3)
RADIUS = 0.02
OPENERS = 30
# A window is kept for the next makespan if its value is below this share of a fee.
KEPT_VALUE = 0.05


def allowance(need: Need) -> int:
    """The windows between that there are. The master is lent one more, to show how many it lacks."""
    return int(need.counts[BETWEEN]) - 1


def is_refuted(need: Need, quote: Quote) -> bool:
    return quote.safe_bound > allowance(need)


class Packer:
    """Keeps its prices and windows from one makespan to the next."""

    def __init__(self, shop: Shop, incumbent: Incumbent) -> None:
        self.shop, self.incumbent = shop, incumbent
        self.pricer = Pricer(shop.kinds, shop.extent, incumbent.control)
        # If there is a schedule at all, there is one that ends before this.
        self.ceiling = shop.slot(shop.most_windows).start + 1
        lengths = shop.kinds.least_lengths()
        self._shortest = int(lengths.min())
        self._prices = lengths / shop.longest_load
        self._radius = RADIUS * (self._prices + self._prices.mean())
        self._known = Columns.blank()

    def rising_bounds(self, bound: int, schedule: Timetable | None = None) -> Iterator[int]:
        """From a known bound up to the least makespan that the master cannot refute."""
        bound = self._leap(max(bound, 1) - 1)
        if schedule and bound < self.ceiling:
            yield bound
            # Prices that suit a schedule lead there in one leap, where blind ones take several.
            self.solve(schedule.cost.objective, Feed(self.shop, self.incumbent).unpriced())
            bound = self._leap(bound - 1)
        while bound < self.ceiling:
            yield bound
            master, quote = self.solve(bound)
            if not is_refuted(master.need, quote):
                return
            bound = self._leap(bound)

    def solve(self, makespan: int, seen: Columns | None = None) -> tuple[Master, Quote]:
        """`seen` has windows to start from, whatever their slots."""
        need, known = self._need_for(makespan), self._known
        if seen:
            known = Columns.joined([known, replace(seen, slot=np.full(len(seen), BETWEEN))])
        master = Master(need, unit=0.01)
        master.add(known.moved(self.shop.kinds, need, known.slot))
        quote = self.settle(master, self._prices, enough=allowance(need) + 1)
        self._prices = quote.prices
        self._known = master.columns.take(master.columns.values(quote.prices) < KEPT_VALUE)
        return master, quote

    def settle(self, master: Master, prices: Floats, enough: float, rounds: int | None = None) -> Quote:
        """Generates columns until the bound is the best there is or above `enough`, or for so many rounds."""
        quote = self.pricer.price(master.need, prices, np.zeros(len(master.need.slots)))[0]
        quotes = islice(generate(self.pricer, master, quote, self._radius, OPENERS), rounds)
        while (
            quote.safe_bound <= enough and not self.incumbent.should_stop() and (better := next(quotes, None))
        ):
            quote = better
        return quote

    def roomy_makespan(self, bound: int, spare: float) -> int:
        """The least from `bound` on that leaves so much of a window to spare, by the present prices."""
        return self._leap(bound - 1, spare)

    def next_possible(self, makespan: int) -> int:
        """Skips the ticks at which no job can end: around a stop, and within it."""
        number = int(window_number(self.shop.rule, makespan))
        slot = self.shop.slot(number)
        if makespan > slot.start + slot.room - self.shop.kinds.before.min():
            slot = self.shop.slot(number + 1)
        return max(makespan, slot.start + self._shortest)

    def _need_for(self, makespan: int) -> Need:
        shop, number = self.shop, int(window_number(self.shop.rule, makespan))
        first, between, last = shop.slot(0), shop.slot(1), shop.slot(number)
        differs = first.room < between.room or bool((shop.kinds.first != shop.kinds.after).any())
        firsts = int(number > 0 and differs)
        slots = [
            first._replace(windows=firsts),
            last._replace(latest_end=min(last.room, makespan - last.start)),
            between._replace(windows=number - firsts + 1, fee=1),
        ]
        return Need.of(slots, shop.kinds.demand)

    def _leap(self, refuted: int, spare: float = 0) -> int:
        """The next makespan behind those that the present prices refute, or leave no `spare` windows.

        Without fees, a bound above 0 says that the windows cannot hold the prices of all jobs.
        """

        @cache
        def floor(slot: Slot) -> float:
            alone = Need.of([slot], self.shop.kinds.demand)
            return float(self.pricer.price(alone, self._prices, np.zeros(1))[0].floors[0])

        stride, unrefuted = 1, self.ceiling
        while refuted + 1 < unrefuted and not self.incumbent.should_stop():
            makespan = min(refuted + stride, (refuted + unrefuted) // 2)
            need = self._need_for(makespan)
            need.slots[BETWEEN, COUNT] -= 1
            slots = map(Slot._make, need.slots.tolist())
            floors = [
                floor(slot._replace(windows=1, start=0, fee=0)) if slot.windows else 0 for slot in slots
            ]
            if Quote.of(need, self._prices, np.array(floors)).safe_bound > -spare:
                refuted, stride = makespan, 4 * stride
            else:
                unrefuted = makespan
        return self.next_possible(refuted + 1)
