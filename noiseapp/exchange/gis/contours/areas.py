"""Airport contours that are published as lines, made into areas. A contour may be in pieces, in any features."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from calc_engine.common.text import amount_text, list_text
from calc_engine.map.contours import has_area
from calc_engine.map.features import ASSUMED_OUTLINE
from calc_engine.map.geometry import Frame, cleaned
from calc_engine.map.scene import some
from noiseapp.exchange.fixes import CLOSE_LINES
from noiseapp.exchange.gis.contours.closing import TOUCH_FT, close_lines
from noiseapp.exchange.gis.contours.joining import SMALL_GAP_FT, join_label_gaps, join_small_gaps
from noiseapp.exchange.gis.contours.loud_side import ContourLine
from noiseapp.exchange.gis.notes import ImportLog
from noiseapp.exchange.gis.repair import enclosed_polygons

Piece = tuple[int, BaseGeometry]  # with its feature's place
MOST_OPEN_LINES = 100
DECIMALS = 10  # of a degree, which drops what the way to feet and back adds
BY_HAND = "Close it in a GIS, or ask the airport for its contours as polygons."
CLOSED = (
    "An open contour line was closed across the gap between its ends, which is a guess. Levels near the cut are not to "
    "be trusted, and beyond it they may be far higher than the map shows."
)
HOLE = "A ring that lies inside another of the same level was taken as a quieter hole in it."


def contour_areas(pieces: list[Piece], rows: dict[int, dict[str, Any]], may_close: bool, log: ImportLog) -> list[Piece]:
    """The pieces that have a row, as areas. One that is made of several features takes the place of the first.

    The row of a contour that had to be closed says so.
    """
    pieces = [it for it in pieces if it[0] in rows]
    areas = [it for it in pieces if shapely.get_dimensions(it[1]) == 2]
    if len(areas) == len(pieces):
        return areas
    frame = Frame.around(tuple(shapely.total_bounds([geometry for _, geometry in pieces])))
    drawn: dict[float, list[Piece]] = defaultdict(list)
    for place, geometry in pieces:
        if shapely.get_dimensions(geometry) == 1:
            drawn[rows[place]["ldn"]] += [(place, it) for it in shapely.get_parts(frame.flatten(geometry))]
    levels = {ldn: _Level(ldn, lines, log) for ldn, lines in drawn.items()}
    unclosed = [levels[ldn] for ldn in sorted(levels) if levels[ldn].open_lines]
    open_places = [place for it in unclosed for place in it.places_on(it.open_lines)]
    if sum(len(it.open_lines) for it in unclosed) > MOST_OPEN_LINES:
        log.bad.add(f"The line is not closed, and nor are {MOST_OPEN_LINES} others or more. {BY_HAND}", open_places)
    elif unclosed and not may_close:
        which = list_text([it.name for it in unclosed]) + (" contours are" if len(unclosed) > 1 else " contour is")
        why = f"The {which} not closed, as happens where lines are cut off at a boundary."
        log.bad.add(why, open_places, fixes=(CLOSE_LINES,))
    elif unclosed:
        rims = [(rows[place]["ldn"], shapely.get_parts(frame.flatten(it).boundary)) for place, it in areas]
        _close(levels, [ContourLine(ldn, ring) for ldn, rings in rims for ring in rings])
    for level in levels.values():
        for place, (polygons, was_open) in level.polygons().items():
            in_degrees = shapely.transform(frame.restore(shapely.union_all(polygons)), lambda it: it.round(DECIMALS))
            areas.append((place, cleaned(in_degrees, "polygon")[0]))
            rows[place] |= {"assumed": [ASSUMED_OUTLINE]} if was_open else {}
    return sorted(areas, key=lambda it: it[0])


class _Level:
    """The lines of one level, in feet."""

    def __init__(self, ldn: float, pieces: list[Piece], log: ImportLog) -> None:
        self.name, self.log = amount_text(ldn, "dB"), log
        self.places, lines = np.array([place for place, _ in pieces]), np.array([line for _, line in pieces])
        self.middles = shapely.STRtree(shapely.line_interpolate_point(lines, 0.5, normalized=True))
        joined = join_small_gaps(list(lines))
        self.rings = [it for it in joined if it.is_closed]
        self.open_lines = [it for it in joined if not it.is_closed and it.length > SMALL_GAP_FT]
        self.closed_by_us: list[BaseGeometry] = []
        self.were_open: set[int] = set()

    def places_on(self, lines: Sequence[BaseGeometry]) -> list[int]:
        """Of the features that these lines were made from."""
        found = self.middles.query(np.array(lines, object), "dwithin", distance=TOUCH_FT)[1]
        return sorted(set(self.places[found].tolist()))

    def refuse(self, places: set[int]) -> None:
        why = f"The {self.name} contour is not closed, and no cut was found that fits the other lines. {BY_HAND}"
        self.log.bad.add(why, places)
        self.were_open -= places

    def polygons(self) -> dict[int, tuple[list[BaseGeometry], bool]]:
        """By the place of their first feature, with whether any had to be closed."""
        rings = [*self.rings, *shapely.get_rings(shapely.get_parts(shapely.union_all(self.closed_by_us)))]
        found: dict[int, tuple[list[BaseGeometry], bool]] = {}
        used: set[int] = set()
        polygons = np.array(enclosed_polygons(rings), object)
        for polygon in polygons[has_area(polygons)]:
            if not (places := self.places_on([polygon.boundary])):
                continue
            outline = self.places_on([polygon.exterior]) or places
            before, was_open = found.get(outline[0], ([], False))
            found[outline[0]] = [*before, polygon], was_open or not self.were_open.isdisjoint(places)
            used.update(places)
            self.log.warnings.add(HOLE, set(places) - set(outline))
            if len(places) > 1:
                numbers = some([str(place + 1) for place in places], 5)
                self.log.repaired.add(f"Features {numbers} were joined into one {self.name} contour.", outline[:1])
            elif self.were_open.isdisjoint(places):
                self.log.repaired.add("A closed line became a polygon.", places)
        self.refuse(self.were_open - used)
        self.log.warnings.add(CLOSED, self.were_open)
        used.update(self.places_on(self.open_lines))
        self.log.skipped.add("The line encloses no area of its own.", set(self.places.tolist()) - used)
        return found


def _close(levels: dict[float, _Level], neighbours: list[ContourLine]) -> None:
    for ldn, level in levels.items():
        joined: list[LineString] = join_label_gaps(level.open_lines)
        level.rings += [it for it in joined if it.is_closed]
        level.were_open = set(level.places_on(level.open_lines))
        neighbours += [ContourLine(ldn, it) for it in (*level.rings, *(it for it in joined if not it.is_closed))]
    for ldn, lines, area in close_lines(neighbours):
        if area is None:
            levels[ldn].refuse(set(levels[ldn].places_on(lines)))
        else:
            levels[ldn].closed_by_us.append(area)
