"""Rows that sum up others, such as 7:00-22:00 under a day's hourly periods."""

from itertools import groupby

import numpy as np

from noiseapp.exchange.measurements.logs.readings import Readings
from noiseapp.exchange.measurements.logs.stamps import DAY

_MAX_CLOSING_ROWS = 3  # day, evening and night


def drop_subtotals(readings: Readings) -> None:
    """One is longer than most rows, starts when one of those starts, and ends when one ends."""
    lengths = np.nan_to_num(readings.lengths)
    if not (readings.layout.times.end and (is_long := lengths > 1.5 * np.median(lengths)).any()):
        return
    starts = np.array(readings.seconds)
    ends = (starts + lengths) % DAY
    short_starts = {(readings.days[it], starts[it]) for it in np.flatnonzero(~is_long)}
    short_ends = set(ends[~is_long])
    follows_on = np.append(False, (starts[1:] - ends[:-1]) % DAY <= 60)
    found: list[int] = []
    for are_long, group in groupby(range(len(starts)), is_long.__getitem__):
        run = list(group)
        # With no dates, rows that carry the log on may be another day's.
        may_be_totals = run[-1] == len(starts) - 1 and len(run) <= _MAX_CLOSING_ROWS
        carries_on = readings.days[run[0]] is None and follows_on[run[0] : run[-1] + 2].all() and not may_be_totals
        if are_long and not carries_on:
            found += [it for it in run if (readings.days[it], starts[it]) in short_starts and ends[it] in short_ends]
    if found:
        first = readings.numbers[found[0]]
        readings.notes.append(f"Rows that sum up others are not counted as readings: {len(found):,}, from row {first}.")
        readings.drop(set(found))
