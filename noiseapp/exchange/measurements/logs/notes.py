"""What the user should know of a log's gaps, samples, clock and days."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time

import numpy as np

from noiseapp.exchange.measurements.logs.days import MAX_MISSING_S, Days, whole_days
from noiseapp.exchange.measurements.logs.stamps import DAY, HOUR, length_text
from noiseapp.exchange.measurements.logs.timeline import Timeline
from noiseapp.exchange.measurements.logs.times import Times

MAX_LISTED_GAPS = 50
MAX_SAMPLE_S = 1.5  # Kentucky read its charts at a little over a second
MIN_SAMPLES = 50


def _moment_text(moment: datetime | time) -> str:
    clock = f"{moment:%H:%M:%S}".removesuffix(":00")
    return f"{moment:%b} {moment.day}, {moment.year}, {clock}" if isinstance(moment, datetime) else clock


def gap_notes(timeline: Timeline) -> Iterator[str]:
    places, lengths = timeline.gaps()
    listed = np.sort(np.argsort(-lengths, kind="stable")[:MAX_LISTED_GAPS])
    for gap in listed:
        start, end = timeline.moment(places[gap], at_end=True), timeline.moment(places[gap] + 1)
        yield f"No readings from {_moment_text(start)} to {_moment_text(end)} ({length_text(round(lengths[gap], 3))})."
    if more := len(places) - len(listed):
        yield f"Other gaps, none longer: {more:,}, together {length_text(lengths.sum() - lengths[listed].sum())}."


def sampling_notes(timeline: Timeline, holds_averages: bool) -> Iterator[str]:
    if timeline.sample_s > MAX_SAMPLE_S:
        length = length_text(timeline.sample_s)
        start = f"Each sample is an average over {length}, which is"
        if not holds_averages:
            start = f"The samples are {length} apart. If each is an average, it is"
        yield (
            f"{start} too long for true percentiles: passing vehicles are smoothed out, so L10, L50 and L90 lie closer "
            "to Leq than they should. Log about once a second for those."
        )
    if len(timeline.levels) < MIN_SAMPLES:
        yield f"{len(timeline.levels)} samples are too few for reliable percentiles."


def clock_notes(timeline: Timeline, days: Days | None) -> Iterator[str]:
    for place in np.flatnonzero(np.diff(timeline.ahead))[:4].tolist():
        change = float(timeline.ahead[place + 1] - timeline.ahead[place])
        note = (
            f"The clock went {'forward' if change > 0 else 'back'} {length_text(abs(change))}, to "
            f"{_moment_text(timeline.moment(place + 1))}. This is taken as a change of daylight time, and not as "
            f"{'a gap' if change > 0 else 'repeated readings'}."
        )
        yield f"{note} Ldn still weights the night's average as 9 hours of 24." if days else note


def why_no_ldn(timeline: Timeline, times: Times) -> str | None:
    if not timeline.has_clock:
        return "There is no Ldn, which needs a whole day and the time of each reading."
    is_elapsed = bool(times.stamp) and times.is_elapsed
    if timeline.lengths.sum() < DAY - 2 * HOUR:
        return f"There is no Ldn, which needs a whole day. This log has {length_text(timeline.lengths.sum())}."
    if is_elapsed or timeline.is_utc:
        kind = "count from the start" if is_elapsed else "are in UTC"
        return f"There is no Ldn: the times {kind}, so the night cannot be found. Save the log in local time."
    if timeline.sample_s > HOUR or timeline.lengths.max() > 1.5 * HOUR:
        return "There is no Ldn: samples longer than an hour cannot be divided between day and night."
    return None


def day_notes(timeline: Timeline, days: Days | None) -> Iterator[str]:
    if days is None:
        yield (
            "There is no Ldn: the log never goes once round the clock with every hour measured. An hour may lack "
            f"{MAX_MISSING_S} seconds at most."
        )
        return
    if days.number > 1 or timeline.lengths.sum() > DAY + np.ptp(timeline.ahead) + MAX_MISSING_S:
        which = "first whole day" if days.number == 1 else f"{days.number} whole days, averaged by energy"
        yield f"Ldn is of the log's {which}. The other levels are of all of it."
    if timeline.may_be_ends and timeline.sample_s >= 60:
        other = whole_days(replace(timeline, starts=timeline.starts - timeline.sample_s))
        if other and abs(other.ldn - days.ldn) >= 0.05:
            yield f"Nothing shows whether the times are starts or ends. If they are ends, Ldn is {other.ldn:.1f} dB."
    if days.hourly is None:
        yield "There are no 24 hourly levels, since the clock skipped an hour."
    if timeline.sample_s >= 600 and (timeline.starts[0] + timeline.ahead[0]) % timeline.sample_s > 60:
        yield "The samples run across the hours, and each is divided by time. Ldn is therefore approximate."
