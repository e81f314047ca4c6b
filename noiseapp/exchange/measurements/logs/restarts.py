"""A log whose only level is a running Leq that starts afresh at fixed times, such as each minute."""

from itertools import product

import numpy as np

from noiseapp.exchange.measurements.logs.clock import Array
from noiseapp.exchange.measurements.logs.levels import ROUNDING_DB
from noiseapp.exchange.measurements.logs.timeline import Timeline

_PERIODS_S = (3600, 1800, 900, 600, 300, 180, 120, 60, 30, 20, 15, 10)  # longest first: half of a run fits too
_MIN_ROWS, _MIN_ROWS_PER_PERIOD, _COMPARED_ROWS = 60, 10, 20_000


def restarting_leq(timeline: Timeline) -> tuple[int, Array] | None:
    """The seconds between fresh starts, and for each row the last level of its period, which is that period's Leq."""
    if len(timeline.levels) < _MIN_ROWS:
        return None
    middles = timeline.starts + timeline.lengths / 2
    for period, origin in product(_PERIODS_S, (timeline.starts[0], 0)):
        if period < _MIN_ROWS_PER_PERIOD * timeline.sample_s:
            continue
        if _runs_afresh(timeline.levels[:_COMPARED_ROWS], (middles[:_COMPARED_ROWS] - origin) // period):
            periods = (middles - origin) // period
            return period, timeline.levels[np.searchsorted(periods, periods, side="right") - 1]
    return None


def _runs_afresh(levels: Array, periods: Array) -> bool:
    """Within each period the energy so far never falls, and the level moves freely at first and then settles."""
    _, firsts, group, sizes = np.unique(periods, return_index=True, return_inverse=True, return_counts=True)
    counts = np.arange(len(levels)) - firsts[group] + 1
    exposure = levels + 10 * np.log10(counts) + 1000 * group  # each period stands above all before it
    if len(sizes) < 2 or (np.maximum.accumulate(exposure) - exposure).max() > ROUNDING_DB:
        return False
    moves, counts = np.abs(np.diff(levels)), counts[1:]
    early, late = moves[counts <= 3], moves[counts > sizes.max() / 2]
    return bool(early.size and late.size and np.median(early) > max(3 * np.median(late), ROUNDING_DB))
