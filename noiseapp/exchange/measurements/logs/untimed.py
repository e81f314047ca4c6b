"""The timeline of a log that has levels and no times, as some phones write."""

import numpy as np

from noiseapp.exchange.measurements.logs.clock import UNDATED, date_text
from noiseapp.exchange.measurements.logs.readings import Readings
from noiseapp.exchange.measurements.logs.remarks import Remarks
from noiseapp.exchange.measurements.logs.stamps import DAY, length_text
from noiseapp.exchange.measurements.logs.timeline import TOO_FEW_MESSAGE, Timeline, blank_notes
from noiseapp.exchange.uploads import refuse_file

_MAX_SPAN_S = 400 * DAY


def even_timeline(readings: Readings, day_first: bool | None) -> Timeline:
    """The readings one after another, from the start that the file gives. Raises InputError."""
    levels, remarks, notes = np.array(readings.levels), readings.remarks, list(readings.notes)
    start, span = _start_and_span(remarks, day_first, notes)
    lengths, stated, has_lengths = np.ones(len(levels)), np.array(readings.lengths), True
    if stated.size:
        if not (stated[~np.isnan(levels)] >= 0).all() or not 0 < np.nansum(stated) <= _MAX_SPAN_S:
            raise refuse_file("The log has no times, and not every row has a length such as 00:15:00.")
        lengths, how = np.nan_to_num(stated).clip(0), "Each reading counts for its own length"
        if len(readings.layout.times.duration_units) > 1:
            start, has_lengths = None, False
    elif span and not (remarks.interval and abs(remarks.interval * len(levels) - span) > span / 20 + remarks.interval):
        lengths, how = lengths * span / len(levels), f"Its readings are spread evenly over its {length_text(span)}"
    elif remarks.interval and remarks.interval * len(levels) <= _MAX_SPAN_S:
        lengths, how = lengths * remarks.interval, f"Each reading lasts {length_text(remarks.interval)}, as it says"
        if span:
            how, start = f"{how}, though together they do not fill its {length_text(span)}", None
    else:
        how, start = "It does not say how long it ran. Its readings are taken to be of equal length", None
        has_lengths = False
    notes += [f"The log has no times. {how}.", *blank_notes(levels, np.array(readings.numbers))]
    if (kept := ~np.isnan(levels) & (lengths > 0)).sum() < 2:
        raise refuse_file(TOO_FEW_MESSAGE)
    starts = (start or UNDATED * DAY) + np.cumsum(lengths) - lengths
    return Timeline(
        starts[kept],
        lengths[kept],
        np.zeros(kept.sum()),
        levels[kept],
        sample_s=float(np.median(lengths[kept])),
        is_dated=bool(start and remarks.start and remarks.start.day),
        is_utc=remarks.says_utc or bool(remarks.start and remarks.start.offset == 0),
        notes=notes,
        has_clock=start is not None,
        has_lengths=has_lengths,
    )


def _start_and_span(remarks: Remarks, day_first: bool | None, notes: list[str]) -> tuple[float | None, float | None]:
    """Unless the user says which comes first, the dates are read the way that puts the end sooner after the start."""
    start, end = remarks.start, remarks.end
    if start is None or start.seconds is None:
        return None, remarks.duration
    days = start.day or (UNDATED, UNDATED)
    orders = [order for order in (0, 1) if days[order]]
    orders = [order for order in orders if day_first in (None, order)] or orders
    spans = dict.fromkeys(orders, 0.0)
    if end and end.seconds is not None:
        seconds = end.seconds - start.seconds
        for order in orders:
            spans[order] = (end.day[order] - days[order]) * DAY + seconds if start.day and end.day else seconds % DAY
    order = min(orders, key=lambda it: spans[it] if spans[it] > 0 else np.inf)
    if len({days[it] for it in orders}) > 1:
        notes.append(f"The date is read as {date_text(days[order])}. It could be {date_text(days[1 - order])}.")
    return days[order] * DAY + start.seconds, spans[order] if 0 < spans[order] <= _MAX_SPAN_S else remarks.duration
