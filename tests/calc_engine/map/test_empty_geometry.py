"""A feature with nothing to draw is skipped and counted. The rest is the scene as it would be without it."""

import pytest
import shapely

from calc_engine import InputError
from calc_engine.map.scene import merge, read_scene

RING = [[-93, 42], [-92.9, 42], [-92.9, 42.1], [-93, 42]]
TRIANGLE = {"type": "Polygon", "coordinates": [RING]}
EMPTY = [
    None,
    {},
    [],
    {"type": "Point", "coordinates": []},
    {"type": "LineString", "coordinates": None},
    {"type": "Polygon", "coordinates": [[]]},
    {"type": "MultiPolygon", "coordinates": [[[]], []]},
    {"type": "GeometryCollection", "geometries": []},
    {"type": "GeometryCollection", "geometries": [None, {"type": "MultiLineString", "coordinates": [[]]}]},
]


def woods(geometry, **properties):
    return {"type": "Feature", "properties": {"kind": "vegetation"} | properties, "geometry": geometry}


def test_they_are_skipped_and_counted_whatever_their_properties():
    blank_row = {"type": "Feature", "properties": None, "geometry": None}
    scene = read_scene(
        {"features": [woods(None, kind="road", name="Elm"), woods(TRIANGLE), *map(woods, EMPTY), blank_row]}
    )
    assert [feature.geometry for feature in scene.features] == [shapely.Polygon(RING)]
    [warning] = merge([scene], "soft").warnings
    assert warning.startswith('11 features were skipped for having a null or empty geometry: road "Elm" at features[0]')


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "Polygon", "coordinates": [RING, []]},
        {"type": "MultiPolygon", "coordinates": [[], [RING], [[]]]},
        {"type": "GeometryCollection", "geometries": [*EMPTY, TRIANGLE]},
    ],
)
def test_an_empty_part_loses_no_other(geometry):
    [feature] = read_scene({"features": [woods(geometry)]}).features
    assert feature.geometry.equals(shapely.Polygon(RING))


@pytest.mark.parametrize(
    "geometry", ["", 0, {"type": "Polygon"}, {"type": "Point", "coordinates": [0]}, {"rings": [RING]}]
)
def test_what_is_damaged_is_not_taken_for_empty(geometry):
    with pytest.raises(InputError, match="not valid GeoJSON"):
        read_scene({"features": [woods(geometry)]})


def test_a_scene_of_nothing_else_says_why_it_has_no_features():
    with pytest.raises(InputError, match="1 feature was skipped"):
        merge([read_scene({"features": [woods(None)]})], "soft")
