"""The files are read back with GDAL, and compared with the worksheet of the one straight road that they show."""

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely
from rasterio.io import MemoryFile

from calc_engine.map.bands import BANDS
from noiseapp.exchange.map_files import FORMATS
from noiseapp.reports.maps.painting import LEVELS, paint, sample
from noiseapp.reports.maps.sheet import map_figure, map_report
from noiseapp.reports.pdf import render_pdf
from noiseapp.reports.units import FEET
from tests.documents import ldn
from tests.pdfs import text_of
from tests.scenes import LOCAL, TRAFFIC, area, building, in_feet, noise_map, receiver, road

HALL = (100, -200, 200, -100)


def worksheet(y):
    return ldn({"type": "road_component", "near_lane_ft": y - 24, "far_lane_ft": y + 24} | TRAFFIC)


@pytest.fixture(scope="module")
def noise():
    return noise_map(road(), building(HALL), receiver(0, 300, "School"), area(-200, -300, 300, 900))


def test_the_geotiff_has_each_level_in_its_place_and_none_indoors(noise):
    with MemoryFile(FORMATS["tif"].write(noise)) as file, file.open() as image:
        to_image = pyproj.Transformer.from_crs(LOCAL, image.crs.to_wkt(), always_xy=True).transform
        levels = image.read(1, masked=True)
        for y in 65, 405, 895:
            assert levels[image.index(*to_image(5, y))] == pytest.approx(worksheet(y), abs=0.1)
        assert levels[image.index(*to_image(150, -150))] is np.ma.masked
        assert levels.mask.sum() == 100


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "kml"])
def test_contours_are_valid_and_cover_the_outdoors_once(noise, kind, tmp_path):
    (path := tmp_path / f"contours.{kind}").write_bytes(FORMATS[kind].write(noise))
    about, _, shapes, columns = pyogrio.raw.read(path)
    labels = dict(zip(about["fields"], columns, strict=True))["Name" if kind == "kml" else "label"]
    assert shapely.is_valid(shapely.from_wkb(shapes)).all()
    bands = dict(zip(labels, in_feet(shapely.from_wkb(shapes)), strict=True))
    outdoors = shapely.box(-200, -300, 300, 900) - shapely.box(*HALL)
    assert (shapely.union_all(list(bands.values())) ^ outdoors).area < 100
    assert sum(it.area for it in bands.values()) == pytest.approx(outdoors.area, abs=100)
    for band in BANDS[3:5]:
        assert worksheet(bands[band.label].bounds[3]) == pytest.approx(band.low + 0.05, abs=0.1)


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "kml"])
def test_a_silent_map_has_no_contours(kind):
    content = FORMATS[kind].write(noise_map(building(HALL), area(0, -300, 300, 0)))
    assert content
    assert b"Up to 55" not in content


def test_the_geopackage_is_of_version_1_2(noise):
    # SQLite's header has user_version at byte 60, and application_id at 68. The standard writes 1.2.0 as 10200.
    content = FORMATS["gpkg"].write(noise)
    assert (int.from_bytes(content[60:64]), content[68:72]) == (10200, b"GPKG")


def test_no_data_is_neither_painted_nor_mixed_into_a_level(noise):
    assert ((np.asarray(paint(noise.levels, LEVELS))[..., 3] == 0) == np.isnan(noise.levels)).all()
    flat = np.where(np.isnan(noise.levels), np.nan, 70)
    values = sample(flat, noise.grid, *np.meshgrid(np.arange(-300, 300, 3.0), np.arange(-700, 0, 3.0)))
    assert np.isnan(values).any()
    assert np.allclose(values[~np.isnan(values)], 70)


def test_the_sheet_has_a_key_to_all_that_it_shows(noise):
    assert "soft ground" in str(map_figure(noise, FEET))
    text = text_of(render_pdf([map_report(noise, FEET, "Elm Street", "Project", "Planner")]))
    assert all(words in text for words in ("65 to 70 dB", "Building", "Road", "Site", "School", "nothing reflects"))
