"""Contour lines that were cut off at a boundary, closed so that each still surrounds the louder ones.

The lines of one level that face each other, or face the same louder area, are parts of one ring. A cut runs straight
from the end of one to the start of the next, and swings out only where it would pass through louder land. Lengths are
in feet.
"""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from calc_engine.map.geometry import Array
from noiseapp.exchange.gis.contours.loud_side import (
    ContourLine,
    Sighting,
    meets_loud_side,
    stations,
    with_loud_side_left,
)

TOUCH_FT = 2
LEAST_MARGIN_FT = 50
THIN = 0.02  # of the square on its cut: a line that encloses less is all but straight
MOST_ASTRAY = 0.02  # of a line's length, which allows for kinks where its pieces were joined


def close_lines(lines: Sequence[ContourLine]) -> Iterator[tuple[float, list[LineString], BaseGeometry | None]]:
    """A level, open lines of it, and the area that they bound, which is None if no closing of them makes sense.

    The closed lines among `lines` serve as neighbours.
    """
    lines, in_sight = with_loud_side_left(lines)
    areas: list[BaseGeometry] = []
    for ldn in sorted({it.ldn for it in lines}, reverse=True):
        # A ring of this level that lies on a line's loud side is a hole, which its cut must go round too.
        areas += [_area(it.line.coords) for it in lines if it.ldn == ldn and it.line.is_closed]
        louder = shapely.get_parts(shapely.union_all(areas))
        ours = {place: seen for place, seen in in_sight.items() if lines[place].ldn == ldn}
        quieter = [it.line for it in lines if it.ldn < ldn and not it.line.is_closed]
        for places, within in _groups(lines, ours, louder):
            gaps_ft = [it.distance_ft for place in places for it in ours[place] if lines[it.other].ldn > ldn]
            margin_ft = max(LEAST_MARGIN_FT, float(np.median(gaps_ft or [0])))
            ordered = _in_order([lines[place].line for place in places], quieter)
            area = _closed(ordered, within, margin_ft)
            if unseen := [it for it in louder if it not in within and (it & area).area > it.area / 10]:
                area = _closed(ordered, within := [*within, *unseen], margin_ft)
            if not _is_bounded_by(area, ordered) or any((area & it).length > it.length / 10 for it in quieter):
                yield ldn, ordered, None
            else:
                areas.append(shapely.union_all([area, *within]))
                yield ldn, ordered, areas[-1]


def _groups(
    lines: Sequence[ContourLine], in_sight: dict[int, list[Sighting]], louder: Array
) -> Iterator[tuple[list[int], list[BaseGeometry]]]:
    """The places of the lines that make one ring, and the louder areas that it must surround."""
    tree = shapely.STRtree(louder)
    groups = DisjointSet([*(("line", it) for it in in_sight), *(("area", it) for it in range(len(louder)))])
    for place, sightings in in_sight.items():
        for seen in sightings:
            if seen.other in in_sight and meets_loud_side(seen, lines[seen.other].line):
                groups.merge(("line", place), ("line", seen.other))
            elif lines[seen.other].ldn >= lines[place].ldn:
                for area in tree.query(seen.point, "dwithin", distance=TOUCH_FT).tolist():
                    groups.merge(("line", place), ("area", area))
    for group in map(sorted, groups.subsets()):
        if places := [place for kind, place in group if kind == "line"]:
            yield places, [louder[place] for kind, place in group if kind == "area"]


def _in_order(lines: list[LineString], quieter: list[LineString]) -> list[LineString]:
    """As they follow each other round one ring. The shortest cuts that cross no line are made first."""
    tree = shapely.STRtree([*lines, *quieter])

    def cost(pair: tuple[int, ...]) -> tuple[int, float]:
        end, start = np.array(lines[pair[0]].coords[-1]), np.array(lines[pair[1]].coords[0])
        cut = LineString([end + 0.01 * (start - end), start - 0.01 * (start - end)])
        return len(tree.query(cut, "intersects")), cut.length

    chains, following = DisjointSet(range(len(lines))), dict[int, int]()
    for one, other in sorted(product(range(len(lines)), repeat=2), key=cost):
        if one not in following and other not in following.values() and chains.merge(one, other):
            following[one] = other
    order = list(set(range(len(lines))) - set(following.values()))
    while order[-1] in following:
        order.append(following[order[-1]])
    return [lines[place] for place in order]


def _closed(lines: list[LineString], louder: list[BaseGeometry], margin_ft: float) -> BaseGeometry:
    cuts = [LineString([one.coords[-1], lines[(n + 1) % len(lines)].coords[0]]) for n, one in enumerate(lines)]
    passed: list[list[BaseGeometry]] = [[] for _ in cuts]  # what each cut must go round

    def enclosed() -> BaseGeometry:
        paths = [_swung_out(cut, things, margin_ft) for cut, things in zip(cuts, passed, strict=True)]
        return _area(np.vstack([it for line, path in zip(lines, paths, strict=True) for it in (line.coords, path)]))

    area = enclosed()
    is_thin = len(lines) == 1 and area.area < THIN * cuts[0].length ** 2
    if is_thin or not _is_bounded_by(area, lines):
        for cut, things in zip(cuts, passed, strict=True):
            things += [it for it in lines if len(lines) == 1 or cut.crosses(it)]
        area = enclosed()
        if len(lines) == 1 and not louder and (is_thin or not _curves_left(lines[0])):
            # Only one flank is drawn, and the land behind it is louder for some way.
            passed[0].append(cuts[0].offset_curve(-cuts[0].length / 2))
            area = enclosed()
    for piece in shapely.get_parts(shapely.union_all(louder) - area):
        if piece.area and not any(piece.intersects(it) for it in lines):  # else the published lines themselves cross
            passed[int(np.argmin([piece.distance(cut) for cut in cuts]))].append(piece)
    return enclosed()


def _curves_left(line: LineString) -> bool:
    """Whether it mostly lies to the right of the straight way between its ends."""
    x, y = (shapely.get_coordinates(line) - line.coords[0]).T
    return bool((x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2 > THIN * (x[-1] ** 2 + y[-1] ** 2))


def _swung_out(cut: LineString, things: list[BaseGeometry], margin_ft: float) -> Array:
    """The shortest way between the cut's ends that leaves these things on its left, and a margin beyond them."""
    ends, points = shapely.get_coordinates(cut), shapely.get_coordinates(things)
    right = -stations(cut, np.array([0.5]))[1][0]
    out_ft = (points - ends[0]) @ right
    if not (is_out := out_ft > TOUCH_FT).any():
        return ends
    reach_ft, along = np.minimum(out_ft[is_out], margin_ft)[:, None], right[::-1] * (-1, 1)
    beyond = np.vstack([points[is_out] + reach_ft * way for way in (right, along / 2, -along / 2)])
    hull = shapely.get_coordinates(shapely.orient_polygons(shapely.MultiPoint([*ends, *beyond]).convex_hull))[:-1]
    return np.roll(hull, -np.hypot(*(hull - ends[0]).T).argmin(), axis=0)


def _area(ring: object) -> BaseGeometry:
    points = np.asarray(ring)
    return shapely.make_valid(shapely.Polygon([*points, points[0]]), method="structure", keep_collapsed=False)


def _is_bounded_by(area: BaseGeometry, lines: list[LineString]) -> bool:
    """Whether it lies along the loud side of each line, and not along the quiet side."""
    for line in lines:
        points, left = stations(line, (np.arange(200) + 0.5) / 200)
        loud, quiet = (shapely.contains_xy(area, points + side * left / 10) for side in (1, -1))
        if np.mean(~loud | quiet) > MOST_ASTRAY:
            return False
    return True
