"""A stored site's L10 is checked against the same elements written by hand as a document."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calc_engine import assess_l10
from noiseapp.storage.hourly import read_hourly
from noiseapp.wizard.models import Draft
from tests import pdfs
from tests.documents import DIRECT, ldn
from tests.forms import fields_of
from tests.made_up import KENTUCKY, l10, table
from tests.noiseapp import work
from tests.noiseapp.pages import go_through, level_of, send, text_of

OPEN = {"in_the_way": "no", "level": "level", "straight": "yes"}
COUNTS = {"road_name": "KY 80", "autos": "500", "trucks": "150", "auto_speed": "50", "truck_speed": "40"}
LANES = {"near_lane": "200", "lanes": "4"}


@pytest.fixture
def add(planner, position_a):
    return lambda: planner.post(f"/sites/{position_a.pk}/sources/new", {"kind": "l10"}, follow=True)


@pytest.fixture
def counted(planner, add):
    return go_through(planner, add(), OPEN, {"roadway": "new"}, COUNTS, LANES, {}, {}, {})


def stored_l10(site):
    site.refresh_from_db()
    site.project.refresh_from_db()
    return assess_l10(read_hourly(site)).l10


def upload(planner, project, data, page="import", **more):
    return planner.post(
        f"/projects/{project.pk}/measurements/{page}", {"file": SimpleUploadedFile("a.csv", data)} | more, follow=True
    )


def test_an_element_is_saved_with_its_site_and_is_no_part_of_its_ldn(planner, api, position_a, counted):
    assert f"{l10(KENTUCKY):.1f} dB" in counted.text
    assert api.get(f"sites/{position_a.pk}/l10")["l10"] == pytest.approx(l10(KENTUCKY), abs=0.005)
    assert level_of(position_a) == pytest.approx(ldn(DIRECT)) == pytest.approx(position_a.ldn, abs=0.005)
    assert "KY 80" not in planner.get(position_a.get_absolute_url()).text
    assert position_a.project.roadways.count() == 2


def test_an_element_takes_its_hour_from_a_roadway_and_follows_it(planner, position_a, add):
    roadway = position_a.project.roadways.get(name="Suburban highway")
    surroundings = OPEN | {"in_the_way": "yes", "has_wall": "on", "straight": "no"}
    shielding = {"segment_angle": "120", "extent": "finite"}, {"wall_height": "12", "wall_distance": "20"}
    go_through(
        planner, add(), surroundings, {"roadway": str(roadway.pk)}, {"peak_share": "10"}, LANES, {}, *shielding, {}
    )
    # A tenth of 45,000, of which 7 % are medium and 3 % heavy trucks.
    by_hand = {
        "near_lane_ft": 200,
        "lanes": 4,
        "autos_per_hour": 4050,
        "medium_trucks_per_hour": 315,
        "trucks_per_hour": 135,
    }
    by_hand |= {
        "auto_speed_mph": 45,
        "truck_speed_mph": 45,
        "grade_pct": 2,
        "segment_angle_deg": 120,
        "extent": "finite",
    }
    by_hand["barrier"] = {"height_ft": 12, "to_near_lane_ft": 20}
    assert stored_l10(position_a) == pytest.approx(l10(by_hand))
    send(planner, planner.get(roadway.get_absolute_url()), speed="55")
    assert stored_l10(position_a) == pytest.approx(l10(by_hand | {"auto_speed_mph": 55, "truck_speed_mph": 55}))

    Draft.objects.all().delete()
    element = position_a.sources.last()
    send(planner, planner.post(f"/sources/{element.pk}/copy", follow=True))
    assert position_a.sources.last().values() == element.values()


def test_the_verdict_follows_the_sites_category_and_method_and_the_projects_limit(planner, api, position_a, counted):
    send(planner, planner.get(f"/projects/{position_a.project_id}/edit"), limit_l10="60")
    page = send(planner, planner.get(f"/sites/{position_a.pk}/edit?l10"), activity="B", l10_method="kentucky")
    assert stored_l10(position_a) == pytest.approx(l10(KENTUCKY, method="kentucky"))
    assert (read_hourly(position_a).activity, read_hourly(position_a).limit_l10) == ("B", 60)
    assert "23 CFR 772" in page.text


def test_a_calibration_recovers_a_bias_and_its_correction_reaches_sites_copies_and_files(
    planner, owner, project, position_a, counted
):
    assert "Imported 24 measurements" in upload(planner, project, table(-4)).text
    assert "24 were there already" in upload(planner, project, table(-4)).text
    page, apply = planner.get(url := f"/projects/{project.pk}/studies/worksheet_117"), f"{url}/apply"
    assert "nothing was applied" in planner.post(apply, {"key": "old"}, follow=True).text
    planner.post(apply, fields_of(page) | {"name": "Spring <calibration>"})
    assert stored_l10(position_a) == pytest.approx(l10(KENTUCKY) - 4, abs=0.4)
    assert "Spring <calibration>" in pdfs.text_of(planner.get(f"/sites/{position_a.pk}/l10.pdf").content)

    position_a.ground = "hard"
    assert any("only over soft ground" in it for it in assess_l10(read_hourly(position_a)).warnings)

    for twin in (
        work.copy_project(position_a.project, owner),
        work.open_project(work.export_project(position_a.project), owner),
    ):
        assert stored_l10(twin.sites.get(name="Position A")) == stored_l10(position_a)
        assert twin.measurements.count() == 24
    project.measurements.first().delete()
    assert "came from other measurements" in planner.get(url).text
    planner.post(apply, {"remove": ""})
    assert stored_l10(position_a) == pytest.approx(l10(KENTUCKY))


def test_a_correction_to_an_ldn_method_changes_only_the_sites_that_use_it(
    planner, api, project, position_a, position_b
):
    before = level_of(position_b)
    for place in range(12):
        feet, adt = 100 + 20 * place, 20000 + 3000 * place
        road = DIRECT | {"distance_ft": feet, "adt": adt}
        counts = {"autos": adt * 0.94, "trucks": adt * 0.06, "auto_speed_mph": 45, "night_pct": 10, "lanes": 1}
        level = {"descriptor": "ldn", "measured_db": ldn(road) - 3 + 0.1 * (-1) ** place, "near_lane_ft": feet}
        api.post("measurements", project=project.pk, location=f"Made up {place}", ground="soft", **counts | level)
    assert (
        api.post(f"projects/{project.pk}/study", 200, method="road_direct", name="Autumn")["applied"]["study"]
        == "Autumn"
    )
    assert api.get(f"sites/{position_a.pk}")["ldn"] == pytest.approx(ldn(DIRECT) - 3, abs=0.2)
    assert api.get(f"sites/{position_b.pk}")["ldn"] == pytest.approx(before, abs=0.005)
    assert "from the calibration “Autumn”" in text_of(planner.get(position_a.get_absolute_url()))


def test_a_bad_row_imports_nothing(planner, project):
    assert re.search(
        "Row 3.*Lanes",
        upload(planner, project, table(0, 2).replace(b"\nMade up 2,", b"\nMade up 2,70,100,99,soft,1,1,40\nX,")).text,
    )
    assert not project.measurements.exists()


def test_a_meters_log_leads_to_a_measurement(planner, project):
    # A tenth of the samples and more are at 70 dB, and the rest at 60.
    rows = [
        f"2026-05-01 10:{second // 60:02}:{second % 60:02},{70 if second % 5 == 0 else 60}" for second in range(600)
    ]
    page = upload(planner, project, "\n".join(["Time,LAeq", *rows]).encode(), "log")
    form = planner.get(re.search(r'href="([^"]+descriptor=l10[^"]+)"', text_of(page))[1])
    assert (fields_of(form)["measured"], fields_of(form)["minutes"]) == ("70.0", "10")
    place = {"location": "Made up", "near_lane": "100", "lanes": "2", "ground": "soft"}
    go_through(planner, form, place | {"autos": "150", "trucks": "10", "auto_speed": "45"})
    assert project.measurements.get().details["measured_db"] == 70
