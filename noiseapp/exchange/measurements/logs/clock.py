"""From what the meter's clock showed to time that runs evenly: order of dates, midnight, and daylight time."""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc_engine.common.errors import InputError, Problem
from noiseapp.exchange.measurements.logs.readings import Readings
from noiseapp.exchange.measurements.logs.stamps import DAY, HOUR

Array = NDArray[np.float64]
UNDATED = date(2000, 1, 1).toordinal()  # stands for the first day of a log with no dates


class Clock(NamedTuple):
    """For each row: what the clock showed, in seconds from the calendar's start, and how far it had been put on."""

    shown: Array
    ahead: Array
    is_dated: bool
    is_utc: bool
    notes: list[str]


def refuse_row(number: int, message: str) -> InputError:
    return InputError([Problem(f"row {number}", message)])


def date_text(ordinal: int) -> str:
    return "{0:%B} {0.day}, {0.year}".format(date.fromordinal(ordinal))


def read_clock(readings: Readings, day_first: bool | None) -> Clock:
    """The clock's time at each reading. Raises InputError.

    It puts a log that has its newest reading first the right way round.
    """
    steps = (np.diff(readings.seconds) + DAY / 2) % DAY - DAY / 2
    if (steps < 0).sum() > 4 * (steps > 0).sum():
        readings.reverse()
    seconds = _round_to_whole_seconds(np.array(readings.seconds, dtype=float))
    is_dated = any(readings.days)
    notes = list[str]()
    _check_half_days(readings, seconds)
    _check_hidden_hours(readings, seconds)
    if is_dated and readings.days[0] is None:
        raise refuse_row(readings.numbers[0], "It has no date, and other rows have one.")
    shown = (
        _dated_clock_seconds(readings, seconds, day_first, notes)
        if is_dated
        else _clock_seconds(np.zeros(len(seconds)), seconds)
    )
    offsets = set(readings.offsets)
    if None not in offsets:
        ahead = np.array(readings.offsets, dtype=float)
    elif len(offsets) > 1:
        number = readings.numbers[readings.offsets.index(None)]
        raise refuse_row(number, "Its time has no offset from UTC, and other rows have one.")
    else:
        ahead = np.zeros(len(shown)) if readings.layout.times.is_elapsed else _daylight_offsets(shown, is_dated)
    times = readings.layout.times
    is_said_utc = (readings.remarks.says_utc or times.has_utc_zone) and not times.is_headed_as_local
    is_utc = offsets == {0} or times.is_utc or (offsets == {None} and is_said_utc)
    if is_dated and not is_utc and np.ptp(ahead) == 0:
        notes += _missed_change_notes(shown)
    return Clock(shown, ahead, is_dated, is_utc, notes)


def _round_to_whole_seconds(seconds: Array) -> Array:
    """A spreadsheet's fraction of a day is seldom a whole second, even where the time was."""
    whole = seconds.round()
    are_seconds_apart = np.median(np.abs(np.diff(seconds))) > 0.8
    return whole if are_seconds_apart and np.abs(seconds - whole).max() < 0.45 else seconds


def _check_half_days(readings: Readings, seconds: Array) -> None:
    hours = seconds // HOUR
    back = np.flatnonzero((hours[:-1] == 12) & (hours[1:] == 1))
    if back.size and hours.min() >= 1 and hours.max() <= 12:
        raise refuse_row(
            readings.numbers[back[0] + 1], "The time goes from 12 to 1 with no AM or PM. Save it with a 24-hour clock."
        )


def _check_hidden_hours(readings: Readings, seconds: Array) -> None:
    stamp, back = readings.layout.times.stamp, np.flatnonzero(np.diff(seconds) < -HOUR / 2)
    if stamp and stamp.shows_minutes and back.size:
        message = "The times show only minutes and seconds, and start again here. Format them as hh:mm:ss, and save."
        raise refuse_row(readings.numbers[back[0] + 1], message)


def _clock_seconds(days: Array, seconds: Array) -> Array:
    """A row with no date (0) is on that of the row before, or on the next day if midnight has passed."""
    has_date = days > 0
    midnights = np.cumsum(np.append(False, np.diff(seconds) < -DAY / 2) & ~has_date)
    source = np.maximum.accumulate(np.where(has_date, np.arange(len(days)), 0))
    found: Array = (np.where(has_date, days, UNDATED)[source] + midnights - midnights[source]) * DAY + seconds
    return found


def _dated_clock_seconds(readings: Readings, seconds: Array, day_first: bool | None, notes: list[str]) -> Array:
    distinct = [day for day in dict.fromkeys(readings.days) if day]
    orders = [order for order in (0, 1) if day_first in (None, order) and all(day[order] for day in distinct)]
    if not orders:
        order = int(distinct[0].month_first == 0 if day_first is None else day_first)
        number = next(n for n, day in zip(readings.numbers, readings.days, strict=True) if day and not day[order])
        message = f"The date in row {number} cannot be read with the {('month', 'day')[order]} first."
        if day_first is None:
            raise refuse_row(number, f"{message} Other rows can be read only that way.")
        raise InputError([Problem("day_first", message)])
    if all(day.month_first == day.day_first for day in distinct):
        orders = orders[:1]
    candidates = [
        _clock_seconds(np.array([day[order] if day else 0.0 for day in readings.days]), seconds) for order in orders
    ]
    if len(candidates) == 1:
        return candidates[0]
    # A meter runs from one day into the next, and its clock changes only on the day for it.
    new_day = np.diff(candidates[0] - seconds) != 0
    scores = [
        (bool((abs(np.diff(it)[new_day]) <= 2 * HOUR).all()), bool(_daylight_offsets(it, True).any()))
        for it in candidates
    ]
    starts = [date_text(int(candidate[0] // DAY)) for candidate in candidates]
    if scores[0] == scores[1] and not np.array_equal(np.diff(candidates[0]), np.diff(candidates[1])):
        first = next(day for day in distinct if day.month_first != day.day_first)
        message = f"A date could be {' or '.join(map(date_text, first))}. Say whether the day or the month is first."
        raise InputError([Problem("day_first", message)])
    best = int(scores[1] > scores[0])
    if scores[0] == scores[1]:
        notes.append(f"The date is read as {starts[0]}. It could be {starts[1]}, with the same levels.")
    else:
        notes.append(f"The dates are read with the {('month', 'day')[best]} first, since the times then run on.")
    return candidates[best]


def _us_change(day: date) -> int:
    """1 on the day when clocks go forward in the United States, and −1 when they go back."""
    forward, back = ((3, 8), (11, 1)) if day.year >= 2007 else ((4, 1), (10, 25))
    for direction, (month, first) in ((1, forward), (-1, back)):
        if day.weekday() == 6 and day.month == month and first <= day.day < first + 7:
            return direction
    return 0


def _european_change(day: date) -> int:
    return {3: 1, 10: -1}.get(day.month, 0) if day.weekday() == 6 and day.day >= 25 else 0


def _daylight_offsets(shown: Array, is_dated: bool) -> Array:
    """How far daylight time has put the clock on at each reading, in seconds.

    On the day for it, a clock that skips 2 to 3 a.m. or goes back has changed. Else it must be by just an hour.
    """
    steps, changes = np.diff(shown), np.zeros(len(shown))
    usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0
    is_irregular = (steps < 0) | (steps >= HOUR + usual / 2) | ((steps == 0) & (usual == HOUR))
    changed: set[int] = set()
    for place in np.flatnonzero(is_irregular) if 0 < usual <= HOUR else ():
        ordinal, after = divmod(float(shown[place + 1]), DAY)
        before, day, direction = after - steps[place], date.fromordinal(int(ordinal)), 1 if steps[place] > 0 else -1
        is_exact = abs(steps[place] - usual - direction * HOUR) <= max(1, usual / 2)
        if direction > 0:
            fits = before <= 2 * HOUR and after >= 3 * HOUR
        else:
            fits = after >= HOUR and before <= 2 * HOUR and (is_exact or steps[place] <= -HOUR / 2)
        if not is_dated:
            is_change = fits and is_exact and (direction > 0 or after <= HOUR + usual)
        elif _european_change(day) == direction and is_exact:
            is_change = HOUR <= after <= 3 * HOUR + usual and after % HOUR <= usual
        else:
            is_change = fits and _us_change(day) == direction
        if is_change and ordinal not in changed:
            changed.add(int(ordinal))
            changes[place + 1] = direction * HOUR
    return np.cumsum(changes)


def _missed_change_notes(shown: Array) -> list[str]:
    return [
        f"Most U.S. clocks changed on {date_text(ordinal)}, and this log's did not. Its hours are used as written."
        for ordinal in np.unique(shown // DAY).astype(int).tolist()
        if _us_change(date.fromordinal(ordinal)) and shown.min() < ordinal * DAY + 2 * HOUR < shown.max()
    ]
