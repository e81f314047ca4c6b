"""Which of our columns a heading names, or seems meant to."""

import difflib
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from noiseapp.exchange.cells import words
from noiseapp.exchange.sheets.columns import Column, columns

_SYNONYMS = [
    (re.compile(pattern), word)
    for pattern, word in {
        r"%|\bper ?cent(age)?\b": " pct ",
        r"°|\bdegrees?\b": " deg ",
        r"\b(feet|foot)\b": "ft",
        r"\bmet(er|re)s?\b": "m",
        r"\bkm ?/? ?hr?\b|\bkmph\b": "kph",
        r"\bdba\b|\bdb\(a\)": "db",
        r"\b0(?=[0-9]\b)": "",
    }.items()
]
_USUAL_HEADINGS = {
    "site": "site name, site id, site no, site number, parcel, parcel id, parcel no, parcel number, apn, receiver",
    "name": "source, source name, road, road name, roadway, street, street name",
    "type": "source type",
    "ground": "ground type, ground cover",
    "adt": "aadt, average daily traffic, annual average daily traffic, daily traffic, traffic volume, vehicles per day,"
    "vpd, adt vpd, aadt vpd, adt veh/day, aadt veh/day, adt vehicles/day, aadt vehicles/day",
    "speed_mph": "speed limit, posted speed, posted speed limit, average speed",
    "distance_ft": "dist, distance to centerline, distance to road, centerline distance",
    "night_pct": "% night, nighttime %, % nighttime, night traffic %, % at night, night share",
    "heavy_truck_pct": "heavy trucks %, % heavy trucks, % heavy truck, heavy %, % heavy, ht %,"
    "truck %, trucks %, % trucks, % truck",
    "population_per_sq_mi": "population density",
    "observer_height_ft": "receiver height",
    "barrier.height_ft": "wall height",
}
_UNIT = re.compile(r"_(sq_ft|sq_m|ft|m|mph|kph|deg|pct)$")
_OTHER_UNITS = re.compile(r"(km|mi|miles?|yds?|yards?|in|cm|ms|knots|fraction|ratio)$")
_MIN_SIMILARITY = 0.8
_ORDINARY_WORDS = {"description", "tract", "original", "side", "size"}  # words in their own right, however near to ours


class Match(NamedTuple):
    """`is_own` is for our own name in any case or punctuation. `assumes_unit` is for a heading that states none."""

    column: Column
    is_own: bool
    assumes_unit: bool = False


def normalize_heading(heading: str) -> str:
    """Both "Distance (feet)" and "distance_ft" are "distanceft"."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold().replace("_", " ")
    for pattern, word in _SYNONYMS:
        text = pattern.sub(word, text)
    return re.sub(r"[\W_]", "", text)


@cache
def _matches() -> dict[str, Match]:
    found: dict[str, Match] = {}
    own = {}
    for key, column in columns().items():
        own[normalize_heading(key)] = Match(column, True)
        if column.path[1:2] == (0,) and len(column.path) > 2:
            own[normalize_heading(key.replace(".", ".1.", 1))] = Match(column, True)
        names = [name for name in _USUAL_HEADINGS.get(column.target, "").split(",") if name]
        if (unit := _UNIT.search(key)) and column.unit != "%":
            found |= {normalize_heading(f"{name} {unit[1]}"): Match(column, False) for name in names}
            if not column.metric_unit and key != "elevation_ft":  # a bare elevation is more often above the sea
                bare = [*names, key[: unit.start()]]
                found |= {normalize_heading(name): Match(column, False, column.unit != "°") for name in bare}
        else:
            names += [f"{key} {column.unit}"] if column.unit in ("dB", "%") else []
            found |= {normalize_heading(name): Match(column, False) for name in names}
    return found | own


def match(heading: str) -> Match | None:
    return _matches().get(normalize_heading(heading))


def is_heading(text: str) -> bool:
    return match(text) is not None


@cache
def _spelling_candidates() -> dict[str, Column]:
    return {name: it.column for name, it in _matches().items() if it.is_own and it.column.group < 2} | {
        "aadt": columns()["adt"]
    }


def meant(heading: str) -> Column | None:
    """The column that a heading with no match looks like a misspelling of."""
    text, known = normalize_heading(heading), _spelling_candidates()
    if not text or text in _ORDINARY_WORDS:
        return None
    if (bare := _matches().get(_OTHER_UNITS.sub("", text))) and bare.assumes_unit:
        return bare.column
    group = re.match(r"\s*(\w+)[.\[]", heading.casefold())
    siblings = [name for name, it in known.items() if group and len(it.path) > 1 and it.path[0] == group[1]]
    near = difflib.get_close_matches(text, siblings or list(known), n=1, cutoff=0 if siblings else _MIN_SIMILARITY)
    near = near or [name for name in known if sorted(name) == sorted(text) and name[0] == text[0]]
    if not near:  # a usual heading with a slip in it, such as "Truk %"
        known = {name: it.column for name, it in _matches().items() if it.column.bounds and not it.column.group}
        near = difflib.get_close_matches(text, list(known), n=1, cutoff=0.9)
    return known[near[0]] if near else None


def looks_metric(heading: str) -> bool:
    return bool(re.search(r"\b(m|km|met(er|re)s?|kph|kmh|km h)$", words(heading)))
