"""Each way into HUD's method, against its equation worked in the tests, and what reports say of the rules."""

import json
from dataclasses import asdict

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calc_engine import read_l10, read_site
from noiseapp.reports.content import build_report
from noiseapp.reports.l10 import build_l10_report
from tests.calc_engine.sample_sources import AUTO, HUD_ROAD, dnl, known
from tests.documents import site
from tests.made_up import KENTUCKY
from tests.noiseapp.maps.places import HIGHWAY, add
from tests.noiseapp.pages import go_through, level_of, text_of

MIX = {"auto": 90, "medium_truck": 3, "heavy_truck": 5, "large_bus": 2}
COLLECTOR = {"road": "city_collector", "area": "rural"}  # 5 % at night, by the manual
ROAD = {"name": "Bus Route", "adt": 10000, "speed_mph": 40, "mix_pct": MIX}
LEVEL = pytest.approx(dnl((AUTO, 9000 + 3000), (114.5, 500 + 200)), abs=0.005)


def heard_by_hud(api, project, roadway):
    made = api.post("sites", project=project.pk, name="Lot 4", ground="soft")["id"]
    api.post("sources", site=made, roadway=roadway, type="road_hud", distance_ft=100)
    return api.get(f"sites/{made}")["ldn"]


def test_a_shared_roadway(api, project):
    assert (
        heard_by_hud(api, project, api.post("roadways", project=project.pk, typical=COLLECTOR, **ROAD)["id"]) == LEVEL
    )


@pytest.mark.parametrize("night", [{}, {"night_pct": 5, "assumed": ["night_pct"]}])  # as a map's export has it
def test_a_road_of_the_map(api, project, night):
    layer = add(project, HIGHWAY | {"properties": {"kind": "road", "width_ft": 24} | ROAD | night})
    api.patch(f"roadways/{(roadway := layer.features.get().roadway_id)}", typical=COLLECTOR)
    assert heard_by_hud(api, project, roadway) == LEVEL


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("autos,medium_trucks,heavy_trucks,large_buses", "9000,300,500,200"),
        (",".join(["adt", *(f"mix_pct.{it}" for it in MIX)]), "10000,90,3,5,2"),
    ],
)
def test_a_spreadsheet(api, project, headings, cells):
    text = f"site,type,ground,distance_ft,speed_mph,typical.road,typical.area,{headings}\n"
    text += f"Lot 4,road_hud,soft,100,40,city_collector,rural,{cells}\n"
    file = SimpleUploadedFile("lots.csv", text.encode())
    assert api.client.post(f"/api/v1/projects/{project.pk}/imports/table", {"file": file}).json()["sites"] == 1
    assert level_of(project.sites.get(name="Lot 4")) == LEVEL


def test_the_wizard(planner, project):
    method = {"in_the_way": "no", "level": "level", "straight": "yes", "stop_sign": "no", "unusual": "no"}
    page = go_through(
        planner, planner.post(f"/projects/{project.pk}/sites/new", follow=True), method | {"method": "hud"},
        {"site_name": "Lot 4", "ground": "soft"}, {"roadway": "new"},
        {"road_name": "Bus Route", "adt": "10000", "speed": "40"}, {"distance": "100"},
    )  # fmt: skip
    assert "HUD’s method assumes 15%" in text_of(page)
    go_through(planner, page, {"night_known": "no"}, {"mix_known": "all"} | MIX, {}, {}, {})
    assert level_of(project.sites.get(name="Lot 4")) == LEVEL


def words_of(report):
    return json.dumps(asdict(report), ensure_ascii=False)


@pytest.mark.parametrize(
    ("level", "where"),
    [(65.04, None), (65.1, "largely undeveloped area"), (75.04, "largely undeveloped area"), (75.1, "Above 75 dB")],
)
def test_a_report_names_the_impact_statement_where_51_104_does(level, where):
    words = words_of(build_report(read_site(site(known(level)))))
    assert words.count("environmental impact statement") == (1 if where else 0)
    assert not where or f"{where}, 24 CFR 51.104(b) calls for" in words
    assert ("unless it is waived" in words and "June 2026, so check" in words) is bool(where)
    assert "quiet outdoor space" in words


def test_the_background_which_hud_leaves_out_calls_for_no_impact_statement():
    document = site(known(64), population_per_sq_mi=10000, hud_checklist={})  # 66.1 dB with its 62
    assert "impact statement" not in words_of(build_report(read_site(document)))


@pytest.mark.parametrize(("medium_trucks", "is_named"), [(500, True), (0, False)])
def test_a_report_names_a_departure(medium_trucks, is_named):
    words = words_of(build_report(read_site(site(HUD_ROAD | {"medium_trucks": medium_trucks}))))
    assert ("Where HUD's DNL Calculator differs" in words) is ("looks like a slip" in words) is is_named


@pytest.mark.parametrize(
    ("fields", "is_named"),
    [
        ({"activity": "E"}, True),  # the L10 is near 70 dB, and E allows 75
        ({"activity": "E", "limit_l10": 80}, True),
        ({"activity": "D"}, True),
        ({"activity": "A"}, False),
        ({"limit_l10": 80}, False),
    ],
)
def test_below_the_criterion_is_not_called_no_impact(fields, is_named):
    report = build_l10_report(read_l10({"ground": "soft", "elements": [KENTUCKY]} | fields))
    assert report.headline.meaning.count("substantial increase") == words_of(report).count("772.11") == is_named
