"""What the headings of a table of measurements mean. Only whole headings match: a near miss could be another thing."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from calc_engine.common.fields import KPH_PER_MPH, METRES_PER_FOOT

COUNTS = ("autos", "medium_trucks", "trucks")
LEVELS = ("l10", "leq", "ldn", "measured_db")
_AUTO, _TRUCK = "(autos?|cars?|automobiles?|passengercars?|lightvehicles?)", "(heavy)?trucks?"
_NAMES = {
    "location": "(measuring|measurement)?(location|site|place|position|point|station)(name|id|no|number)?",
    "descriptor": "descriptor|metric",
    "measured_db": "measured|(measured)?(sound|noise)?level",
    "l10": "(measured)?la?[fs]?10(measured)?",
    "leq": "(measured)?la?eq(1?h|t)?(measured)?",
    "ldn": "(measured)?(ldn|dnl)(measured)?",
    "near_lane_ft": "dn|dist(ance)?|(dist(ance)?(to|from)?)?near(est)?lane(dist(ance)?)?",
    "lanes": "(number|no)?lanes",
    "ground": "ground(type|cover)?",
    "autos": f"(number|no)?{_AUTO}(count|counted|volume)?",
    "trucks": f"(number|no)?({_TRUCK}|heavyvehicles)(count|counted|volume)?",
    "medium_trucks": "(number|no)?med(ium)?trucks?(count|counted|volume)?",
    "minutes": "(count|counted|counting)?(minutes|mins?|duration|period)(counted)?|lengthcount|countlength",
    "auto_speed_mph": f"(average|avg|mean)?({_AUTO}?speed|speed{_AUTO})",
    "truck_speed_mph": f"(average|avg|mean)?({_TRUCK}speed|speed{_TRUCK})",
    "night_pct": "night(time)?(share|traffic)?",
    "observer_height_ft": "(observer|mic|microphone|meter)height|height",
}
# How a unit is written at the end of a heading, what one of it is worth, and the fields that can have it.
_LENGTHS, _SPEEDS = ("near_lane_ft", "observer_height_ft"), ("auto_speed_mph", "truck_speed_mph")
_UNITS: tuple[tuple[str, str, float, tuple[str, ...]], ...] = (
    ("", "", 1, tuple(_NAMES)),
    ("ft", "ft|feet", 1, _LENGTHS),
    ("m", "m|meters|metres", 1 / METRES_PER_FOOT, _LENGTHS),
    ("mph", "mph", 1, _SPEEDS),
    ("km/h", "km ?h|kph|km hr", 1 / KPH_PER_MPH, _SPEEDS),
    ("dB", "db ?a?", 1, LEVELS),
    ("%", "pct|percent", 1, ("night_pct",)),
    ("min", "mins?|minutes", 1, ("minutes",)),
    ("s", "s|secs?|seconds", 1 / 60, ("minutes",)),
    ("h", "h|hrs?|hours", 60, ("minutes",)),
    ("vehicles", "veh|vehicles", 1, COUNTS),
    ("hour", "vph|((veh|vehicles) )?((per|an) )?(hour|hr|h)", 1, COUNTS),
    ("day", "vpd|((veh|vehicles) )?((per|a) )?day", 1, COUNTS),
)


class Meaning(NamedTuple):
    field: str
    unit: str  # as the heading states it
    factor: float


@lru_cache(maxsize=4096)
def meaning(heading: str) -> Meaning | None:
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", heading[:200]).lower().replace("%", " pct "))
    words = [word for word in words if word not in ("of", "the", "in")]
    for split in range(len(words), max(0, len(words) - 4), -1):
        name, rest = "".join(words[:split]), " ".join(words[split:])
        for unit, spelling, factor, fields in _UNITS:
            for field in fields if re.fullmatch(spelling, rest) else ():
                if re.fullmatch(_NAMES[field], name):
                    return Meaning(field, unit, factor)
    return None
