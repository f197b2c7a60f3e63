"""Sets of half-open stretches of time, as rows of (start, end)."""

from collections.abc import Iterable

import numpy as np

from pitstop.instance import Ints, Rule

NO_SPANS: Ints = np.zeros((0, 2), np.int64)


def merged(spans: Ints) -> Ints:
    """Sorted, with those that touch or overlap joined. One of length 0 stays, as it still divides time."""
    if not len(spans):
        return spans
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    ends = np.maximum.accumulate(spans[:, 1])
    apart = spans[1:, 0] > ends[:-1]
    return np.column_stack([spans[np.r_[True, apart], 0], ends[np.r_[apart, True]]])


def gaps_between(spans: Ints, start: int, end: int) -> Ints:
    """What the spans leave of [start, end)."""
    edges: Ints = np.clip(np.r_[start, merged(spans).ravel(), end], start, end).reshape(-1, 2)
    return edges.compress(edges[:, 0] < edges[:, 1], axis=0)


def lengths(spans: Ints) -> Ints:
    return spans[:, 1] - spans[:, 0]


def first_stops(rule: Rule, count: int) -> Ints:
    """For a flexible rule, the stops of a machine that is always open and never idles."""
    starts = rule.uptime - rule.used + rule.period * np.arange(count, dtype=np.int64)
    return np.column_stack([starts, starts + rule.duration])


def fixed_stops(rules: Iterable[Rule], until: int) -> Ints:
    """The stops that start before `until`, rule by rule."""
    stops = (first_stops(rule, (until + rule.used + rule.duration - 1) // rule.period) for rule in rules)
    return np.concatenate([NO_SPANS, *stops])
