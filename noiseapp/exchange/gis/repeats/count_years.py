"""A layer that has the same road once for each year in which it was counted."""

from collections.abc import Set

import numpy as np

from calc_engine.map.geometry import Array
from noiseapp.exchange.counts import are_alike, excess_text
from noiseapp.exchange.fixes import LATEST_YEAR
from noiseapp.exchange.gis.notes import ImportLog
from noiseapp.exchange.gis.repeats.alongside import SAME_LINE_FT, find_alongside, lies_wholly_along
from noiseapp.exchange.gis.repeats.duplicates import shape_keys
from noiseapp.exchange.gis.road_facts import RoadFacts

_ADDED = "Both are counted, which adds about 3 dB there."


def earlier_years(
    geometries: Array, flat: Array, places: Array, traffic: Array, facts: RoadFacts, fixes: Set[str], log: ImportLog
) -> Array:
    """A mask of the lines to leave out, since the same road is there with a later count.

    The very same line with a like count goes unasked, and so does one whose `traffic` is 0 for want of a count. One
    that only lies along a later one goes once the user agrees.
    """
    years = np.where(traffic > 0, facts.years, 0)
    if len(np.unique(facts.years[facts.years > 0])) < 2:
        return np.zeros(len(places), dtype=bool)
    roads: dict[object, int] = {}
    keys = zip(shape_keys(geometries), facts.names, facts.routes, facts.directions, strict=True)
    road = np.array([roads.setdefault(key, len(roads)) for key in keys])
    latest = np.zeros(len(roads), dtype=int)
    np.maximum.at(latest, road, years)
    latest_traffic = np.zeros(len(roads))
    np.maximum.at(latest_traffic, road, traffic * (years == latest[road]))
    is_like = (traffic == 0) | are_alike(traffic, latest_traffic[road]) | (LATEST_YEAR in fixes)
    is_superseded = (facts.years > 0) & (years < latest[road])
    is_earlier: Array = is_superseded & is_like
    if is_earlier.any():
        log.skipped.add("The same line is there with its latest count.", places[is_earlier])
        is_repeated = np.isin(road, road[is_earlier])
        excess = excess_text(traffic[is_repeated].sum(), traffic[is_repeated & ~is_earlier].sum())
        first, last = facts.years[is_repeated & (facts.years > 0)].min(), facts.years[is_repeated].max()
        log.warnings.add_for_layer(
            f"The layer has the same lines for several years, from {first} to {last}. Only the latest count of each is "
            f"used, since adding them would put levels {excess} too high."
        )

    def may_pair(one: Array, other: Array) -> Array:
        is_alike = are_alike(traffic[one], traffic[other])
        is_alike &= ~facts.are_named_apart(one, other) & (facts.directions[one] == facts.directions[other])
        return np.asarray(is_alike & (years[one] > 0) & (years[one] < years[other]) & ~is_earlier[one])

    is_redrawn = find_alongside(flat, None, SAME_LINE_FT, may_pair).is_mostly_covered(flat)
    is_whole = lies_wholly_along(flat, flat, is_redrawn, SAME_LINE_FT, may_pair)
    log.warnings.add(
        f"Part of it has a line along it with a count of a later year. {_ADDED}", places[is_redrawn & ~is_whole]
    )
    if LATEST_YEAR in fixes:
        log.skipped.add("A line along it has a count of a later year.", places[is_whole])
        return np.asarray(is_earlier | is_whole)
    log.warnings.add(f"A line along it has a count of a later year. {_ADDED}", places[is_whole], fixes=(LATEST_YEAR,))
    text = "The same line has a far different count of a later year. Both are counted: check that it is the same road."
    log.warnings.add(text, places[is_superseded & ~is_like], fixes=(LATEST_YEAR,))
    return is_earlier
