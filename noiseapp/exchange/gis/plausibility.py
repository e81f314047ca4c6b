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
from noiseapp.exchange.gis.cells import MissingValue, read_cell
from noiseapp.exchange.gis.choices import ValueSource
from noiseapp.exchange.gis.layer import Layer, input_error
from noiseapp.exchange.gis.notes import Notes
from noiseapp.exchange.gis.reprojection import median_corner
from noiseapp.exchange.gis.suggestions import metric_hint_column, states_our_unit, suggest_fields
from noiseapp.exchange.gis.target import targets

POSSIBLE_FOOTPRINT_SQ_FT = (4, 30_000_000)  # of the middle building; the largest on earth covers about 10 million
USUAL_FOOTPRINT_SQ_FT = (200, 200_000)
MIN_USUAL_FT = {("building", "height_ft"): 10, ("barrier", "height_ft"): 5, ("road", "width_ft"): 10}
MAX_USUAL_MPH = 80
_POSSIBLE_NO_DATA_CODES = (9999, 99_999, 999_999)
_SAMPLE_SIZE = 1000
_EQUIVALENT_KEYS = {"lanes": "width_ft", "medium_truck_pct": "medium_trucks", "heavy_truck_pct": "heavy_trucks"}


def check_footprints(buildings: Array, warnings: Notes) -> None:
    """Warns if the typical building is of an unusual size. Raises InputError if that size is impossible."""
    sample = buildings[:: len(buildings) // _SAMPLE_SIZE + 1]
    area = float(np.median(shapely.area(Frame(*median_corner(sample)).flatten(sample))))
    text = f"The typical building covers {area:,.0f} sq ft, so the coordinate system may have the wrong unit."
    if not POSSIBLE_FOOTPRINT_SQ_FT[0] <= area <= POSSIBLE_FOOTPRINT_SQ_FT[1]:
        raise input_error("crs", text)
    if not USUAL_FOOTPRINT_SQ_FT[0] <= area <= USUAL_FOOTPRINT_SQ_FT[1]:
        warnings.add_for_layer(text)


def warn_of_columns(
    layer: Layer, kind: str, value_sources: list[ValueSource], places: Sequence[int], warnings: Notes
) -> None:
    for source in value_sources:
        if source.column is not None and source.target.bounds:
            numbers = _readable_numbers(
                layer.columns[source.column], source, places[:: len(places) // _SAMPLE_SIZE + 1]
            )
            if numbers and (warning := _unit_warning(layer, kind, source, numbers)):
                warnings.add_for_layer(f"{source.target.title}, from {quoted(source.column)}: {warning}")
    for source in value_sources:
        for key in (layer.columns.keys() & source.target.keys) - {source.column}:
            if source.column in source.target.keys:
                warnings.add_for_layer(f"The layer has both {source.column} and {key}. Only {source.column} is used.")
    used = {source.target.key: source.column for source in value_sources if source.column is not None}
    covered_keys = (
        used.keys() | {key for pair in _EQUIVALENT_KEYS.items() if used.keys() & pair for key in pair} | {"name"}
    )
    likely = suggest_fields(layer, kind)
    for target in targets(kind):
        for key in likely.keys() & target.keys:
            if target.key not in covered_keys and likely[key] not in used.values():
                warnings.add_for_layer(f"The column {quoted(likely[key])} is not used, and looks like {key}.")


def warn_of_values(rows: dict[int, dict[str, Any]], warnings: Notes) -> None:
    max_pct = PLAUSIBLE_HEAVY_TRUCK_PCT[1]
    for place, row in rows.items():
        if row.get("adt") == 0 or ("trains" in row and not any(it["day"] + it["night"] for it in row["trains"])):
            warnings.add("The traffic is 0, so it adds no noise. Check that 0 does not mean “not counted”.", [place])
        if row.get("adt") in _POSSIBLE_NO_DATA_CODES:
            warnings.add(f"A traffic of {row['adt']:,.0f} was used as it is, but may be a code for no data.", [place])
        if row.get("mix_pct", {}).get("heavy_truck", 0) > max_pct:
            warnings.add(f"Heavy trucks are over {max_pct}% of the traffic, which is rare.", [place])
        if row.get("height_ft") == 0:
            warnings.add("The height is 0, which puts the listener's ear on the ground.", [place])


def warn_of_tunnels(layer: Layer, places: Sequence[int], warnings: Notes) -> None:
    text = "This may be a tunnel, which is mapped as if in the open unless it is left out."
    for name, column in layer.columns.items():
        if words(name) == "tunnel":
            warnings.add(
                text, (place for place in places if str(column[place]).lower() in ("yes", "y", "true", "t", "1"))
            )
        elif words(name).endswith("name"):
            warnings.add(
                text, (place for place in places if re.search(r"\b(tunnel|tunl?)\b", str(column[place]), re.I))
            )


def _readable_numbers(column: list[Any], source: ValueSource, places: Sequence[int]) -> list[float]:
    numbers = []
    for place in places:
        try:
            numbers.append(float(read_cell(column[place], source.target, source.key)))
        except (MissingValue, ValueError):
            continue
    return numbers


def _unit_warning(layer: Layer, kind: str, source: ValueSource, numbers: list[float]) -> str | None:
    target, typical = source.target, median(numbers)
    if target.unit == "%" and target.key != "grade_pct" and 0 < max(numbers) < 1:
        return "every value is under 1%. If they are fractions, multiply them by 100."
    if not target.other_units:
        return None
    if source.key != target.key:
        is_ours = states_our_unit(source.column or "")
        return f"it was read as {target.other_units[source.key]}, but its name says {target.unit}." if is_ours else None
    [(other_key, other_unit)] = target.other_units.items()
    advice = f"If the column is in {other_unit}, take it as {other_key}."
    if hint_column := metric_hint_column(layer, source.column or "", target):
        return f"it was read as {target.unit}, but the name {quoted(hint_column)} suggests metric units. {advice}"
    if typical > MAX_USUAL_MPH if target.unit == "mph" else typical < MIN_USUAL_FT.get((kind, target.key), -np.inf):
        return f"the typical value is {amount_text(typical, target.unit)}, which is unusual. {advice}"
    return None
