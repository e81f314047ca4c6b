"""Numbers as people type them: "45,000", "6%", " 180 ft". What could mean two things is refused, not guessed."""

import re
import unicodedata

from calc_engine.common.fields import KPH_PER_MPH, METRES_PER_FOOT

_LENGTHS = (
    dict.fromkeys(["ft", "feet", "foot", "'", "’", "′"], 1.0)
    | dict.fromkeys(["m", "meter", "meters", "metre", "metres"], 1 / METRES_PER_FOOT)
    | dict.fromkeys(["yd", "yard", "yards"], 3.0)
    | dict.fromkeys(["mi", "mile", "miles"], 5280.0)
    | {"km": 1000 / METRES_PER_FOOT}
)
_COUNTS = ["vehicles", "veh", "vpd", "vph", "adt", "aadt", "vehicles/day", "vehicles a day", "vehicles per day", "/day"]
# For each unit of the site document: how it may be written, and what one of those is worth.
SPELLINGS: dict[str, dict[str, float]] = {
    "ft": _LENGTHS,
    "sq ft": dict.fromkeys(["sq ft", "sq. ft", "sf", "square feet"], 1.0)
    | dict.fromkeys(["sq m", "sq. m", "square meters", "square metres"], METRES_PER_FOOT**-2),
    "mph": dict.fromkeys(["mph", "m.p.h", "mi/h"], 1.0) | dict.fromkeys(["km/h", "kph", "kmh"], 1 / KPH_PER_MPH),
    "%": dict.fromkeys(["%", "pct", "percent"], 1.0),
    "°": dict.fromkeys(["°", "o", "deg", "degree", "degrees"], 1.0),  # º, which phones offer for °, normalises to o
    "dB": dict.fromkeys(["db", "dba", "db(a)"], 1.0),
    "vehicles": dict.fromkeys(_COUNTS, 1.0) | {"k": 1000.0},
    "people/sq mi": dict.fromkeys(["people", "people/sq mi", "/sq mi", "per sq mi"], 1.0) | {"k": 1000.0},
}
COUNTED_IN_THOUSANDS = ("vehicles", "people/sq mi")
_SPLIT = re.compile(r"([+-]?) ?([0-9.,][0-9., ]*)(.*)", re.DOTALL)
_FEET_AND_INCHES = re.compile(
    r"([0-9]{1,5}) ?(?:['’′]|ft\.?)[ -]?((?:1[01]|[0-9])(?:\.[0-9]+)?) ?(?:[\"”″]|''|in\.?)", re.I
)
_NUMBER = re.compile(r"([0-9]+|[1-9][0-9]{0,2}((,[0-9]{3})+|( [0-9]{3})+))(\.[0-9]*)?|\.[0-9]+")


def parse_number(text: str, unit: str, bare_factor: float = 1) -> float:
    """The value in `unit`. A number typed without a unit is multiplied by `bare_factor`. Raises ValueError."""
    if re.search("[¼-¾⅐-⅞²³¹]", text):  # these would normalise to plain digits: 1½ to 11⁄2
        raise ValueError("Write fractions with a decimal point, like 1.5.")
    if unit == "ft" and (both := _FEET_AND_INCHES.fullmatch(text.strip())):
        return round(int(both[1]) + float(both[2]) / 12, 8)
    parts = _SPLIT.fullmatch(unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").strip())
    if not parts:
        raise ValueError("Enter a number, in digits.")
    sign, digits, suffix = parts[1], parts[2].strip(), parts[3].strip().lower().removesuffix(".")
    if not _NUMBER.fullmatch(digits):
        if "," in digits:
            raise ValueError("Use a point for decimals and commas only between thousands, like 1,250.5.")
        raise ValueError("Enter one number, in digits.")
    if unit in COUNTED_IN_THOUSANDS and suffix != "k" and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", digits):
        raise ValueError(
            f"{digits} could mean {digits.replace('.', ',')} or about {digits[:-4]}. Type it without the point."
        )
    factor = SPELLINGS.get(unit, {}).get(suffix) if suffix else bare_factor
    if factor is None:
        raise ValueError(f"Enter one number. “{suffix[:20]}” is not a unit for this question.")
    # Rounding takes off the dust of a conversion, so that 3.048 m is exactly 10 ft.
    return round(float(sign + re.sub("[, ]", "", digits)) * factor, 8) + 0.0
