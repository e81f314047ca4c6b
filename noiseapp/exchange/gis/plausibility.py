"""What is possible but unlikely: the signs of a wrong coordinate system, a wrong value or a hidden road."""

import re
from collections.abc import Sequence, Set
from typing import Any

import numpy as np
import shapely

from calc_engine.map.geometry import Array, Frame
from calc_engine.sources.road.traffic import PLAUSIBLE_HEAVY_TRUCK_PCT
from noiseapp.exchange.gis.layer import Layer, input_error
from noiseapp.exchange.gis.notes import Notes
from noiseapp.exchange.gis.reprojection import median_corner
from noiseapp.exchange.gis.road_facts import RoadFacts
from noiseapp.exchange.headings.conventions import BRIDGE, TUNNEL, UNBUILT
from noiseapp.exchange.headings.units import words_of

POSSIBLE_FOOTPRINT_SQ_FT = (4, 30_000_000)  # of the middle building; the largest on earth covers about 10 million
USUAL_FOOTPRINT_SQ_FT = (200, 200_000)
_POSSIBLE_NO_DATA_CODES = (9999, 99_999, 999_999)
_SAMPLE_SIZE = 1000
_YES = ("yes", "y", "true", "t", "1")


def check_footprints(buildings: Array, warnings: Notes) -> None:
    """Warns if the typical building is of an unusual size. Raises InputError if that size is impossible."""
    sample = buildings[:: len(buildings) // _SAMPLE_SIZE + 1]
    area = float(np.median(shapely.area(Frame(*median_corner(sample)).flatten(sample))))
    text = f"The typical building covers {area:,.0f} sq ft, so the coordinate system may have the wrong unit."
    if not POSSIBLE_FOOTPRINT_SQ_FT[0] <= area <= POSSIBLE_FOOTPRINT_SQ_FT[1]:
        raise input_error("crs", text)
    if not USUAL_FOOTPRINT_SQ_FT[0] <= area <= USUAL_FOOTPRINT_SQ_FT[1]:
        warnings.add_for_layer(text)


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


def warn_of_structures(
    layer: Layer, kind: str, places: Sequence[int], filled_traffic: Set[int], warnings: Notes
) -> None:
    """What a line's other columns say that the map does not know: tunnels, bridges, ramps and unbuilt roads."""
    facts, at = RoadFacts(layer, places), np.array(places)
    is_tunnel, is_bridge = facts.structure_types == TUNNEL, facts.structure_types == BRIDGE
    for name, column in layer.columns.items():
        words, cells = words_of(name), (str(column[place]) for place in places)
        if words == ["tunnel"]:
            is_tunnel |= np.array([cell.lower() in _YES for cell in cells])
        elif words == ["bridge"]:
            is_bridge |= np.array([cell.lower() in (*_YES, "viaduct") for cell in cells])
        elif words and words[-1].endswith("name"):
            is_tunnel |= np.array([bool(re.search(r"\b(tunnel|tunl?)\b", cell, re.I)) for cell in cells])
    warnings.add("This may be a tunnel, which is mapped as if in the open unless it is left out.", at[is_tunnel])
    if kind == "road":
        if not layer.columns.keys() & {"elevation_ft", "elevation_m"}:
            warnings.add("This is a bridge, which is mapped at ground level unless it has an elevation.", at[is_bridge])
        warnings.add("HPMS has this road as planned and not built.", at[facts.facility_types == UNBUILT])
        text = "This is a ramp, and has the traffic that was given for every road. A ramp usually carries far less."
        warnings.add(text, (place for place in at[facts.is_ramp] if place in filled_traffic))
