"""A layer that has the same road once for each year in which it was counted."""

from collections.abc import Set

import numpy as np
import shapely

from calc_engine.map.geometry import Array
from noiseapp.exchange.counts import excess_text
from noiseapp.exchange.fixes import LATEST_YEAR
from noiseapp.exchange.gis.notes import ImportLog
from noiseapp.exchange.gis.repeats.alongside import find_alongside
from noiseapp.exchange.gis.repeats.duplicates import MOSTLY, SAME_LINE_FT, shape_keys
from noiseapp.exchange.gis.road_facts import RoadFacts

_MOST_GROWTH = 2  # beyond this a line beside a later one is more likely its ramp


def earlier_years(
    geometries: Array, flat: Array, places: Array, traffic: Array, facts: RoadFacts, fixes: Set[str], log: ImportLog
) -> Array:
    """A mask of the lines to leave out, since the same road is there with a later count.

    The very same line goes unasked. One that only lies along a later one goes once the user agrees.
    """
    years = np.where(traffic > 0, facts.years, 0)
    if len(np.unique(years[years > 0])) < 2:
        return np.zeros(len(places), dtype=bool)
    roads: dict[object, int] = {}
    keys = zip(shape_keys(geometries), facts.names, facts.routes, facts.directions, strict=True)
    road = np.array([roads.setdefault(key, len(roads)) for key in keys])
    latest = np.zeros(len(roads), dtype=int)
    np.maximum.at(latest, road, years)
    is_earlier: Array = (facts.years > 0) & (years < latest[road])
    if is_earlier.any():
        log.skipped.add("The same line has a count of a later year.", places[is_earlier])
        is_repeated = np.isin(road, road[is_earlier])
        excess = excess_text(traffic[is_repeated].sum(), traffic[is_repeated & ~is_earlier].sum())
        first, last = facts.years[is_repeated & (facts.years > 0)].min(), years[is_repeated].max()
        log.warnings.add_for_layer(
            f"The layer has the same lines for several years, from {first} to {last}. Only the latest count of each is "
            f"used, since adding them would put levels {excess} too high."
        )

    def may_pair(one: Array, other: Array) -> Array:
        is_alike = (traffic[one] <= _MOST_GROWTH * traffic[other]) & (traffic[other] <= _MOST_GROWTH * traffic[one])
        is_alike &= ~facts.are_named_apart(one, other) & (facts.directions[one] == facts.directions[other])
        return np.asarray(is_alike & (years[one] > 0) & (years[one] < years[other]) & ~is_earlier[one])

    pairs = find_alongside(flat, None, SAME_LINE_FT, may_pair)
    is_redrawn = pairs.covered_ft(pairs.line >= 0, len(flat)) >= MOSTLY * shapely.length(flat)
    if LATEST_YEAR in fixes:
        log.skipped.add("A line along it has a count of a later year.", places[is_redrawn])
        return np.asarray(is_earlier | is_redrawn)
    text = "A line along it has a count of a later year. Both are counted, which adds about 3 dB there."
    log.warnings.add(text, places[is_redrawn], fixes=(LATEST_YEAR,))
    return is_earlier
