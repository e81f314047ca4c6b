"""An airport's contours as they are published, sorted into a tree of what lies inside what.

A file may hold each contour whole or as the band up to the next, and its parts in one feature or in many.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.map.edges import Edges
from calc_engine.map.geometry import Array

DETAIL_FT = 0.5
SEAM_FT = 10  # areas that are nearer each other than this were meant to meet
LEAST_SHARED_FT = 100  # contours that touch for less than this do no harm
QUIET_RIM_SHARE = 0.75  # a sliver between two bands has half of its rim on each


@dataclass
class Contour:
    """One connected piece of the land that is at least this loud, and the louder pieces that are next inside it."""

    ldn: float
    area: BaseGeometry
    inner: list["Contour"] = field(default_factory=list)

    @cached_property
    def edges(self) -> Edges:
        return Edges(self.area)

    @cached_property
    def inner_edges(self) -> dict[float, Edges]:
        """By level. There are several only where a file lacks a contour around one of its parts."""
        levels = sorted({it.ldn for it in self.inner})
        return {ldn: Edges(*(it.area for it in self.inner if it.ldn == ldn)) for ldn in levels}

    @cached_property
    def shared_edges(self) -> list[tuple["Contour", Edges]]:
        """The inner contours that run along this one, and where they do."""
        rim = shapely.buffer(self.area.boundary, 3 * DETAIL_FT, quad_segs=1) if self.inner else None
        shared = [(it, shapely.get_parts(shapely.intersection(it.area.boundary, rim))) for it in self.inner]
        return [
            (contour, Edges(*parts[shapely.length(parts) > 0]))
            for contour, parts in shared
            if shapely.length(parts).sum() > LEAST_SHARED_FT
        ]

    def with_all_inside(self) -> Iterator["Contour"]:
        yield self
        for contour in self.inner:
            yield from contour.with_all_inside()


def outermost_contours(polygons: Array, levels: Array) -> list[Contour]:
    """Those that no quieter one surrounds, each with all that is inside it."""
    polygons, owners = shapely.get_parts(shapely.make_valid(polygons, method="structure"), return_index=True)
    if not (kept := has_area(polygons)).any():
        return []
    polygons, levels = _with_gaps_filled(polygons[kept], levels[owners[kept]])
    outermost: list[Contour] = []
    for ldn in np.unique(levels)[::-1]:
        # A band takes in the louder ones, and so does a contour that a louder one crosses.
        parts = _joined(polygons[levels >= ldn])
        own = np.unique(_holders(parts, polygons[levels == ldn]))
        found = {place: Contour(float(ldn), parts[place].simplify(DETAIL_FT)) for place in own.tolist()}
        louder, outermost = outermost, list(found.values())
        for contour, place in zip(louder, _holders(parts, np.array([it.area for it in louder], object)), strict=True):
            (found[place].inner if place in found else outermost).append(contour)
    return outermost


def has_area(polygons: Array) -> Array:
    """Not so small or thin that rounding could collapse it."""
    return np.asarray(shapely.area(polygons) > np.maximum(1, shapely.length(polygons) / 100))


def _joined(areas: Array) -> Array:
    """The connected pieces of their union, without seams."""
    whole = shapely.union_all(areas)
    grown = shapely.buffer(whole, SEAM_FT / 2, join_style="mitre")
    pieces = shapely.get_parts(shapely.union(whole, shapely.buffer(grown, -SEAM_FT / 2, join_style="mitre")))
    pieces = pieces[shapely.area(pieces) > 0]
    # Rounding can leave a hairline, which would count as a quiet hole.
    return np.array([shapely.Polygon(it.exterior, [ring for ring in it.interiors if _is_wide(ring)]) for it in pieces])


def _is_wide(ring: shapely.LinearRing) -> bool:
    return bool(shapely.Polygon(ring).area > DETAIL_FT * ring.length)


def _holders(parts: Array, areas: Array) -> Array:
    """For each area, the place of the part that it lies in."""
    return np.asarray(shapely.STRtree(parts).nearest(shapely.point_on_surface(areas)))


def _with_gaps_filled(polygons: Array, levels: Array) -> tuple[Array, Array]:
    """Land within the contours that none of them covers is quiet only if the lowest is what surrounds it.

    Any other is a sliver between bands, or a band that the file lacks. It takes the lowest level that borders it.
    """
    regions = _joined(polygons)
    region_of, tree, fills = _holders(regions, polygons), shapely.STRtree(regions), []
    for place in np.flatnonzero(shapely.get_num_interior_rings(regions)):
        lowest = levels[region_of == place].min()
        for hole in map(shapely.Polygon, regions[place].interiors):
            islands = regions[tree.query(hole, "contains")]
            gap = shapely.difference(hole, shapely.union_all(shapely.polygons(shapely.get_exterior_ring(islands))))
            rims = [_rim_shares(ring, polygons, levels) for ring in shapely.get_rings(shapely.get_parts(gap))]
            if any(rim.get(lowest, 0) < QUIET_RIM_SHARE for rim in rims):
                bordering = [ldn for rim in rims for ldn, share in rim.items() if share >= max(rim.values()) / 4]
                fills.append((gap, min(bordering, default=lowest)))
    return np.array([*polygons, *(gap for gap, _ in fills)]), np.array([*levels, *(ldn for _, ldn in fills)])


def _rim_shares(ring: shapely.LinearRing, polygons: Array, levels: Array) -> dict[float, float]:
    """How much of the ring each level borders."""
    points = shapely.line_interpolate_point(ring, np.arange(40) / 40, normalized=True)
    polygon, point = shapely.STRtree(points).query(polygons, "dwithin", distance=SEAM_FT / 2)
    return {ldn: len(set(point[levels[polygon] == ldn])) / len(points) for ldn in set(levels[polygon])}
