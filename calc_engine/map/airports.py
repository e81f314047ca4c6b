"""Aircraft noise from published contours, interpolated by distance."""

import threading
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from calc_engine.map.contours import Contour, outermost_contours
from calc_engine.map.features import AirportContour
from calc_engine.map.geometry import Array

INSIDE_DB = 0.1  # land inside a 65 dB contour must count as above 65, in its band and in its verdict
ON_THE_LINE_FT = 5  # over which that sets in, so that the line itself has its own level
SCREENING_SLOPE_DB = 31.03  # for each tenfold distance to the side of a runway, as in airport.py
MIN_LEVEL_DB = -50  # the slope outside the contours never ends, and energies must not underflow


class Airport:
    """An outermost contour with all that is inside it: an airfield, or an island under one of its flight tracks."""

    def __init__(self, name: str, lowest: Contour, was_open: bool = False) -> None:
        self.name, self.lowest, self.was_open = name, lowest, was_open
        self.half_width_ft = 2 * lowest.area.area / lowest.area.length
        self._lock = threading.Lock()  # a prepared geometry builds its index on first use
        shapely.prepare([it.area for it in lowest.with_all_inside()])

    def zones(self, x: Array, y: Array) -> Iterator[tuple[Contour | None, Array]]:
        """Each contour with the places of the points whose innermost it is. Those outside the lowest have None."""
        pending: list[tuple[Contour | None, Array]] = [(None, np.arange(len(x)))]
        while pending:
            contour, places = pending.pop()
            for inner in contour.inner if contour else [self.lowest]:
                (west, south, east, north), xs, ys = inner.area.bounds, x[places], y[places]
                is_inside = (west <= xs) & (xs <= east) & (south <= ys) & (ys <= north)
                with self._lock:
                    is_inside[is_inside] = shapely.intersects_xy(inner.area, xs[is_inside], ys[is_inside])
                pending += [(inner, places[is_inside])] if is_inside.any() else []
                places = places[~is_inside]
            if len(places):
                yield contour, places

    def levels(self, x: Array, y: Array) -> Array:
        levels = np.empty(len(x))
        for contour, places in self.zones(x, y):
            here = x[places].astype(float), y[places].astype(float)
            levels[places] = _inside(contour, *here) if contour else self._outside(*here)
        return levels

    def _outside(self, x: Array, y: Array) -> Array:
        """The louder of the rule for a single contour, and the slope between the lowest two."""
        beyond_ft = self.lowest.edges.distance_ft(x, y)
        fall_db = SCREENING_SLOPE_DB * np.log10(1 + beyond_ft / self.half_width_ft)
        for ldn, edges in self.lowest.inner_edges.items():
            gap_ft = np.maximum(edges.distance_ft(x, y) - beyond_ft, 1)
            fall_db = np.minimum(fall_db, (ldn - self.lowest.ldn) * beyond_ft / gap_ft)
        return np.asarray(np.maximum(self.lowest.ldn - fall_db, MIN_LEVEL_DB))


def _inside(contour: Contour, x: Array, y: Array) -> Array:
    """Each level counts by its nearness, which between two of them is a straight line by distance."""
    within_ft = np.maximum(contour.edges.distance_ft(x, y), 1e-9)
    nearness = {ldn: 1 / np.maximum(it.distance_ft(x, y), 1e-9) for ldn, it in contour.inner_edges.items()}
    rise_db = sum((ldn - contour.ldn) * it for ldn, it in nearness.items()) / (1 / within_ft + sum(nearness.values()))
    least_db = min([INSIDE_DB, *(ldn - contour.ldn for ldn in nearness)]) * np.minimum(within_ft / ON_THE_LINE_FT, 1)
    return np.asarray(contour.ldn + np.maximum(rise_db, least_db))


def find_airports(contours: Sequence[AirportContour], polygons: Array) -> list[Airport]:
    """Each is named after its lowest contour that has a name."""
    if not contours:
        return []
    levels, tree, airports = np.array([it.ldn for it in contours]), shapely.STRtree(polygons), []
    for lowest in outermost_contours(polygons, levels):
        ours = sorted((contours[n] for n in sorted(tree.query(lowest.area, "intersects"))), key=lambda it: it.ldn)
        name = next((it.name for it in ours if it.name), "Aircraft")
        airports.append(Airport(name, lowest, any(it.was_open for it in ours)))
    return airports


def _loudest_and_rest(airports: Sequence[Airport], x: Array, y: Array) -> tuple[Array, Array, Array]:
    """The energy of the loudest airport, that of the others, and the share of theirs that counts.

    Far from all contours, airports add as energies. But a published contour already holds all the aircraft of its
    study, so the others fade out towards any lowest contour, and inside one they add nothing.
    """
    loudest, total, share = np.zeros(len(x)), np.zeros(len(x)), np.ones(len(x))
    for airport in airports:
        energies = 10 ** (airport.levels(x, y) / 10)
        loudest, total = np.maximum(loudest, energies), total + energies
        share *= np.maximum(1 - energies / 10 ** (airport.lowest.ldn / 10), 0)
    return loudest, total - loudest, share


def aircraft_energies(airports: Sequence[Airport], x: Array, y: Array) -> Array:
    loudest, rest, share = _loudest_and_rest(airports, x, y)
    return np.asarray(loudest + share * rest)


def aircraft_heard_at(airports: Sequence[Airport], x: float, y: float) -> list[tuple[str, float]]:
    """The name and the energy of each airport's part in the level at one point."""
    xs, ys = np.array([x]), np.array([y])
    share = _loudest_and_rest(airports, xs, ys)[2][0]
    heard = sorted(((10 ** (it.levels(xs, ys)[0] / 10), it.name) for it in airports), reverse=True)
    return [(name, energy * (share if rank else 1)) for rank, (energy, name) in enumerate(heard)]
