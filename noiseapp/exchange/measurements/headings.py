"""Which field of a measurement a heading names. Only whole headings count: a near miss could be another thing."""

from typing import NamedTuple

from noiseapp.exchange.headings import read_heading
from noiseapp.exchange.headings.units import SHARE, UNITS

COUNTS = ("autos", "medium_trucks", "trucks")
LEVELS = ("l10", "leq", "ldn", "measured_db")
_QUANTITIES = {
    "location": "location site",
    "measured_db": "level",
    "near_lane_ft": "near_lane_distance distance",
    "trucks": "trucks heavy_trucks",
    "minutes": "duration",
    "auto_speed_mph": "auto_speed speed",
    "truck_speed_mph": "truck_speed",
    "night_pct": "night",
    "observer_height_ft": "observer_height height",
} | {it: it for it in ("descriptor", "l10", "leq", "ldn", "lanes", "ground", "autos", "medium_trucks")}
_FIELDS = {quantity: field for field, quantities in _QUANTITIES.items() for quantity in quantities.split()}
_UNITS = dict.fromkeys(COUNTS, ("", "vehicles", "hour", "day")) | {"night_pct": ("", *SHARE)}


class Meaning(NamedTuple):
    field: str
    unit: str  # as the heading states it
    factor: float


def meaning(text: str) -> Meaning | None:
    heading = read_heading(text)
    field = _FIELDS.get(heading.quantity or "")
    if not (field and heading.is_exact and heading.unit in _UNITS.get(field, [heading.unit])):
        return None
    return Meaning(field, heading.unit, UNITS[heading.unit].factor if heading.unit else 1)
