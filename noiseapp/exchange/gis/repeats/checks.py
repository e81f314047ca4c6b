"""The checks for what a layer counts twice, in the order in which one's fix settles the next."""

from collections.abc import Set
from typing import Any

import numpy as np

from calc_engine.map.geometry import Array, Frame
from noiseapp.exchange.cells import is_blank_or_zero
from noiseapp.exchange.gis.choices import ValueSource
from noiseapp.exchange.gis.layer import Layer
from noiseapp.exchange.gis.notes import ImportLog
from noiseapp.exchange.gis.properties import PropertyReader
from noiseapp.exchange.gis.repeats.carriageways import check_carriageways
from noiseapp.exchange.gis.repeats.count_years import earlier_years
from noiseapp.exchange.gis.repeats.duplicates import check_duplicates
from noiseapp.exchange.gis.reprojection import median_corner
from noiseapp.exchange.gis.road_facts import RoadFacts
from noiseapp.exchange.headings import read_heading

Rows = dict[int, dict[str, Any]]


def without_uncounted_twins(layer: Layer, sources: list[ValueSource], chosen: Array, log: ImportLog) -> Array:
    """HPMS may draw a divided highway's second carriageway with no count. Filling that gap would count it twice."""
    cells = next((layer.columns[it.column] for it in sources if it.target.key == "adt" and it.column), None)
    if cells is None or not len(chosen):
        return chosen
    is_uncounted = np.array([is_blank_or_zero(cells[place]) for place in chosen])
    is_twin = is_uncounted & RoadFacts(layer, chosen.tolist()).is_other_direction
    log.skipped.add("HPMS has the traffic of this carriageway on the line of the other direction.", chosen[is_twin])
    return np.asarray(chosen[~is_twin])


def check_double_counts(
    layer: Layer, reader: PropertyReader, geometries: Array, places: Array, rows: Rows, fixes: Set[str]
) -> Array:
    """A mask of the features to keep. It changes the traffic in `rows` where the user has agreed to that."""
    kind, log = reader.kind, reader.log
    if kind not in ("road", "rail"):
        sizes = [(rows[place].get("height_ft"), rows[place].get("ldn")) for place in places]
        return ~check_duplicates(geometries, places, kind, fixes, log, sizes)
    columns = {it.target.key: it.column for it in reader.value_sources}
    flat = Frame(*median_corner(geometries)).flatten(geometries)
    traffic = np.array([_traffic(rows[place]) for place in places])
    counted = np.where(np.isin(places, list(reader.filled_traffic)), 0, traffic)
    facts = RoadFacts(layer, places.tolist(), columns.get("name"))
    is_kept = ~earlier_years(geometries, flat, places, counted, facts, fixes, log)
    traits = list(zip(traffic[is_kept], facts.directions[is_kept], strict=True))
    is_kept[is_kept] = ~check_duplicates(geometries[is_kept], places[is_kept], kind, fixes, log, traits)
    if kind == "road" and not read_heading(columns.get("adt") or "").is_one_direction:
        kept = places[is_kept]
        facts = facts if is_kept.all() else RoadFacts(layer, kept.tolist(), columns.get("name"))
        check_carriageways(flat[is_kept], kept, [rows[place] for place in kept], facts, fixes, log)
    return is_kept


def _traffic(row: dict[str, Any]) -> float:
    return float(row["adt"] if "adt" in row else sum(it["day"] + it["night"] for it in row["trains"]))
