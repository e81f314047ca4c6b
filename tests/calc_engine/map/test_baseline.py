"""Receivers and cells against the model written as a plain program."""

import json

import numpy as np
import pytest
import rasterio
import shapely

from benchmarks import towns
from benchmarks.reference import terrain
from tests.serving import daynight

ROADS = (
    "--kind road --field adt=MAT_ALH_2021_csv_AADT speed_mph=Traffic_Station_Locations_Speed --set speed_mph=25 "
    "--leave-out #=33,168,240,264,561,700,757"
)
BUILDINGS = "--kind building --field height_m=height_avg name= --set height_ft=40"


def check(document, spacing_ft, count):
    survey = towns.survey_of(document, spacing_ft)
    at_points, at_cells = towns.errors_db(document, survey, survey.all_levels(1), count)
    assert len(at_cells) > count / 2
    assert np.abs(at_points).max() < 0.1
    assert np.abs(at_cells).max() < 0.3


@pytest.mark.parametrize(("seed", "ground", "spacing_ft"), [(1, "soft", 10), (2, "hard", 25), (3, "soft", 100)])
def test_a_town(seed, ground, spacing_ft):
    check(towns.town(0.375, seed, ground), spacing_ft, 25)


def test_the_program_for_real_ground_agrees_on_a_plateau(tmp_path):
    """Its ground is level and 300 m up, and the kernel takes all ground as level."""
    layout = {"width": 2, "height": 2, "count": 1, "crs": 4326, "transform": rasterio.Affine(1, 0, -85.5, 0, -1, 39)}
    with rasterio.open(tmp_path / "ground.tif", "w", dtype="float64", **layout) as ground:
        ground.write(np.full((1, 2, 2), 300.0))
    document = towns.town(0.375)
    plain, survey = terrain.Scene(document, tmp_path / "ground.tif"), towns.survey_of(document, 100)
    expected = [
        plain.level(at, height_ft, towns.CONVERGED_RAYS, step_ft=100) for _, at, height_ft in plain.receivers[:5]
    ]
    places = [shapely.geometry.shape(it["geometry"]) for it in document["features"] if "name" in it["properties"]]
    x, y = shapely.get_coordinates(survey.scene.frame.flatten(places[:5])).T
    assert survey.model.at_points(x, y) == pytest.approx(expected, abs=0.1)


@pytest.mark.slow
def test_manhattan(shared):
    roads, buildings = (
        json.loads(daynight("import", shared / f"data/manhattan-{name}.geojson", *options.split()).stdout)["features"]
        for name, options in [("roads", ROADS), ("buildings", BUILDINGS)]
    )
    middle = shapely.GeometryCollection([shapely.geometry.shape(it["geometry"]) for it in buildings]).centroid
    area = {"properties": {"kind": "study_area"}, "geometry": middle.buffer(0.002).__geo_interface__}
    check({"daynight": {"ground": "hard"}, "features": [*roads, *buildings, area]}, 25, 8)
