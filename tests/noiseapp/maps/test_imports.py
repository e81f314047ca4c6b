import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile

from calc_engine.map import scene
from noiseapp.maps import points
from tests.documents import OPEN_ROAD, ldn
from tests.forms import fields_of
from tests.noiseapp.maps.places import FRAME, LONG, collection, geojson
from tests.noiseapp.pages import send, text_of


def road(line, **columns):
    return {"type": "Feature", "geometry": geojson(shapely.LineString(line)), "properties": columns}


ROADS = collection(
    road(LONG, STREET="Main", AADT="45,000", SPEED=0),
    road([(0, 100), (500, 100)], STREET="Harbor Tunnel", AADT=90000, SPEED=50),
    {"type": "Feature", "geometry": None, "properties": {}},
)


def upload(planner, project, data, name="roads.geojson"):
    return planner.post(f"/projects/{project.pk}/map/import", {"file": SimpleUploadedFile(name, data)}, follow=True)


def test_from_upload_to_level(planner, project):
    page = upload(planner, project, ROADS)
    assert (fields_of(page)["column_adt"], fields_of(page)["column_speed_mph"]) == ("=AADT", "=SPEED")
    assert "Fill in what they lack" in send(planner, page, action="import").text
    page = send(planner, page, value_speed_mph="45", value_width_ft="12.192", unit_width_ft="width_m", find="tunnel")
    page = send(planner, page, leave_out="1", action="import")
    assert "3 read, 1 imported" in page.text
    # By the worksheet, with what an import assumes: an urban arterial's mix, and 15 % at night.
    by_hand = {key: OPEN_ROAD[key] for key in ("type", "near_lane_ft", "far_lane_ft", "adt", "speed_mph")}
    by_hand["typical"] = {"road": "arterial", "area": "large_urban"}
    level = points.level_at(project, None, *FRAME.to_degrees(0, 180), "soft", 5)
    assert level.ldn == pytest.approx(ldn(by_hand), abs=0.05)

    planner.post(f"/layers/{project.layers.get().pk}/delete")
    assert (project.features.count(), project.roadways.count(), project.uploads.count()) == (0, 2, 0)


def test_a_bad_value_is_named_beside_its_field_and_kept(planner, project):
    page = send(planner, upload(planner, project, ROADS), value_speed_mph="fast", action="import")
    assert 'class="target invalid"' in page.text
    assert fields_of(page)["value_speed_mph"] == "fast"


def test_a_file_that_is_no_gis_file_is_refused_in_words(planner, project):
    assert "There is a problem" in upload(planner, project, b"%PDF-1.4", "plan.pdf").text
    assert "Choose a file" in planner.post(f"/projects/{project.pk}/map/import").text
    assert not project.uploads.exists()


def test_a_layer_far_from_the_map_or_past_its_limit_is_refused(planner, project, monkeypatch):
    send(planner, upload(planner, project, ROADS), value_speed_mph="45", action="import")
    far = collection(road([(9e6, 0), (9e6, 500)], AADT=1000, SPEED=30))
    assert "too far for one map" in text_of(send(planner, upload(planner, project, far), action="import"))
    monkeypatch.setattr(scene, "MAX_FEATURES", 3)
    more = collection(*(road([(0, y), (500, y)], AADT=y, SPEED=30) for y in (700, 1400)))
    assert "at most 3 features" in send(planner, upload(planner, project, more), action="import").text
    assert (project.features.count(), project.layers.count()) == (2, 1)
