"""Which of our columns a heading names, or seems meant to."""

import difflib
import re
from collections.abc import Set
from functools import cache
from typing import NamedTuple

from noiseapp.exchange.headings import read_heading
from noiseapp.exchange.headings.units import CONVERTIBLE, SHARE, splits, words_of
from noiseapp.exchange.sheets.columns import RAILWAYS, TYPES, Column, columns

_BY_QUANTITY = {
    "site": "site",
    "parcel": "site",
    "road_name": "name",
    "source_type": "type",
    "ground": "ground",
    "speed": "speed_mph",
    "speed_limit": "speed_mph",
    "train_speed": "speed_mph",
    "truck_speed": "heavy_truck_speed_mph",
    "distance": "distance_ft",
    "centerline_distance": "distance_ft",
    "near_lane_distance": "near_lane_ft",
    "observer_height": "observer_height_ft",
    "wall_height": "barrier.height_ft",
    "population_density": "population_per_sq_mi",
    "day_trains": "trains.day",
    "night_trains": "trains.night",
}
# A count is taken only where its heading says that it is a day's or a share: a bare "Truck" may be a flag.
_DAILY = {"traffic": "adt", "trucks": "heavy_trucks", "trains": "trains_per_day"}
_DAILY |= {it: it for it in ("autos", "medium_trucks", "heavy_trucks")}
_SHARES = dict.fromkeys(["trucks", "heavy_trucks"], "heavy_truck_pct")
_SHARES |= {"medium_trucks": "medium_truck_pct", "night": "night_pct"}
_UNIT_IN_KEY = re.compile(r"_(sq_ft|ft|mph|deg|pct)$")
_NEVER_BARE = ("elevation_ft",)  # a bare elevation is more often above the sea
_MIN_SIMILARITY = 0.8
_ORDINARY_WORDS = {"tract", "original", "side", "size"}  # words in their own right, however near to ours


class Match(NamedTuple):
    """`is_own` is for our own name in any case or punctuation. `assumes_unit` is for a heading that states none."""

    column: Column
    is_own: bool
    assumes_unit: bool = False


def _squashed(text: str) -> str:
    return "".join(words_of(text))


@cache
def _own_names() -> dict[str, list[Column]]:
    """Without the unit that a key ends in, so that "Distance (feet)" and "distance_m" are both found."""
    found: dict[str, list[Column]] = {}
    for key, column in columns().items():
        if not column.other_unit:
            name = _UNIT_IN_KEY.sub("", key)
            is_in_first_group = column.path[1:2] == (0,) and len(column.path) > 2
            for spelling in [name, name.replace(".", ".1.", 1)] if is_in_first_group else [name]:
                found.setdefault(_squashed(spelling), []).append(column)
    return found


def _by_own_name(heading: str) -> Match | None:
    for name, unit in splits(words_of(heading)):
        for column in _own_names().get(name, []):
            has_unit_in_key = bool(_UNIT_IN_KEY.search(column.key))
            if unit in CONVERTIBLE.get(column.unit, ()):
                return Match(column.in_unit(unit), has_unit_in_key)
            if not unit and not has_unit_in_key:
                return Match(column, True)
            if not unit and column.unit != "%" and column.key not in _NEVER_BARE:
                return Match(column, False, column.unit != "°")
    return None


def _by_quantity(text: str) -> Match | None:
    heading = read_heading(text)
    keys = _SHARES if heading.unit in SHARE else _DAILY if heading.unit == "day" else _BY_QUANTITY
    if not heading.is_exact or heading.quantity not in keys:
        return None
    column = columns()[keys[heading.quantity]]
    if heading.unit in CONVERTIBLE.get(column.unit, ()):
        return Match(column.in_unit(heading.unit), False)
    return None if heading.unit not in ("", "day") else Match(column, False, column.unit in ("ft", "mph"))


def match(heading: str, types: Set[str] = frozenset(TYPES)) -> Match | None:
    """`types` are those of the table's sources. In a table of railways alone, a speed is that of the trains."""
    if not (found := _by_own_name(heading) or _by_quantity(heading)):
        return None
    if read_heading(heading).quantity == "train_speed" and not (found.is_own or types & RAILWAYS):
        return None
    of_trains = columns().get(f"trains.{found.column.key}")
    if of_trains and of_trains.is_for(types) and not found.column.is_for(types):
        return found._replace(column=of_trains, is_own=False)
    return found


def is_heading(text: str) -> bool:
    return match(text) is not None


@cache
def _spellings() -> dict[str, Column]:
    usual = {"aadt": columns()["adt"], "truckpct": columns()["heavy_truck_pct"]}
    return {_squashed(key): it for key, it in columns().items() if it.group < 2} | usual


def meant(heading: str) -> Column | None:
    """The column that a heading with no match looks like a misspelling of. A word that we know is not one."""
    text, known = _squashed(heading), _spellings()
    group = re.match(r"\s*(\w+)[.\[]", heading.casefold())
    siblings = [name for name, it in known.items() if group and len(it.path) > 1 and it.path[0] == group[1]]
    if not text or text in _ORDINARY_WORDS or (read_heading(heading).is_exact and not siblings):
        return None
    near = difflib.get_close_matches(text, siblings or list(known), n=1, cutoff=0 if siblings else _MIN_SIMILARITY)
    near = near or [name for name in known if sorted(name) == sorted(text) and name[0] == text[0]]
    return known[near[0]] if near else None
