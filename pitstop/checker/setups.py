"""A machine's setup times, looked up in the tables as the caller wrote them."""

from functools import cache

from pitstop.clock import Clock
from pitstop.schema import Setups


class SetupTimes:
    def __init__(self, setups: Setups | None, clock: Clock) -> None:
        setups = setups or Setups()
        self._grains = cache(clock.grains)
        self._position = {family: index for index, family in enumerate(setups.families or [])}
        self._matrix = setups.matrix or []
        self._pairs = {(row.from_family, row.to_family): row.duration for row in setups.changeovers or []}
        self._default = setups.default or 0
        self._after = setups.after_maintenance or {}
        self._before = setups.before_maintenance or {}
        self.reset_by_maintenance = bool(self._after or self._before)
        self.exist = bool(self._matrix or self._pairs or self._default or self.reset_by_maintenance)

    def changeover(self, earlier: str, later: str) -> int:
        if earlier in self._position and later in self._position:
            return self._grains(self._matrix[self._position[earlier]][self._position[later]])
        return self._grains(self._pairs.get((earlier, later), 0 if earlier == later else self._default))

    def after_maintenance(self, family: str) -> int:
        return self._grains(self._after.get(family, 0))

    def before_maintenance(self, family: str) -> int:
        return self._grains(self._before.get(family, 0))
