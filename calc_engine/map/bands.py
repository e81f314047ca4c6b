"""A grid of levels as 5-dB bands: their polygons, and what lies in each."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import contourpy
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.map.geometry import Array
from calc_engine.map.grid import Grid
from calc_engine.map.indoors import covered

LIMITS_DB = (55, 60, 65, 70, 75, 80)
# As in a verdict, a level is judged as it is shown, so 65.04 dB is not above 65.
EDGES_DB = np.array(LIMITS_DB) + 0.05
SQ_FT_PER_ACRE = 43_560


class Band(NamedTuple):
    """From above `low` up to `high`. The first and the last are open at one end."""

    low: int | None
    high: int | None

    @property
    def label(self) -> str:
        if self.low is None or self.high is None:
            return f"Over {self.low} dB" if self.low else f"Up to {self.high} dB"
        return f"{self.low} to {self.high} dB"


BANDS = [Band(*limits_db) for limits_db in pairwise((None, *LIMITS_DB, None))]


class Exposure(NamedTuple):
    band: Band
    acres: float
    buildings: int
    residents: float


def band_numbers(levels: Array) -> Array:
    """Each level's place in BANDS. NaN gets the place after the last."""
    return np.where(np.isnan(levels), len(BANDS), np.searchsorted(EDGES_DB, levels, "right"))


def cells_by_band(levels: Array) -> Array:
    return np.bincount(band_numbers(levels).ravel(), minlength=len(BANDS) + 1)[:-1]


def tally(levels: Array, spacing_ft: float, at_walls: Array, residents: Array) -> Array:
    """Rows of acres, buildings and residents, by band. Those of a map's tiles add up."""
    bands, size = band_numbers(at_walls), len(BANDS) + 1
    acres = cells_by_band(levels) * spacing_ft**2 / SQ_FT_PER_ACRE
    return np.stack([acres, np.bincount(bands, minlength=size)[:-1], np.bincount(bands, residents, size)[:-1]])


def exposure(tallied: Array) -> list[Exposure]:
    return [Exposure(band, float(a), int(b), float(c)) for band, (a, b, c) in zip(BANDS, tallied.T, strict=True)]


def padded_levels(levels: Array) -> Array:
    """The grid with a cell more on each side, and each gap that touches a level filled from its neighbours.

    This lets a band be drawn right up to a wall or the edge of the map, where it is then cut off.
    """
    padded = np.pad(levels, 2, constant_values=np.nan)
    result = padded[1:-1, 1:-1].copy()
    is_known = ~np.isnan(padded)
    touches = is_known[:-2] | is_known[1:-1] | is_known[2:]
    rows, columns = np.nonzero(np.isnan(result) & (touches[:, :-2] | touches[:, 1:-1] | touches[:, 2:]))
    around = np.stack([padded[rows + down, columns + right] for down in range(3) for right in range(3)])
    result[rows, columns] = np.nanmean(around, axis=0)
    return result


def band_polygons(levels: Array, grid: Grid, area: BaseGeometry, roofed: Array) -> Iterator[tuple[Band, BaseGeometry]]:
    """Valid polygons in feet, within the area and outside the buildings."""
    xs, ys = grid.centres()
    step, blanks = grid.spacing_ft, shapely.STRtree(_excluded_polygons(levels, grid, area, roofed))
    lines = contourpy.contour_generator(
        np.r_[xs[0] - step, xs, xs[-1] + step], np.r_[ys[0] + step, ys, ys[-1] - step][::-1],
        np.ma.masked_invalid(padded_levels(levels)[::-1]), fill_type="ChunkCombinedOffsetOffset",
    )  # fmt: skip
    for band, (from_db, to_db) in zip(BANDS, pairwise([-1e3, *EDGES_DB, 1e3]), strict=True):
        [points], [rings], [outers] = lines.filled(from_db, to_db)  # type: ignore[misc]
        if points is None:
            continue
        polygons = shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, (rings, outers))  # type: ignore[arg-type]
        # One at a time, since the time to cut a whole band grows with the square of the number of buildings.
        pieces = [
            polygon.difference(shapely.multipolygons(blanks.geometries[blanks.query(polygon, "intersects")]))
            for polygon in shapely.get_parts(polygons_in(polygons))
        ]
        if not (cut := polygons_in(np.array(pieces, object))).is_empty:
            yield band, cut


def _excluded_polygons(levels: Array, grid: Grid, area: BaseGeometry, roofed: Array) -> Array:
    """The polygons that no band may enter. They do not overlap."""
    pieces = shapely.get_parts(shapely.difference(area, shapely.disjoint_subset_union_all(roofed)))
    # A courtyard too small to hold a cell has no level of its own, and must not take the street's.
    ground = shapely.multipolygons(pieces[np.setdiff1d(covered(pieces, *grid.centres())[~np.isnan(levels)], [-1])])
    sheet = shapely.box(*grid.bounds).buffer(2 * grid.spacing_ft, join_style="mitre")
    return np.asarray(shapely.get_parts(sheet.difference(ground)))


def polygons_in(geometries: BaseGeometry | Array) -> BaseGeometry:
    """Their areas, as one valid multipolygon."""
    parts = shapely.get_parts(shapely.get_parts(geometries))
    parts = parts[(shapely.get_dimensions(parts) == 2) & ~shapely.is_empty(parts)]
    if (whole := shapely.MultiPolygon(list(parts))).is_valid:
        return whole
    is_broken = ~shapely.is_valid(parts)
    parts[is_broken] = shapely.make_valid(parts[is_broken], method="structure", keep_collapsed=False)
    return shapely.MultiPolygon(list(shapely.get_parts(shapely.disjoint_subset_union_all(shapely.get_parts(parts)))))
