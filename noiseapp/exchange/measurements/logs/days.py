"""Ldn from the whole days of a log."""

import math
from typing import NamedTuple

import numpy as np

from calc_engine.common.decibels import NIGHT_WEIGHT, decibels
from calc_engine.sources.known import HOURS, NIGHT_HOURS
from noiseapp.exchange.measurements.logs.clock import Array
from noiseapp.exchange.measurements.logs.stamps import DAY, HOUR
from noiseapp.exchange.measurements.logs.timeline import Timeline

MAX_MISSING_S = 36  # of any hour: 1 %, for the odd second that a meter drops


class Days(NamedTuple):
    """`hourly` is None where the clock skipped an hour, which then has no level."""

    number: int
    ldn: float
    hourly: list[float] | None


class _Totals:
    """Sound energy and measured time between readings of the clock, which may show an hour twice or never."""

    def __init__(self, timeline: Timeline) -> None:
        self._zero = timeline.starts[0]
        self._times = np.maximum.accumulate(
            np.column_stack([timeline.starts, timeline.starts + timeline.lengths]).ravel()
        )
        self._times -= self._zero
        self._sums = [
            np.repeat(np.append(0, np.cumsum(amounts)), 2)[1:-1]
            for amounts in (10 ** (timeline.levels / 10) * timeline.lengths, timeline.lengths)
        ]
        changes = np.flatnonzero(np.diff(timeline.ahead)) + 1
        ends = [-math.inf, *(timeline.starts[changes] - self._zero), math.inf]
        self._stretches = list(zip(ends, ends[1:], timeline.ahead[[0, *changes]], strict=False))

    def between(self, shown: Array) -> Array:
        """Rows of energy, seconds measured and seconds that passed."""
        found = np.zeros((3, len(shown) - 1))
        for start, end, ahead in self._stretches:
            times = (shown - ahead - self._zero).clip(start, end)
            found += np.diff([*(np.interp(times, self._times, sums) for sums in self._sums), times])
        return found


def whole_days(timeline: Timeline) -> Days | None:
    """The levels of the log's whole days, or None if it has none.

    A day is once round the clock, from any time, with every hour measured.
    """
    totals, energy, measured, count = _Totals(timeline), np.zeros(len(HOURS)), np.zeros(len(HOURS)), 0
    shown = timeline.starts + timeline.ahead
    resumes = np.sort(shown[np.array(timeline.gaps()[0], dtype=int) + 1])
    start, last = float(shown[0]), float(shown[-1] + timeline.lengths[-1])
    while start + DAY <= last + MAX_MISSING_S:
        edges = (start // HOUR * HOUR + HOUR * np.arange(len(HOURS) + 2.0)).clip(start, start + DAY)
        hour_energies, seconds, elapsed = totals.between(edges)
        if (short := np.flatnonzero(elapsed - seconds > MAX_MISSING_S)).size:
            if (place := np.searchsorted(resumes, edges[short[-1]], side="right")) == len(resumes):
                break
            start = float(resumes[place])
            continue
        hours = (edges[:-1] // HOUR % len(HOURS)).astype(int)
        np.add.at(energy, hours, hour_energies)
        np.add.at(measured, hours, seconds)
        start, count = start + DAY, count + 1
    if not count:
        return None
    # The day's and the night's own averages, weighted 15 to 9 even where a change of clocks made the night 8 or 10.
    is_night = np.isin(HOURS, NIGHT_HOURS)
    day, night = (part.sum() * energy[part].sum() / measured[part].sum() for part in (~is_night, is_night))
    hourly = [decibels(it) for it in energy / measured] if measured.min() >= HOUR - 2 * MAX_MISSING_S else None
    return Days(count, decibels((day + NIGHT_WEIGHT * night) / len(HOURS)), hourly)
