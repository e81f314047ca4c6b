"""The cells of a map, and the tiles in which they are computed."""

import math
import os
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.common.errors import InputError, Problem, out_of_range
from calc_engine.common.sentence import Sentence, feet
from calc_engine.map.features import StudyArea
from calc_engine.map.geometry import Array, Bounds
from calc_engine.map.scene import Scene

MAX_CELLS = 25_000_000
SPACING_RANGE_FT = (1, 5280)
MARGIN_FT = 1000  # around the features, where there is no study area
PACKET_CELLS = 4  # tiles begin at multiples of this, so that cells share a packet with the same others in any tiling
TILE_CELLS = 96


class Tile(NamedTuple):
    row: int
    column: int
    rows: int
    columns: int

    @property
    def window(self) -> tuple[slice, slice]:
        return slice(self.row, self.row + self.rows), slice(self.column, self.column + self.columns)


class Grid(NamedTuple):
    """Rows run from north to south, as in a GeoTIFF. A cell's level is that at its centre."""

    west: float
    north: float
    spacing_ft: float
    columns: int
    rows: int

    @classmethod
    def over(cls, area: BaseGeometry, spacing_ft: float) -> "Grid":
        """The grid that covers an area, centred on it. Raises InputError for a bad spacing, or too many cells."""
        finest_ft, coarsest_ft = SPACING_RANGE_FT
        if not finest_ft <= spacing_ft <= coarsest_ft:
            message = out_of_range("The spacing", finest_ft, coarsest_ft, "ft", f"{spacing_ft:g}")
            raise InputError([Problem("spacing_ft", message)])
        west, south, east, north = area.bounds
        columns, rows = (max(1, math.ceil(size / spacing_ft - 0.25)) for size in (east - west, north - south))
        if columns * rows > MAX_CELLS:
            enough = math.ceil(1.001 * spacing_ft * math.sqrt(columns * rows / MAX_CELLS))
            message = Sentence(
                f"That makes {columns * rows:,} cells, and the limit is {MAX_CELLS:,} (25 million). Use a spacing of ",
                feet(enough), " or more, or a smaller study area.",
            )  # fmt: skip
            raise InputError([Problem("spacing_ft", message)])
        corner = (west + east - columns * spacing_ft) / 2, (south + north + rows * spacing_ft) / 2
        return cls(*corner, float(spacing_ft), columns, rows)

    @property
    def cells(self) -> int:
        return self.columns * self.rows

    @property
    def bounds(self) -> Bounds:
        return (
            self.west,
            self.north - self.rows * self.spacing_ft,
            self.west + self.columns * self.spacing_ft,
            self.north,
        )

    def centres(self, tile: Tile | None = None) -> tuple[Array, Array]:
        row, column, rows, columns = tile or (0, 0, self.rows, self.columns)
        xs = self.west + (np.arange(column, column + columns) + 0.5) * self.spacing_ft
        return xs, self.north - (np.arange(row, row + rows) + 0.5) * self.spacing_ft

    def tiles(self, size: int = TILE_CELLS) -> list[Tile]:
        assert size % PACKET_CELLS == 0
        return [
            Tile(row, column, min(size, self.rows - row), min(size, self.columns - column))
            for row in range(0, self.rows, size)
            for column in range(0, self.columns, size)
        ]


def study_area(scene: Scene) -> BaseGeometry:
    """The land to map, in feet: the scene's study areas, or else a box around its features."""
    if areas := scene.of(StudyArea):
        return shapely.union_all(scene.flat(areas))
    west, south, east, north = map(float, shapely.total_bounds(scene.flat(scene.features)))
    return shapely.box(west - MARGIN_FT, south - MARGIN_FT, east + MARGIN_FT, north + MARGIN_FT)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
