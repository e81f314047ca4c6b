"""The map in a browser, with no basemap, and the worker that `daynight serve` runs."""

import json
import re
from pathlib import Path

import pytest
import shapely
from playwright.sync_api import expect

from tests.documents import OPEN_ROAD, ldn
from tests.noiseapp.maps.places import AREA, FRAME, HIGHWAY, collection

FIRST_COMPILE_MS = 90_000


def import_file(planner, path, answers=None):
    planner.page.get_by_label("File").set_input_files(path)
    planner.press("Upload")
    for name, text in (answers or {}).items():
        field = planner.page.locator(f"[name={name}]")
        field.select_option(text) if name.startswith(("column", "unit")) else field.fill(text)
    planner.press("Update the preview")


def finish_import(planner):
    with planner.page.expect_navigation():
        planner.page.get_by_role("button", name="Import", exact=True).click()


def new_map(planner):
    planner.new_project("Map project")
    planner.press("Open the map")


def click(planner, x_ft, y_ft):
    """The 1,000-ft study area fills the map's height, give or take a step of zoom, so the place is rough."""
    box = planner.page.locator("#map").bounding_box()
    per_foot = 0.92 * box["height"] / 1000
    planner.page.mouse.click(
        box["x"] + box["width"] / 2 + x_ft * per_foot, box["y"] + box["height"] / 2 - y_ft * per_foot
    )
    planner.page.wait_for_timeout(250)  # Leaflet's draw tools ignore a click that follows another at once


def level_at(planner, x_ft, y_ft):
    longitude, latitude = FRAME.to_degrees(x_ft, y_ft)
    planner.page.get_by_label("Latitude and longitude").fill(f"{latitude:.7f}, {longitude:.7f}")
    planner.page.get_by_role("button", name="Go there").click()
    planner.reads(f"At {latitude:.5f}", "Selection")
    return float(re.search(r"([\d.]+) dB", planner.page.locator("#panel .level").text_content())[1])


def compute(planner, spacing):
    planner.answer({"Spacing": spacing})
    planner.page.get_by_role("button", name="Compute the map").click()
    expect(planner.page.locator("#status")).to_contain_text(f"every {spacing} ft", timeout=FIRST_COMPILE_MS)


def contours(planner):
    with planner.page.expect_download(timeout=60_000) as download:
        planner.page.get_by_role("link", name="Contours as GeoJSON").click()
    features = json.loads(Path(download.value.path()).read_text())["features"]
    return {it["properties"]["label"]: shapely.geometry.shape(it["geometry"]) for it in features}


def band_of(level):
    return f"{level // 5 * 5:.0f} to {level // 5 * 5 + 5:.0f} dB"


def band_at(bands, x_ft, y_ft):
    [label] = [label for label, area in bands.items() if area.contains(FRAME.restore(shapely.Point(x_ft, y_ft)))]
    return label


def test_import_draw_a_wall_and_download_the_contours(visit, tmp_path):
    planner = visit(viewport={"width": 1280, "height": 900})
    new_map(planner)
    for name, item in ("roads", HIGHWAY), ("area", AREA):
        (path := tmp_path / f"{name}.geojson").write_bytes(collection(item))
        planner.press("Import a GIS file")
        import_file(planner, path)
        finish_import(planner)
        planner.press("See it on the map")
    compute(planner, "10")
    assert band_at(contours(planner), 0, 180) == band_of(ldn(OPEN_ROAD))  # the worksheet's level at 180 ft

    planner.page.get_by_role("button", name="Wall", exact=True).click()
    for x_ft in -650, 650, 650:
        click(planner, x_ft, 45)
    planner.answer({"How high is it?": "16"})
    before = planner.page.locator("#status").get_attribute("data-tiles")
    planner.page.get_by_role("button", name="Save").click()
    expect(planner.page.locator("#status")).not_to_have_attribute("data-tiles", before)
    compute(planner, "8")

    assert level_at(planner, 0, -180) == pytest.approx(ldn(OPEN_ROAD), abs=0.1)
    behind = level_at(planner, 0, 180)
    assert behind < ldn(OPEN_ROAD) - 5
    bands = contours(planner)
    assert all(area.is_valid for area in bands.values())
    assert (band_at(bands, 0, -180), band_at(bands, 0, 180)) == (band_of(ldn(OPEN_ROAD)), band_of(behind))
    whole = FRAME.flatten(shapely.union_all(list(bands.values())))
    assert whole.symmetric_difference(shapely.box(-500, -500, 500, 500)).area < 0.001 * 1000**2


def test_a_railway_gains_and_loses_a_group_of_trains_in_the_panel(visit, tmp_path):
    """Twice the trains add 3.01 dB."""
    planner = visit(viewport={"width": 1280, "height": 900})
    page, panel = planner.page, planner.page.locator("#panel")
    new_map(planner)
    (path := tmp_path / "area.geojson").write_bytes(collection(AREA))
    planner.press("Import a GIS file")
    import_file(planner, path)
    finish_import(planner)
    planner.press("See it on the map")
    page.get_by_role("button", name="Railway", exact=True).click()
    for x_ft in -600, 600, 600:
        click(planner, x_ft, 0)
    for group in 1, 2:
        for name, text in {"day": "7", "night": "3", "locomotives": "2", "cars": "50", "speed": "40"}.items():
            panel.locator(f"[name={name}_{group}]").fill(text)
        panel.get_by_role("button", name="Add another group" if group == 1 else "Save").click()
    planner.reads("Saved", "Selection")
    both = level_at(planner, 0, 180)
    level_at(planner, 0, 0)
    panel.get_by_role("button", name="Railway").click()
    panel.get_by_role("button", name="Remove group 1").click()
    expect(panel.locator("[name=day_2]")).to_have_count(0)
    panel.get_by_role("button", name="Save").click()
    planner.reads("Saved", "Selection")
    assert both - level_at(planner, 0, 180) == pytest.approx(3.01, abs=0.11)


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 375])
def test_axe_on_the_example_map_and_an_import(visit, width, tmp_path):
    planner = visit(viewport={"width": width, "height": 900})
    planner.page.goto("/projects")
    planner.press("Example project")
    planner.press("Open the map")
    expect(planner.page.locator("#status")).to_contain_text("Complete", timeout=FIRST_COMPILE_MS)
    planner.page.locator("#map").press("Enter")
    planner.reads("At 40.", "Selection")
    planner.audit()
    planner.press("With a wall")
    expect(planner.page.locator("#status")).to_contain_text("Complete", timeout=FIRST_COMPILE_MS)
    planner.press("Show the change")
    planner.page.get_by_role("button", name="Site", exact=True).click()
    planner.page.locator("#map").click(position={"x": 150, "y": 100})
    planner.reads("New site", "Selection")
    planner.audit()
    planner.press("Edit scenario")
    planner.audit()
    planner.press("Cancel")
    planner.press("A made-up neighborhood")
    planner.audit()
    planner.press("Import another")
    planner.audit()
    (path := tmp_path / "roads.geojson").write_bytes(collection(HIGHWAY, HIGHWAY))
    import_file(planner, path)
    planner.audit()


@pytest.mark.slow
def test_manhattan_from_upload_to_contours(visit, shared, tmp_path):
    planner = visit(viewport={"width": 1280, "height": 900})
    new_map(planner)
    area = {"type": "Feature", "properties": {"kind": "study_area"}}
    area["geometry"] = shapely.box(-74.020, 40.700, -73.997, 40.718).__geo_interface__
    (tmp_path / "area.geojson").write_bytes(collection(area))
    for path, answers in {
        shared / "data/manhattan-roads.geojson": {"value_speed_mph": "25"},
        shared / "data/manhattan-buildings.geojson": {"column_height_ft": "=height_avg", "unit_height_ft": "height_m"}
        | {"value_height_ft": "12"},
        tmp_path / "area.geojson": {},
    }.items():
        planner.press("Import a GIS file")
        import_file(planner, path, answers)
        if "roads" in path.name:
            with planner.page.expect_navigation():
                planner.page.get_by_role("listitem").filter(has_text="tunnel").get_by_role("button").click()
            planner.audit()
        finish_import(planner)
        planner.press("See it on the map")
    planner.answer({"Ground": "Hard"})
    compute(planner, "25")
    planner.page.wait_for_timeout(500)
    planner.audit()
    bands = contours(planner)
    assert all(it.is_valid for it in bands.values())
    # West Street carries tens of thousands of vehicles a day, and this point is on it.
    assert bands["Over 80 dB"].distance(shapely.Point(-74.0140, 40.7128)) < 0.0005
