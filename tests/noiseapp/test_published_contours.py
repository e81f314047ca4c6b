"""Airport contours as they are published, through the command, the browser and the API.

The levels of the made-up files are worked by hand. Those of the real ones are held against the files' own geometry.
"""

import json

import numpy as np
import pytest
import rasterio
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from pyproj import Transformer

from noiseapp.cli import main
from tests.airfields import band_of
from tests.documents import FAULTS
from tests.forms import fields_of
from tests.noiseapp.maps.places import collection, computed
from tests.noiseapp.pages import send, text_of

OPEN_LINES = FAULTS / "09-contour-open-lines.geojson"
OUTSIDE, HIGHEST, CUT = "Outside its lowest contour", "may be far higher", "near the cut are not to be trusted"
# Each receiver's level and warning. Outside, 31.03 log(1 + d/h) is the smaller fall: h is 4,364 ft, and then 5,000.
EXPECTED = {
    "01-contour-island": [(67.5, None)],
    "02-two-airfields": [(67.5, None), (67.5, None), (70.1, HIGHEST), (64.1, OUTSIDE)],
    "18-outside-lowest": [(57.54, OUTSIDE)],
}
MIDWAY = (-92.9889269, 42.0)  # between the two contours of the open lines, far from the cut


@pytest.fixture
def run(capsys):
    def running(*arguments, code=0):
        assert main(list(map(str, arguments))) == code
        return capsys.readouterr()

    return running


def upload(planner, project, path):
    file = SimpleUploadedFile(path.name, path.read_bytes())
    return planner.post(f"/projects/{project.pk}/map/import", {"file": file}, follow=True)


def post(api, project, path, **fields):
    body = {"file": SimpleUploadedFile(path.name, path.read_bytes()), "kind": "airport_contour"} | fields
    return api.client.post(f"/api/v1/projects/{project.pk}/imports/gis", body)


def click(planner, project, longitude, latitude):
    return text_of(planner.get(f"/projects/{project.pk}/map/point", {"at": f"{longitude},{latitude},9"}))


def level(api, project, longitude, latitude):
    return api.get(f"projects/{project.pk}/level", longitude=longitude, latitude=latitude, ground="soft")


def features_of(path):
    return [
        (it["properties"], shapely.geometry.shape(it["geometry"])) for it in json.loads(path.read_text())["features"]
    ]


def receivers_of(name):
    found = [(it["name"], point.coords[0]) for it, point in features_of(FAULTS / f"{name}.geojson") if "name" in it]
    return [(*receiver, *expected) for receiver, expected in zip(found, EXPECTED[name], strict=True)]


def cells_of(folder):
    """The longitude, latitude and level of each cell of a map."""
    with rasterio.open(folder / "ldn.tif") as tiff:
        levels = tiff.read(1)
        x, y = tiff.xy(*np.indices(levels.shape).reshape(2, -1))
        return *Transformer.from_crs(tiff.crs, 4326, always_xy=True).transform(x, y), levels.ravel()


@pytest.mark.parametrize("name", EXPECTED)
def test_the_command_gives_each_level_and_names_the_doubtful_receivers(run, name):
    answer = json.loads(run("levels", FAULTS / f"{name}.geojson").out)
    for found, (receiver, _, ldn, words) in zip(answer["receivers"], receivers_of(name), strict=True):
        assert found["ldn"] == pytest.approx(ldn, abs=0.02)
        assert [words in it for it in answer["warnings"] if receiver in it] == ([True] if words else [])


@pytest.mark.parametrize("name", EXPECTED)
def test_a_click_and_a_site_have_the_level_and_its_warning(planner, project, name):
    for kind in "airport_contour", "receiver":
        page = send(planner, upload(planner, project, FAULTS / f"{name}.geojson"), kind=kind)
        send(planner, page, action="import")
    for receiver, place, ldn, words in receivers_of(name):
        site = planner.get(project.features.get(site__name=receiver).get_absolute_url())
        for text in click(planner, project, *place), text_of(site):
            assert f"{ldn:.1f} dB" in text
            assert words in text if words else "Aircraft:" not in text


@pytest.mark.parametrize("name", EXPECTED)
def test_the_api_has_the_level_and_its_warning(api, project, name):
    assert post(api, project, FAULTS / f"{name}.geojson").status_code == 200
    for _, place, ldn, words in receivers_of(name):
        found = level(api, project, *place)
        assert found["ldn"] == pytest.approx(ldn, abs=0.02)
        assert [words in it for it in found["warnings"]] == ([True] if words else [])


def test_a_contour_with_an_island_is_mapped(run, tmp_path, api, project):
    path = FAULTS / "01-contour-island.geojson"
    assert OUTSIDE in run("map", path, "--out", tmp_path, "--spacing-ft", 100).err
    longitude, latitude, levels = cells_of(tmp_path)
    for (x, y), ldn in (MIDWAY, 67.5), ((-92.926, 42), 65.1):
        assert levels[np.hypot(longitude - x, latitude - y).argmin()] == pytest.approx(ldn, abs=0.15)
    post(api, project, path)
    assert OUTSIDE in " ".join(api.get(f"maps/{computed(project, spacing_ft=500).pk}")["warnings"])


def test_the_command_closes_an_open_line_only_by_agreement(run, tmp_path):
    command = "import", OPEN_LINES, "--kind", "airport_contour", "--field", "ldn=DNL"
    refusal = run(*command, code=2).err
    assert all(
        words in refusal for words in ("1 of 3", "70 dB contour is not closed", "Feature 3", "--fix close-lines")
    )
    out, said = run(*command, "--fix", "close-lines")
    assert CUT in said
    site = {"properties": {"kind": "receiver"}, "geometry": {"type": "Point", "coordinates": MIDWAY}}
    (tmp_path / "scene.geojson").write_bytes(collection(*json.loads(out)["features"], site))
    out, said = run("levels", tmp_path / "scene.geojson", "--ground", "soft")
    assert json.loads(out)["receivers"][0]["ldn"] == pytest.approx(67.5, abs=0.02)
    assert CUT in said
    again = json.loads(run("import", tmp_path / "scene.geojson", "--kind", "airport_contour").out)["features"]
    assert [it["properties"].get("assumed") for it in again] == [None, ["outline"]]


def close_and_import(planner, page):
    assert "Close the open lines" in page.text
    page = planner.post(page.wsgi_request.path, fields_of(page) | {"fix_close-lines": "on"}, follow=True)
    assert CUT in page.text
    return send(planner, page, action="import")


def test_the_browser_closes_an_open_line_only_by_agreement(planner, project):
    page = send(planner, upload(planner, project, OPEN_LINES), action="import")
    assert not project.features.exists()
    close_and_import(planner, page)
    text = click(planner, project, *MIDWAY)
    assert "67.5 dB" in text
    assert CUT in text


def test_the_api_closes_an_open_line_only_by_agreement(api, project):
    refusal = post(api, project, OPEN_LINES, field="ldn=DNL")
    assert (refusal.status_code, "fix=close-lines" in refusal.text) == (400, True)
    assert CUT in post(api, project, OPEN_LINES, field="ldn=DNL", fix="close-lines").text
    found = level(api, project, *MIDWAY)
    assert (found["ldn"], [CUT in it for it in found["warnings"]]) == (pytest.approx(67.5, abs=0.02), [True])


def assert_in_bands(areas, longitude, latitude, levels):
    steps = np.array([0, *sorted(areas), max(areas) + 0.1])
    band = band_of(areas, longitude, latitude)
    assert set(band) == {0, *areas}
    assert (levels >= band - 0.02).all()
    assert (levels <= steps[np.searchsorted(steps, band) + 1] + 0.02).all()


def assert_browser_agrees(api, project, longitude, latitude, levels):
    """With the command's map, at cells from the quietest to the loudest."""
    for ldn in np.linspace(levels.min(), levels.max(), 8):
        cell = np.abs(levels - ldn).argmin()
        assert level(api, project, longitude[cell], latitude[cell])["ldn"] == pytest.approx(levels[cell], abs=0.05)


@pytest.mark.slow
def test_every_cell_of_whidbey_island_lies_between_the_contours_around_it(run, shared, tmp_path, planner, api, project):
    path = shared / "data/whidbey-contours.geojson"
    run("map", path, "--ground", "soft", "--spacing-ft", 500, "--out", tmp_path)
    assert_in_bands({it["ldn"]: area for it, area in features_of(path)}, *(cells := cells_of(tmp_path)))
    send(planner, upload(planner, project, path), action="import")
    assert_browser_agrees(api, project, *cells)


@pytest.mark.slow
def test_ohare_is_above_65_db_inside_its_contour_and_nowhere_else(run, shared, tmp_path, planner, api, project):
    path, scene = shared / "data/ohare-65-dnl.geojson", tmp_path / "scene.geojson"
    scene.write_text(run("import", path, "--kind", "airport_contour", "--set", "ldn=65").out)
    run("map", scene, "--ground", "soft", "--spacing-ft", 300, "--out", tmp_path)
    longitude, latitude, levels = cells_of(tmp_path)
    state_plane = Transformer.from_crs(4326, 3435, always_xy=True).transform(longitude, latitude)
    assert_in_bands({65: features_of(path)[0][1]}, *state_plane, levels)
    send(planner, upload(planner, project, path), value_ldn="65", action="import")
    assert_browser_agrees(api, project, longitude, latitude, levels)


@pytest.mark.slow
def test_portland_lies_between_its_published_lines(run, shared, tmp_path, planner, api, project):
    """The airport is between the two lines of 68 dB. Each strip is drawn from two lines of the file, end to end."""
    path, scene = shared / "data/portland-airport-contours.geojson", tmp_path / "scene.geojson"
    command = "import", path, "--kind", "airport_contour", "--field", "ldn=DNL_CONTOUR"
    scene.write_text(run(*command, "--fix", "close-lines").out)
    areas = {it["ldn"]: area.buffer(1e-8) for it, area in features_of(scene)}
    assert areas[55].covers(areas[65].buffer(-1e-8))
    assert areas[65].covers(areas[68].buffer(-1e-8))
    assert CUT in run("map", scene, "--ground", "soft", "--spacing-ft", 200, "--out", tmp_path).err
    longitude, latitude, levels = cells_of(tmp_path)
    lines = {it["OBJECTID"]: list(line.coords) for it, line in features_of(path)}
    south_65 = lines[5] + lines[6]
    for ring, least, most in [
        (lines[2] + lines[1][::-1], 68, 68.1),
        (lines[2] + south_65[::-1], 65, 68),
        (lines[1] + lines[3][::-1], 65, 68),
        (lines[6][:150] + [it for it in lines[4] if lines[6][0][0] < it[0] < lines[6][150][0]], 55, 65),
    ]:
        between = levels[shapely.contains_xy(shapely.make_valid(shapely.Polygon(ring)), longitude, latitude)]
        assert len(between) > 50
        assert least - 0.02 <= between.min() <= between.max() <= most + 0.02
    close_and_import(planner, upload(planner, project, path))
    assert_browser_agrees(api, project, longitude, latitude, levels)
