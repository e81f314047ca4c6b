"""The words of a heading, and the unit that they state."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from calc_engine.common.fields import KPH_PER_MPH, METRES_PER_FOOT

_PER = "(veh(icles)?)?(per|an?)?"
_DAILY = "[am]?adtt?|a?awdt|vpd|daily"
# "AM_VOL" is of an hour. "PEAK_MADT" is not, and nor is "6 am to 6 pm".
_PEAK = rf"^(?!.*\b({_DAILY}|month)\b).*\b(peak|pk|[ap]m ?pk\w*|(?<![0-9] )[ap]m)"


class Unit(NamedTuple):
    """`spelling` is for the end of a heading, without spaces. `anywhere` is for whole words in any part of it."""

    factor: float  # to our unit of the same kind
    spelling: str
    anywhere: str = ""


UNITS = {
    "ft": Unit(1, "ft|feet|foot"),
    "m": Unit(1 / METRES_PER_FOOT, "m|met(er|re)s?"),
    "km": Unit(1000 / METRES_PER_FOOT, "km|kilomet(er|re)s?"),
    "cm": Unit(0.01 / METRES_PER_FOOT, "cm"),
    "mi": Unit(5280, "mi|miles?"),
    "yd": Unit(3, "yds?|yards?"),
    "in": Unit(1 / 12, "in|inches"),
    "sq ft": Unit(1, "(sq|square)(ft|feet|foot)|sf|ft2"),
    "sq m": Unit(METRES_PER_FOOT**-2, "(sq|square)(m|met(er|re)s?)|m2"),
    "mph": Unit(1, "mph|mi(les)?(per)?(h|hr|hour)", "mph"),
    "km/h": Unit(1 / KPH_PER_MPH, "km?ph|(km|kilomet(er|re)s)(per)?(h|hr|hour)", "km?ph|kmh"),
    "m/s": Unit(3.6 / KPH_PER_MPH, "m(per)?s|mps"),
    "knots": Unit(1.852 / KPH_PER_MPH, "knots|kts"),
    "%": Unit(1, "pct|perc(ent(age)?)?|pc|share", "pct|perc|per ?cent(age)?|pc|share|p$"),
    "fraction": Unit(100, "fraction|ratio|proportion", "fraction|ratio|proportion"),
    "°": Unit(1, "deg(rees?)?"),
    "dB": Unit(1, "dba?|decibels?"),
    "min": Unit(1, "mins?|minutes"),
    "s": Unit(1 / 60, "s|secs?|seconds"),
    "h": Unit(60, "h|hrs?|hours"),
    # Counts are not converted, since an hour's traffic does not give a day's.
    "hour": Unit(1, f"vph|{_PER}(h|hr|hour)|hourly", f"(peak|pk|design|per) ?(hour|hr)|hourly|vph|d?dhv|phv|{_PEAK}"),
    "day": Unit(1, f"vpd|{_PER}day|daily|24(h|hrs?|hours?)", f"{_DAILY}|per day|day vol|24 (h|hrs?|hours?)"),
    "week": Unit(1, f"{_PER}week|weekly", "per ?week|weekly"),
    "month": Unit(1, f"{_PER}month|monthly", "per ?month|monthly"),
    "year": Unit(1, "(veh(icles)?)?(per|a)year|yearly", "per ?year|yearly"),
    "vehicles": Unit(1, "veh|vehicles"),
}
LENGTH = ("ft", "m", "km", "cm", "mi", "yd", "in")
SPEED = ("mph", "km/h", "m/s", "knots")
SHARE = ("%", "fraction")
PERIODS = ("hour", "day", "week", "month", "year")
COUNT = (*SHARE, *PERIODS, "vehicles")  # a share comes first, as in "Trucks, % of AADT"
TIME = ("min", "s", "h")
LEVEL = ("dB",)
CONVERTIBLE = {kind[0]: kind for kind in (LENGTH, SPEED, SHARE, TIME, LEVEL, ("sq ft", "sq m"), ("°",))}

_SIGNS = {"%": " pct ", "°": " deg ", "/": " per ", "#": " number "}
_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_FILLERS = ("of", "the", "in", "at")
_LEADING = {"%": "pct|perc|percent(age)?|share", "hour": "hourly|(peak|pk|design)(hour|hr)", "day": "daily"}
_LONGEST_SPELLING = 20


def words_of(heading: str) -> list[str]:
    """ "SpeedLimit_2021 (km/h)" is speed, limit, 2021, km, per, h."""
    text = _CAPITAL.sub(" ", unicodedata.normalize("NFKC", heading[:200])).casefold()
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    *words, last = re.findall(r"[^\W\d_]+|[0-9]+", text) or [""]
    return [word.lstrip("0") or "0" for word in [*(it for it in words if it not in _FILLERS), last] if word]


def splits(words: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each way to take the words as a name, without spaces, and a unit. The first has no unit."""
    text, word_starts = "".join(words), set(accumulate(map(len, words)))
    yield text, ""
    for start in range(len(text) - 1, max(0, len(text) - _LONGEST_SPELLING), -1):
        if start in word_starts or text[start:] not in ("s", "h"):  # "durations" is not in seconds
            yield from ((text[:start], name) for name, it in UNITS.items() if re.fullmatch(it.spelling, text[start:]))
    for name, spelling in _LEADING.items():
        starts = (start for start in word_starts if re.fullmatch(spelling, text[:start]))
        yield from ((text[start:], name) for start in starts)


def stated_unit(words: Sequence[str], units: Sequence[str]) -> str:
    """Which of `units` whole words state, or ""."""
    text = " ".join(words)
    endings = ["".join(words[start:]) for start in range(max(0, len(words) - 4), len(words))]
    for name in units:
        if UNITS[name].anywhere and re.search(rf"\b({UNITS[name].anywhere})\b", text):
            return name
    return next((name for it in endings for name in units if re.fullmatch(UNITS[name].spelling, it)), "")
