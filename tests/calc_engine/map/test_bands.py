"""The areas are worked by hand."""

import numpy as np
import pytest
import shapely

from calc_engine.map.bands import EDGES_DB, band_polygons, polygons_in
from calc_engine.map.grid import Grid

BOW_TIE = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])  # two triangles, each of area 1


@pytest.mark.parametrize(
    ("others", "count", "area"),
    [
        ([shapely.box(5, 0, 6, 1), shapely.LineString([(7, 0), (8, 0)])], 3, 3),
        ([shapely.box(2, 0, 3, 2)], 2, 4),  # along one triangle's edge
        ([shapely.box(5, 0, 7, 1), shapely.box(6, 0, 8, 1)], 3, 5),  # overlapping
        ([shapely.Polygon([(5, 0), (6, 0), (7, 0)])], 2, 2),  # flat
    ],
)
def test_broken_and_touching_polygons_become_one_valid_whole(others, count, area):
    whole = polygons_in(np.array([BOW_TIE, *others]))
    assert (whole.geom_type, whole.is_valid, len(whole.geoms), whole.area) == ("MultiPolygon", True, count, area)


def test_each_band_loses_the_buildings_that_stand_in_it_and_one_that_touches_none_is_kept():
    levels = np.full((10, 10), EDGES_DB[0] - 1)
    levels[2, 2] = levels[7, 7] = EDGES_DB[0] + 1  # diamonds of 50 sq ft, around (25, 75) and (75, 25)
    # The first takes the west half of a diamond, and the second is half outside the area.
    roofed = np.array([shapely.box(16, 66, 25, 84), shapely.box(96, 50, 104, 60)])
    quiet, loud = (it for _, it in band_polygons(levels, Grid(0, 100, 10, 10, 10), shapely.box(0, 0, 100, 100), roofed))
    assert sorted(it.area for it in loud.geoms) == pytest.approx([25, 50])
    assert quiet.area == pytest.approx(100 * 100 - 75 - 9 * 18 - 4 * 10)
