"""Warnings of a column whose heading says that it does not count what it is read as."""

import math
from collections.abc import Iterable, Sequence

from calc_engine.common.errors import quoted
from noiseapp.exchange.headings.matcher import read_heading
from noiseapp.exchange.headings.units import PERIODS, SHARE
from noiseapp.exchange.headings.vocabulary import FRA

# The fields of every reader that hold a count for a day, or for its daytime or night.
_COUNTS = ("adt", "autos", "medium_trucks", "heavy_trucks", "trains_per_day", "day", "night")
_DAYS = {"week": 7, "month": 30, "year": 365}
_TRUCKS = ("trucks", "medium_trucks", "heavy_trucks")


def doubt_about(heading: str, key: str, others: Iterable[str], has_fra_hours: bool = False) -> str | None:
    """A warning if the column does not seem to hold what the field `key` needs. `others` are the file's headings."""
    return _wrong_count_doubt(heading, key, others) or (None if has_fra_hours else _half_day_doubt(heading))


def _wrong_count_doubt(heading: str, key: str, others: Iterable[str]) -> str | None:
    found, field, column = read_heading(heading), key.rpartition(".")[2], f"The column {quoted(heading)}"
    unit = found.unit_like("vehicles")
    if field.endswith("_pct") and found.quantity in _TRUCKS and unit in PERIODS:
        return f"{column} is a count, by its heading, but is read as a share."
    if field.endswith("truck_pct") and {"peak", "dh"} & {*found.words}:
        return f"{column} is for the peak hour, by its heading, but is read as the day's share. Levels may be too low."
    if field not in _COUNTS:
        return None
    if unit == "hour":
        return (
            f"{column} is hourly, by its heading, but is read as a whole day's count. A peak hour has about a tenth "
            f"of a day's traffic, so levels may be about 10 dB too low.{_daily_columns(heading, others)}"
        )
    if unit in _DAYS and found.quantity != "year":
        too_high = 10 * math.log10(_DAYS[unit])
        return f"{column} counts a {unit}, by its heading, but is read as a day. That is {too_high:.0f} dB too high."
    if unit in SHARE:
        return f"{column} is a share, by its heading, but is read as a count, so levels may be too low."
    if found.quantity == "year":
        return f"{column} is a year, by its heading, but is read as a count."
    if field == "adt" and found.quantity in _TRUCKS:
        return f"{column} counts trucks alone, by its heading, but is read as all traffic, so levels may be too low."
    if found.is_one_direction and (twin := _other_direction(heading, others)):
        return (
            f"{column} counts one direction, by its heading, and {quoted(twin)} is not used. Unless the other "
            "direction is counted apart, levels are about 3 dB too low."
        )
    return None


def _other_direction(heading: str, others: Iterable[str]) -> str | None:
    found = read_heading(heading)
    readings = ((text, read_heading(text)) for text in others if text != heading)
    kind = found.quantity, found.unit, found.year
    return next(
        (text for text, it in readings if it.is_one_direction and (it.quantity, it.unit, it.year) == kind), None
    )


def unused_trucks_doubt(heading: str) -> str | None:
    """For a column that is not used, where no other gives the trucks."""
    if read_heading(heading).words != ("trucks",):
        return None
    return f"The column {quoted(heading)} is not used, since it may be a count or a share. Trucks are assumed."


def has_fra_hours(day_and_night: Sequence[str | None]) -> bool:
    """Whether the columns of the day's and the night's trains are FRA's. A shapefile may have cut one's name short."""
    found = [read_heading(it) for it in day_and_night if it]
    return len(found) == 2 and any(it.convention == FRA for it in found)


def _half_day_doubt(heading: str) -> str | None:
    """For a column of FRA's that is used without the other half of its day."""
    found = read_heading(heading)
    if found.convention != FRA or found.quantity == "other_trains":
        return None
    return (
        f"The column {quoted(heading)} has the trains of twelve hours, as FRA counts them, so levels may be too low. "
        "Use both of FRA's columns, as the trains by day and by night."
    )


def uncounted_trains_doubt(heading: str) -> str | None:
    """For a column that is not used."""
    if read_heading(heading).quantity != "other_trains":
        return None
    return (
        f"The switching or transit trains of {quoted(heading)} are not counted. If they pass here, levels are too low."
    )


def _daily_columns(hourly: str, headings: Iterable[str]) -> str:
    """Names the daily column that has most words in common with the hourly one."""
    found = read_heading(hourly)
    daily = {text: it for text in headings if (it := read_heading(text)).unit == "day"}
    daily = {text: it for text, it in daily.items() if it.quantity == (found.quantity or "traffic")}
    best = max(daily, key=lambda text: len({*daily[text].words} & {*found.words}), default=None)
    return f" The daily count seems to be in {quoted(best)}." if best else ""
