"""What is possible but unlikely: the signs of a wrong unit, a wrong column or a road that cannot be heard."""

import re
from collections.abc import Sequence
from statistics import median
from typing import Any

import numpy as np
import shapely

from calc_engine.common.errors import quoted
from calc_engine.common.text import amount_text
from calc_engine.map.geometry import Array, Frame
from calc_engine.sources.road.traffic import PLAUSIBLE_HEAVY_TRUCK_PCT
from noiseapp.exchange.cells import words
from noiseapp.exchange.gis.cells import Missing, read_cell
from noiseapp.exchange.gis.choices import Supply
from noiseapp.exchange.gis.layer import Layer, refuse
from noiseapp.exchange.gis.notes import Notes
from noiseapp.exchange.gis.placing import middle
from noiseapp.exchange.gis.suggestions import metric_sign, states_our_unit, suggest_fields
from noiseapp.exchange.gis.target import targets

POSSIBLE_FOOTPRINT_SQ_FT = (4, 30_000_000)  # of the middle building; the largest on earth covers about 10 million
USUAL_FOOTPRINT_SQ_FT = (200, 200_000)
LEAST_USUAL_FT = {("building", "height_ft"): 10, ("barrier", "height_ft"): 5, ("road", "width_ft"): 10}
FASTEST_USUAL_MPH = 80
_NINES = (9999, 99_999, 999_999)
_SAMPLE = 1000
_NEEDLESS_BESIDE = {"lanes": "width_ft", "medium_truck_pct": "medium_trucks", "heavy_truck_pct": "heavy_trucks"}


def check_footprints(buildings: Array, warnings: Notes) -> None:
    """Raises InputError."""
    sample = buildings[:: len(buildings) // _SAMPLE + 1]
    area = float(np.median(shapely.area(Frame(*middle(sample)).flatten(sample))))
    text = f"The typical building covers {area:,.0f} sq ft, so the coordinate system may have the wrong unit."
    if not POSSIBLE_FOOTPRINT_SQ_FT[0] <= area <= POSSIBLE_FOOTPRINT_SQ_FT[1]:
        raise refuse("crs", text)
    if not USUAL_FOOTPRINT_SQ_FT[0] <= area <= USUAL_FOOTPRINT_SQ_FT[1]:
        warnings.say(text)


def warn_of_columns(layer: Layer, kind: str, supplies: list[Supply], places: Sequence[int], warnings: Notes) -> None:
    for supply in supplies:
        if supply.column is not None and supply.target.bounds:
            numbers = _numbers(layer.columns[supply.column], supply, places[:: len(places) // _SAMPLE + 1])
            if numbers and (doubt := _doubt(layer, kind, supply, numbers)):
                warnings.say(f"{supply.target.title}, from {quoted(supply.column)}: {doubt}")
    for supply in supplies:
        for key in (layer.columns.keys() & supply.target.keys) - {supply.column}:
            if supply.column in supply.target.keys:
                warnings.say(f"The layer has both {supply.column} and {key}. Only {supply.column} is used.")
    used = {supply.target.key: supply.column for supply in supplies if supply.column is not None}
    said = used.keys() | {key for pair in _NEEDLESS_BESIDE.items() if used.keys() & pair for key in pair} | {"name"}
    likely = suggest_fields(layer, kind)
    for target in targets(kind):
        for key in likely.keys() & target.keys:
            if target.key not in said and likely[key] not in used.values():
                warnings.say(f"The column {quoted(likely[key])} is not used, and looks like {key}.")


def warn_of_values(rows: dict[int, dict[str, Any]], warnings: Notes) -> None:
    most_pct = PLAUSIBLE_HEAVY_TRUCK_PCT[1]
    for place, row in rows.items():
        if row.get("adt") == 0 or ("trains" in row and not any(it["day"] + it["night"] for it in row["trains"])):
            warnings.add("The traffic is 0, so it adds no noise. Check that 0 does not mean “not counted”.", [place])
        if row.get("adt") in _NINES:
            warnings.add(f"A traffic of {row['adt']:,.0f} was used as it is, but may be a code for no data.", [place])
        if row.get("mix_pct", {}).get("heavy_truck", 0) > most_pct:
            warnings.add(f"Heavy trucks are over {most_pct}% of the traffic, which is rare.", [place])
        if row.get("height_ft") == 0:
            warnings.add("The height is 0, which puts the listener's ear on the ground.", [place])


def warn_of_tunnels(layer: Layer, places: Sequence[int], warnings: Notes) -> None:
    text = "This may be a tunnel, which is mapped as if in the open unless it is left out."
    for name, column in layer.columns.items():
        if words(name) == "tunnel":
            warnings.add(text, (at for at in places if str(column[at]).lower() in ("yes", "y", "true", "t", "1")))
        elif words(name).endswith("name"):
            warnings.add(text, (at for at in places if re.search(r"\b(tunnel|tunl?)\b", str(column[at]), re.I)))


def _numbers(column: list[Any], supply: Supply, places: Sequence[int]) -> list[float]:
    numbers = []
    for place in places:
        try:
            numbers.append(float(read_cell(column[place], supply.target, supply.key)))
        except (Missing, ValueError):
            continue
    return numbers


def _doubt(layer: Layer, kind: str, supply: Supply, numbers: list[float]) -> str | None:
    target, typical = supply.target, median(numbers)
    if target.unit == "%" and target.key != "grade_pct" and 0 < max(numbers) < 1:
        return "every value is under 1%. If they are fractions, multiply them by 100."
    if not target.other_units:
        return None
    if supply.key != target.key:
        is_ours = states_our_unit(supply.column or "")
        return f"it was read as {target.other_units[supply.key]}, but its name says {target.unit}." if is_ours else None
    [(other_key, other_unit)] = target.other_units.items()
    advice = f"If the column is in {other_unit}, take it as {other_key}."
    if sign := metric_sign(layer, supply.column or "", target):
        return f"it was read as {target.unit}, but the name {quoted(sign)} suggests metric units. {advice}"
    if (
        typical > FASTEST_USUAL_MPH
        if target.unit == "mph"
        else typical < LEAST_USUAL_FT.get((kind, target.key), -np.inf)
    ):
        return f"the typical value is {amount_text(typical, target.unit)}, which is unusual. {advice}"
    return None
