"""Each reading with the stretch of time that it stands for."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np

from calc_engine.common.text import number_text
from noiseapp.exchange.measurements.clock import Array, Clock, read_clock, refuse_row
from noiseapp.exchange.measurements.readings import Readings
from noiseapp.exchange.measurements.stamps import DAY, HOUR
from noiseapp.exchange.uploads import refuse_file

MAX_STEP_RATIO = 1.5  # of the usual step: a reading later than this follows a gap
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

    def moment(self, index: int, at_end: bool = False) -> datetime | time:
        shown = self.starts[index] + self.ahead[index] + (self.lengths[index] if at_end else 0)
        found = datetime.min + timedelta(days=-1, milliseconds=round(shown * 1000))
        return found if self.is_dated else found.time()

    def gaps(self) -> tuple[list[int], Array]:
        """The readings that a gap follows, and each gap's length."""
        missing = np.diff(self.starts) - self.lengths[:-1]
        places = np.flatnonzero(missing > 0.002)
        return places.tolist(), missing[places]


def length_text(seconds: float) -> str:
    size, unit = next(
        it for it in ((DAY, "day"), (HOUR, "hour"), (60, "minute"), (1, "second"), (0, "")) if seconds >= it[0]
    )
    count = number_text(seconds / size, 1) if size else number_text(seconds, 3)
    return f"{count} {unit or 'second'}{'' if count == '1' else 's'}"


def build_timeline(readings: Readings, day_first: bool | None) -> Timeline:
    """The readings in order of time, each with its length, without repeats and blanks. Raises InputError."""
    if len(readings.numbers) < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    clock = read_clock(readings, day_first)
    notes, numbers = readings.notes + clock.notes, np.array(readings.numbers)
    starts, levels = clock.shown - clock.ahead, np.array(readings.levels)
    order = _time_order(starts, numbers, clock, notes)
    starts, ahead, levels, numbers = starts[order], clock.ahead[order], levels[order], numbers[order]

    times, first, group, sizes = np.unique(starts, return_index=True, return_inverse=True, return_counts=True)
    if len(times) < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    steps = np.diff(times).round(3)
    step, usual = (
        float(np.quantile(it, 0.5, method="lower")) for it in (steps, sizes[1:-1] if len(sizes) > 2 else sizes)
    )
    lengths = np.append(np.where(steps <= MAX_STEP_RATIO * step, steps, step), step)
    is_repeat = np.arange(len(starts)) != first[group]
    differs = is_repeat & (np.nan_to_num(levels) != np.nan_to_num(levels[first[group]]))
    kept = ~np.isnan(levels)
    if not differs.any():
        kept, usual, lengths = kept & ~is_repeat, 1, lengths[group]
        if is_repeat.any():
            notes.append(f"Rows that repeat another were counted once: {is_repeat.sum():,}.")
    elif (step == 1 and (order[1:] > order[:-1]).all()) or (step == 60 and usual > 2):
        # The times were written to the second or the minute, and the readings came more often.
        share = lengths / sizes
        share[[0, -1]] = step / np.maximum(sizes[[0, -1]], usual)
        times[0] += step - share[0] * sizes[0]
        lengths = share[group]
        starts = times[group] + (np.arange(len(starts)) - first[group]) * lengths
        notes.append(f"Readings that share a time are spread evenly over {length_text(step)}.")
    else:
        place = int(np.argmax(differs))
        raise refuse_row(
            int(numbers[place]), f"It has the time of row {numbers[first[group[place]]]}, and another level. Keep one."
        )

    # No sample starts at 24:00, so a log that has that time gives the end of each.
    at_end = readings.layout.times_are_ends or (DAY in readings.seconds and 0 not in readings.seconds)
    if at_end:
        starts, ahead = starts - step, np.append(ahead[0], ahead[:-1])
    if step / usual >= 60:
        notes.append(f"Each time is taken as the {'end' if at_end else 'start'} of its sample.")
    if empty := np.isnan(levels).sum():
        notes.append(
            f"Rows with no level are left out, and not filled: {empty:,}, from row {numbers[np.isnan(levels)].min()}."
        )
    if kept.sum() < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    return Timeline(
        starts[kept], lengths[kept], ahead[kept], levels[kept], step / usual, clock.is_dated, clock.is_utc, notes
    )


def _time_order(starts: Array, numbers: np.ndarray, clock: Clock, notes: list[str]) -> np.ndarray:
    if (back := np.flatnonzero(np.diff(starts) < 0)).size:
        number = int(numbers[back[0] + 1])
        if not clock.is_dated:
            raise refuse_row(number, "Its time is before that of the row above. Add the dates, or put it in order.")
        notes.append(f"The rows are not in order of time, first at row {number}. They were sorted: check the dates.")
    return np.argsort(starts, kind="stable")
