"""Which of OpenStreetMap's things belong in each of our layers. Keys and values are those of its Map Features."""

from typing import NamedTuple

Tags = dict[str, str]


class Theme(NamedTuple):
    """One layer. It takes what has one of `values` under one of their keys, or any value where none is listed.

    Whatever else has the first of those keys is counted as left aside, if `counts_others`.
    """

    name: str
    kind: str
    values: dict[str, set[str]]
    counts_others: bool = True


_MAIN_ROADS = {"motorway", "trunk", "primary", "secondary", "tertiary"}
_OTHER_ROADS = {"unclassified", "residential", "living_street", "service", "road", "busway", "bus_guideway"}
ROADS = Theme("roads", "road", {"highway": _MAIN_ROADS | {f"{it}_link" for it in _MAIN_ROADS} | _OTHER_ROADS})
RAILWAYS = Theme(
    "railways", "rail", {"railway": {"rail", "light_rail", "narrow_gauge", "preserved", "subway", "tram", "monorail"}}
)
BUILDINGS = Theme("buildings", "building", {"building": set()})
_NOISE = {"noise_barrier"}
WALLS = Theme("walls", "barrier", {"barrier": {"wall", "city_wall"} | _NOISE, "wall": _NOISE, "fence_type": _NOISE})
WOODS = Theme("woods", "vegetation", {"natural": {"wood"}, "landuse": {"forest"}}, counts_others=False)
CROSSINGS = Theme("level crossings", "horn", {"railway": {"level_crossing"}}, counts_others=False)

THEMES = ROADS, RAILWAYS, BUILDINGS, WALLS, WOODS, CROSSINGS
THEMES_OF = {"node": (CROSSINGS,), "way": THEMES[:-1], "relation": (BUILDINGS, WOODS)}
_GONE_OR_TO_COME = "proposed", "abandoned", "demolished", "razed"
_SHIELDS_NOTHING = {"no", "roof", "carport", "ruins", "collapsed", "construction", *_GONE_OR_TO_COME}


def has_place_in(theme: Theme, tags: Tags) -> bool:
    """Whether it belongs in the layer, or is to be counted as left aside from it."""
    return _matches(theme, tags) or (theme.counts_others and next(iter(theme.values)) in tags)


def why_left_aside(theme: Theme, tags: Tags) -> str | None:
    """The tag that keeps it out of a layer in which it has a place, or None if it belongs there."""
    key = next(iter(theme.values))
    if not _matches(theme, tags) or (theme is BUILDINGS and tags[key] in _SHIELDS_NOTHING):
        return f"{key}={tags[key][:40]}"
    if theme is BUILDINGS and tags.get("location") == "underground":
        return "location=underground"
    # A disused building or wall still stands, and so does an abandoned one.
    flags = ("area", "disused", *_GONE_OR_TO_COME) if theme in (ROADS, RAILWAYS) else ("proposed", "demolished")
    return next((f"{flag}=yes" for flag in flags if tags.get(flag) == "yes"), None)


def _matches(theme: Theme, tags: Tags) -> bool:
    return any(key in tags and (not values or tags[key] in values) for key, values in theme.values.items())
