"""How long each reading lasted, and whether its time is when it began or when it ended."""

import math
from typing import NamedTuple

import numpy as np

from calc_engine.common.errors import quoted
from noiseapp.exchange.measurements.logs import names
from noiseapp.exchange.measurements.logs.clock import Array, refuse_row
from noiseapp.exchange.measurements.logs.readings import Readings
from noiseapp.exchange.measurements.logs.remarks import Remarks
from noiseapp.exchange.measurements.logs.stamps import DAY, Stamp, length_text

MAX_STEP_RATIO = 1.5  # of the usual step: a reading later than this follows a gap


class Rows(NamedTuple):
    """One for each different time, in order. `stated` is a row's own length, or NaN."""

    times: Array
    ahead: Array
    numbers: np.ndarray
    stated: Array


class Intervals(NamedTuple):
    lengths: Array
    are_ends: bool
    reason: str  # for taking them so, if there is one
    notes: list[str]


def usual_step(steps: Array) -> float:
    """The last interval is often cut short, and in a log of three rows would count for half."""
    regular = steps[:-1] if len(steps) > 1 and steps[-1] < steps[:-1].min() else steps
    return float(np.quantile(regular, 0.5, method="lower"))


def find_intervals(rows: Rows, readings: Readings, are_ends: bool | None) -> Intervals:
    """`are_ends` is the user's word, if there is any. Raises InputError."""
    steps, notes = np.diff(rows.times).round(3), list[str]()
    step = usual_step(steps)
    since, until = _margins(rows, readings)
    stated = _stated_lengths(rows, readings, steps, since, notes)
    shown, reason = _what_the_times_are(readings, steps, stated, since[0], until[-1])
    if are_ends is None or readings.layout.times.end:
        are_ends = shown
    else:
        reason = "as you asked"
    room = np.append(math.inf, steps) if are_ends else np.append(steps, math.inf)
    lengths = _lengths_from_steps(room[::-1], step, notes)[::-1] if are_ends else _lengths_from_steps(room, step, notes)
    margin, open_end = (since, 0) if are_ends else (until, -1)
    if math.isnan(margin[open_end]) and (whole := readings.remarks.duration or readings.remarks.length):
        margin[open_end] = whole - steps.sum()
    lengths = np.where((margin > 0) & (margin < lengths), margin, lengths)
    if np.isnan(stated).all() and (each := _length_of_each(readings.remarks, steps)):
        stated = np.full(len(lengths), each)
        notes.append(f"Each sample lasts {length_text(each)}, as the file says.")
    if not np.isnan(stated).all():
        lengths = _fit_stated(np.where(np.isnan(stated), lengths, stated), room, notes)
    if step >= 10 and (edge := lengths[-1]) < 0.9 * np.median(lengths[:-1]):
        notes.append(f"The last sample lasts {length_text(edge)}, and counts for only that long.")
    return Intervals(lengths, are_ends, reason, notes)


def _length_of_each(remarks: Remarks, steps: Array) -> float | None:
    """A stated length that fits between the times is each sample's. So is the interval, where they keep to none."""
    is_irregular = (np.abs(steps - usual_step(steps)) > steps / 10).mean() >= 0.5
    for length in (remarks.length, remarks.interval if is_irregular else None):
        if length and length >= 10 and length < steps.sum() and length <= 1.05 * np.quantile(steps, 0.25):
            return length
    return None


def _margins(rows: Rows, readings: Readings) -> tuple[Array, Array]:
    """For each row, the time since the meter was started and until it was stopped, where the file says."""
    since, until = np.full((2, len(rows.times)), math.nan)
    shown, remarks = rows.times + rows.ahead, readings.remarks
    if readings.layout.times.is_elapsed:
        since[0] = shown[0] % DAY
    else:
        since[0] = -_seconds_after(remarks.start, shown[0], any(readings.days))
        until[-1] = _seconds_after(remarks.end, shown[-1], any(readings.days))
    if math.isnan(until[-1]) and remarks.duration:
        until[-1] = remarks.duration - since[0] - (rows.times[-1] - rows.times[0])
    for margins, marked in ((since, readings.since_start), (until, readings.until_stop)):
        for place in np.flatnonzero(np.isin(rows.numbers, list(marked))):
            margins[place] = marked[int(rows.numbers[place])]
    return since, until


def _seconds_after(stamp: Stamp | None, shown: float, is_dated: bool) -> float:
    if stamp is None or stamp.seconds is None:
        return math.nan
    if stamp.day and is_dated:
        return float(min((day * DAY + stamp.seconds - shown for day in stamp.day if day), key=abs))
    return float((stamp.seconds - shown + DAY / 2) % DAY - DAY / 2)


def _stated_lengths(rows: Rows, readings: Readings, steps: Array, since: Array, notes: list[str]) -> Array:
    """In seconds. A column that counts on in step with the times gives none, but sets the first of `since`."""
    stated, column, unknown = rows.stated.copy(), readings.layout.times.duration, np.full(len(rows.times), math.nan)
    if column is None:
        changes = np.flatnonzero(np.diff(rows.ahead))
        stated[np.concatenate([changes, changes + 1])] = math.nan  # the clock changed between a start and its end
        if (wrong := np.flatnonzero(stated < 0)).size:
            raise refuse_row(int(rows.numbers[wrong[0]]), "It ends before it starts.")
        return stated
    if not (stated > 0).any():
        return unknown
    stated[stated < 0] = math.nan
    is_timer, units = bool(names.TIMER.search(column.name)), readings.layout.times.duration_units
    for unit in units if is_timer or len(steps) > 1 else ():
        own = np.diff(stated * unit, prepend=0).round(3)  # if it is the time run when each sample ended
        if (np.abs(own[:-1] - steps) <= steps / 10).all() and 0 < own[-1] < 0.9 * steps[-1]:
            return own
        if (np.abs(np.diff(stated) * unit - steps) <= steps / 10).mean() > 0.9:
            since[0] = stated[0] * unit
            return unknown
    usual, step = (float(np.quantile(it, 0.5, method="higher")) for it in (stated[stated > 0], steps))
    if not (fitting := [it for it in units if usual * it <= 1.05 * step]) and (is_timer or len(steps) > 2):
        notes.append(f"The lengths in {quoted(column.title)} do not fit the times, and were not used.")
        return unknown
    unit = max(fitting, default=1)
    notes.append(f"The length of each sample is that in {quoted(column.title)}, usually {length_text(usual * unit)}.")
    return (stated * unit).round(3)


def _what_the_times_are(readings: Readings, steps: Array, stated: Array, lead: float, trail: float) -> tuple[bool, str]:
    """Whether they are ends, and what shows it. `lead` and `trail` are how long the meter ran before and after."""
    times, step = readings.layout.times, usual_step(steps)
    near = min(step / 4, 1.5)
    if times.is_headed_as_end:
        return True, "as its heading says"
    if times.end or times.is_headed_as_start:
        return False, "as its heading says"
    if readings.remarks.says_ends is not None:
        return readings.remarks.says_ends, "as the file says"
    if DAY in readings.seconds and 0 not in readings.seconds:
        return True, "since no sample starts at 24:00"
    as_ends, as_starts = ((np.abs(it - steps) <= near).sum() for it in (stated[1:], stated[:-1]))
    if as_ends != as_starts:
        return bool(as_ends > as_starts), "since the lengths then fit the times"
    if shown := _what_the_margins_show(lead, trail, step, near):
        return shown
    if step >= 10 and len(steps) > 1 and steps[-1] < 0.9 * step and (np.abs(steps[1:-1] - step) <= near).all():
        return True, "since the last time follows the one before it early"
    return False, ""


def _what_the_margins_show(lead: float, trail: float, step: float, near: float) -> tuple[bool, str] | None:
    """A meter that logs on the hour ends a short first sample there, or else waits for the hour to begin one."""
    about = max(near, step / 20)
    is_lead_within, is_lead_whole = near < lead <= step + about, abs(lead - step) <= about
    if abs(trail) <= near and (is_lead_within or math.isnan(lead)):
        return True, "since the last time is when the meter was stopped"
    if abs(lead) <= about:
        return False, "since the first time is when the meter was started"
    if is_lead_whole and not abs(trail - step) <= about:
        return True, "since the meter was started one sample before the first time"
    if near < trail <= step + near and not is_lead_within:
        return False, "since the meter was stopped after the last time"
    return None


def _lengths_from_steps(room: Array, step: float, notes: list[str]) -> Array:
    """Each sample fills the time to its neighbour, unless that is a gap. Three equal steps are an interval, no gap."""
    finite = np.minimum(room, 1e12)
    is_same = np.abs(np.diff(finite)) <= finite[1:] / 100
    starts_run = np.append(is_same[:-1] & is_same[1:], [False, False])
    is_regular = starts_run | np.roll(starts_run, 1) | np.roll(starts_run, 2)
    latest = np.maximum.accumulate(np.where(is_regular, np.arange(len(room)), -1))
    interval = np.where(latest >= 0, room[latest], step)
    if interval.max() > 2 * interval.min():
        shortest, longest = length_text(interval.min()), length_text(interval.max())
        notes.append(f"The samples last from {shortest} to {longest}. Each counts for its own length.")
    return np.where(room <= MAX_STEP_RATIO * interval, room, interval)


def _fit_stated(lengths: Array, room: Array, notes: list[str]) -> Array:
    """Lengths that never overlap. An hour may be written as ending at 59 minutes, or at 59 minutes and 59 seconds."""
    missing = (room - lengths).round(3)
    for tick, multiple in ((1, 10), (60, 300)):
        is_short = (lengths + tick) % multiple == 0
        if (is_short & (missing == tick)).sum() > (len(lengths) - 1) / 2:
            lengths = lengths + tick * is_short
    if overlaps := int((lengths > room + 1.5).sum()):
        notes.append(f"Samples that overlap another are counted only up to it: {overlaps:,}.")
    return np.where(lengths > room - np.minimum(room / 100, 0.5), room, lengths)
