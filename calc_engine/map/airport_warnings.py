"""Where a level from airport contours is less than a reading between two published lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from calc_engine.common.text import list_text, number_text
from calc_engine.map.airports import Airport
from calc_engine.map.contours import Contour
from calc_engine.map.edges import Edges
from calc_engine.map.geometry import Array

MASKED_DB = 20  # a source this far below the total adds under 0.05 dB
OUTSIDE = (
    "Outside its lowest contour ({levels}), the level is only a rough estimate, carried on from the contours. Ask the "
    "airport for lower ones."
)
HOLE = "Holes in its lowest contour ({levels}) are taken as quieter. If they are louder, add the contours inside them."
TOP = "Inside a contour of {levels} that has no louder one within it, the level is taken as just above that contour."
HIGHEST, PEAK = f"{TOP} It may be far higher.", f"{TOP} It may be as high as the next contour."
SHARED = (
    "Its {levels} contour crosses or runs along a lower one, as where contours are cut off at a boundary. Levels near "
    "there are not to be trusted, and beyond a cut they may be far higher."
)
WAS_OPEN = (
    "Its contours were open lines, which were closed on import. Levels near the cut are not to be trusted, and beyond "
    "it they may be far higher."
)


def map_warnings(airports: Sequence[Airport]) -> list[str]:
    """For a whole map. Airports of one name share each warning."""
    found: dict[tuple[str, str], set[float]] = defaultdict(set)
    for airport in airports:
        lowest = airport.lowest
        doubts = [(OUTSIDE, lowest), *([(HOLE, lowest)] if shapely.get_num_interior_rings(lowest.area) else [])]
        doubts += [(_top_words(it, lowest), it) for it in lowest.with_all_inside() if not it.inner]
        doubts += [(WAS_OPEN, lowest)] if airport.was_open else [(SHARED, it) for it, _ in _shared_edges(lowest)]
        for words, contour in doubts:
            found[airport.name, words].add(contour.ldn)
    return [_warning(name, words, levels) for (name, words), levels in found.items()]


def point_warnings(airports: Sequence[Airport], x: Array, y: Array, totals: Array) -> dict[str, list[int]]:
    """Each warning about the loudest airport at these points, with the places of those that it concerns.

    `totals` are their levels from all sources. There is none about aircraft that other sources drown.
    """
    loudest, levels = np.full(len(x), -1), np.full(len(x), -np.inf)
    for number, airport in enumerate(airports):
        own = airport.levels(x, y)
        loudest[own > levels], levels = number, np.maximum(own, levels)
    found: dict[str, set[int]] = defaultdict(set)
    for number, airport in enumerate(airports):
        if len(ours := np.flatnonzero((loudest == number) & (levels > totals - MASKED_DB))):
            for words, contour, places in _doubts(airport, x[ours], y[ours]):
                found[_warning(airport.name, words, [contour.ldn])].update(ours[places].tolist())
    return {warning: sorted(places) for warning, places in found.items() if places}


def _doubts(airport: Airport, x: Array, y: Array) -> Iterator[tuple[str, Contour, Array]]:
    lowest = airport.lowest
    for contour, places in airport.zones(x, y):
        if contour is None:
            outline = shapely.polygons(shapely.get_exterior_ring(lowest.area))
            yield OUTSIDE, lowest, places
            yield HOLE, lowest, places[shapely.contains_xy(outline, x[places], y[places])]
        elif not contour.inner:
            yield _top_words(contour, lowest), contour, places
    if airport.was_open:
        yield WAS_OPEN, lowest, np.arange(len(x))
    else:
        for contour, edges in _shared_edges(lowest):
            yield SHARED, contour, np.flatnonzero(edges.distance_ft(x, y) < airport.half_width_ft)


def _top_words(top: Contour, lowest: Contour) -> str:
    """A top is bounded only if a louder contour is drawn elsewhere in the same airfield."""
    return PEAK if any(it.ldn > top.ldn for it in lowest.with_all_inside()) else HIGHEST


def _shared_edges(lowest: Contour) -> list[tuple[Contour, Edges]]:
    return [shared for it in lowest.with_all_inside() for shared in it.shared_edges]


def _warning(name: str, words: str, levels: Iterable[float]) -> str:
    return f"{name}: " + words.format(levels=list_text([number_text(it) for it in sorted(levels)], "or") + " dB")
