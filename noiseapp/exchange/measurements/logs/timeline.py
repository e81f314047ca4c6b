"""Each reading with the stretch of time that it stands for."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np

from noiseapp.exchange.measurements.logs.clock import Array, Clock, read_clock, refuse_row
from noiseapp.exchange.measurements.logs.intervals import Rows, find_intervals, usual_step
from noiseapp.exchange.measurements.logs.readings import Readings
from noiseapp.exchange.measurements.logs.stamps import length_text
from noiseapp.exchange.measurements.logs.subtotals import drop_subtotals
from noiseapp.exchange.uploads import refuse_file

TOO_FEW_MESSAGE = "A log needs at least two readings, at different times."


@dataclass(frozen=True)
class Timeline:
    """`starts` run evenly, in seconds. The clock showed `starts + ahead`."""

    starts: Array
    lengths: Array
    ahead: Array
    levels: Array
    sample_s: float
    is_dated: bool
    is_utc: bool
    notes: list[str]
    has_clock: bool = True  # or else `starts` only count from the first reading
    has_lengths: bool = True  # or else they are only taken to be equal
    may_be_ends: bool = False  # nothing shows that the log's times are starts

    def moment(self, index: int, at_end: bool = False) -> datetime | time:
        shown = self.starts[index] + self.ahead[index] + (self.lengths[index] if at_end else 0)
        found = datetime.min + timedelta(days=-1, milliseconds=round(shown * 1000))
        return found if self.is_dated else found.time()

    def gaps(self) -> tuple[list[int], Array]:
        """The readings that a gap follows, and each gap's length."""
        missing = np.diff(self.starts) - self.lengths[:-1]
        places = np.flatnonzero(missing > 0.002)
        return places.tolist(), missing[places]


def build_timeline(readings: Readings, day_first: bool | None, are_ends: bool | None) -> Timeline:
    """The readings in order of time, each with its length, without repeats and blanks. Raises InputError."""
    if len(readings.numbers) < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    drop_subtotals(readings)
    clock = read_clock(readings, day_first)
    notes, numbers = readings.notes + clock.notes, np.array(readings.numbers)
    starts, levels = clock.shown - clock.ahead, np.array(readings.levels)
    stated = np.array(readings.lengths, dtype=float) if readings.lengths else np.full(len(starts), np.nan)
    order = _time_order(starts, numbers, clock, notes)
    is_in_order = bool((order[1:] > order[:-1]).all())
    if len(whole := _whole_measurement_rows(starts, stated)) == 1:
        order = order[order != whole[0]]
        notes.append(f"Row {numbers[whole[0]]} is of the whole measurement. It is not counted as a reading.")
    # A row with no level adds nothing beside a reading of the same time.
    order = order[~(np.isnan(levels) & np.isin(starts, starts[~np.isnan(levels)]))[order]]
    starts, ahead, levels, numbers, stated = (it[order] for it in (starts, clock.ahead, levels, numbers, stated))

    times, first, group, sizes = np.unique(starts, return_index=True, return_inverse=True, return_counts=True)
    if len(times) < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    intervals = find_intervals(Rows(times, ahead[first], numbers[first], stated[first]), readings, are_ends)
    step = usual_step(np.diff(times).round(3))
    usual = float(np.quantile(sizes[1:-1] if len(sizes) > 2 else sizes, 0.5, method="lower"))
    is_repeat = np.arange(len(starts)) != first[group]
    differs = is_repeat & (np.nan_to_num(levels) != np.nan_to_num(levels[first[group]]))
    kept, at_end = ~np.isnan(levels), intervals.are_ends
    if not differs.any():
        kept, lengths = kept & ~is_repeat, intervals.lengths[group]
        notes += intervals.notes
        if is_repeat.any():
            notes.append(f"Rows that repeat another were counted once: {is_repeat.sum():,}.")
    elif (step == 1 and is_in_order) or (step == 60 and usual > 2):
        # The times were written to the second or the minute, and the readings came more often.
        share = np.minimum(np.append(np.diff(times), step), step) / sizes
        share[[0, -1]] = step / np.maximum(sizes[[0, -1]], usual)
        times[0] += step - share[0] * sizes[0]
        lengths, at_end = share[group], False
        starts = times[group] + (np.arange(len(starts)) - first[group]) * lengths
        notes.append(f"Readings that share a time are spread evenly over {length_text(step)}.")
    else:
        place = int(np.argmax(differs))
        raise refuse_row(
            int(numbers[place]), f"It has the time of row {numbers[first[group[place]]]}, and another level. Keep one."
        )

    if at_end:
        starts, ahead = starts - lengths, np.append(ahead[0], ahead[:-1])
    if (kept := kept & (lengths > 0)).sum() < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    sample_s = _usual_length(lengths[kept])
    if sample_s >= 60 or (at_end and sample_s >= 10):
        reason = f", {intervals.reason}" if intervals.reason else ""
        notes.append(f"Each time is taken as the {'end' if at_end else 'start'} of its sample{reason}.")
    return Timeline(
        starts[kept],
        lengths[kept],
        ahead[kept],
        levels[kept],
        sample_s,
        clock.is_dated,
        clock.is_utc,
        notes + blank_notes(levels, numbers),
        may_be_ends=not intervals.reason,
    )


def _whole_measurement_rows(times: Array, stated: Array) -> np.ndarray:
    """Those that share the first or last time with another, and last as long as all the rest."""
    is_shared = np.isin(times, [it for it in (times.min(), times.max()) if (times == it).sum() > 1])
    return np.flatnonzero(is_shared & (stated >= np.ptp(times)) & (stated > 0))


def _usual_length(lengths: Array) -> float:
    """Half of the measured time is in samples that are no longer than this."""
    ordered = np.sort(lengths)
    return round(float(ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)]), 6)


def blank_notes(levels: Array, numbers: np.ndarray) -> list[str]:
    if not (blank := numbers[np.isnan(levels)]).size:
        return []
    return [f"Rows with no level are left out, and not filled: {len(blank):,}, from row {blank.min()}."]


def _time_order(starts: Array, numbers: np.ndarray, clock: Clock, notes: list[str]) -> np.ndarray:
    if (back := np.flatnonzero(np.diff(starts) < 0)).size:
        number = int(numbers[back[0] + 1])
        if not clock.is_dated:
            raise refuse_row(number, "Its time is before that of the row above. Add the dates, or put it in order.")
        notes.append(f"The rows are not in order of time, first at row {number}. They were sorted: check the dates.")
    return np.argsort(starts, kind="stable")
