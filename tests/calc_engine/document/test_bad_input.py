"""Bad input for the sources other than roads, and for criteria and scenarios, names its field and its fault."""

import pytest

from calc_engine import InputError, read_site
from calc_engine.common.errors import quoted
from tests.calc_engine.sample_sources import (
    AIRCRAFT,
    AIRPORT,
    FLIGHTS,
    FREIGHT,
    HOURLY,
    HUD_RAIL,
    HUD_ROAD,
    PEAK_HOUR,
    RAIL,
    known,
)
from tests.documents import DIRECT, OPEN_ROAD, site, without

TYPED = without(FLIGHTS, "sel") | {"aircraft": "b727"}
PANEL, HOMES = {"area_sq_ft": 100, "stc": 30}, {"land_use": "Homes", "level": 60}
DECK = OPEN_ROAD | {"elevation_ft": 20, "barrier": {"kind": "deck_edge", "height_ft": 0, "to_near_lane_ft": 10}}


def refused(document, field, words):
    with pytest.raises(InputError) as caught:
        read_site(document)
    [problem] = caught.value.problems
    assert problem.field == field
    assert words in problem.message


@pytest.mark.parametrize(
    ("source", "field", "words"),
    [
        (RAIL | {"horn_ft": 50}, "horn_ft", "cannot be nearer than the track"),
        (RAIL | {"trains": []}, "trains", "at least 1"),
        (RAIL | {"trains": [FREIGHT | {"night": -1}]}, "trains[0].night", "from 0 to 10,000"),
        (RAIL | {"trains": [without(FREIGHT, "cars")]}, "trains[0].cars", "is missing"),
        (RAIL | {"track": "bolted"}, "track", "jointed"),
        (RAIL | {"barrier": {"height_ft": 9, "to_near_lane_ft": 200}}, "barrier.to_near_lane_ft", "from the track"),
        (HOURLY | {"levels": [60] * 23}, "levels", "24 hourly levels, and there are 23"),
        (HOURLY | {"levels": [60] * 25}, "levels", "there are 25"),
        (HOURLY | {"levels": [60] * 23 + [600]}, "levels[23]", "from 0 to 140 dB"),
        (HOURLY | {"levels": [None] + [60] * 23}, "levels[0]", "must be a number"),
        (HOURLY | {"levels": "60 60"}, "levels", "list"),
        (AIRCRAFT | {"operations": [FLIGHTS | TYPED]}, "operations[0].sel", "Give either"),
        (AIRCRAFT | {"operations": [without(FLIGHTS, "sel")]}, "operations[0].sel", "Give either"),
        (AIRCRAFT | {"operations": [TYPED]}, "operations[0].movement", "takeoff or a landing"),
        (AIRCRAFT | {"operations": [TYPED | {"aircraft": "727"}]}, "operations[0].aircraft", '"b727"'),
        (AIRPORT | {"offset_ft": -5}, "offset_ft", "from 0 to 100,000 ft"),
        (known(650), "level", "from 0 to 140 dB"),
        (without(known(60), "level"), "level", "is missing"),
        (known(60, impulsive="yes"), "impulsive", "true or false"),
        (PEAK_HOUR | {"peak_hour_pct": 0.1}, "peak_hour_pct", "from 1 to 100%"),
        (PEAK_HOUR | {"evening_pct": 81}, "evening_pct", "more than all of the traffic"),
        (HUD_ROAD | {"adt": 5000}, "adt", "not both"),
        (HUD_ROAD | {"heavy_truck_pct": 5}, "heavy_truck_pct", "need the daily traffic"),
        (HUD_RAIL | {"speed_mph": 0}, "speed_mph", "from 5 to 90 mph"),
    ],
)
def test_a_bad_source(source, field, words):
    refused(site(source), f"sources[0].{field}", words)


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"indoor": {}}, "indoor.wall", "is missing"),
        ({"indoor": {"wall": PANEL, "reduction_db": 20}}, "indoor.reduction_db", "Give either"),
        ({"indoor": {"wall": PANEL, "window": PANEL, "door": PANEL}}, "indoor.wall.area_sq_ft", "larger than the wall"),
        ({"limits": [HOMES | {"descriptor": "cnel"}]}, "limits[0].descriptor", "needs an evening share"),
        ({"limits": [HOMES, HOMES | {"land_use": "homes"}]}, "limits[1].land_use", "has a limit already"),
        ({"limits": [HOMES | {"land_use": " "}]}, "limits[0].land_use", "cannot be blank"),
        ({"include": ["fix"]}, "include[0]", 'Did you mean "fixes"?'),
        ({"hud_checklist": {"road_nearby": 1}}, "hud_checklist.road_nearby", "true or false"),
        ({"scenarios": [{"years": 2036}]}, "scenarios[0].years", "from 1 to 50"),
        ({"scenarios": [{}] * 13}, "scenarios", "limit is 12"),
        ({"scenarios": [{"changes": [{"source": 0}] * 2}]}, "scenarios[0].changes[1].source", "changed twice"),
    ],
)
def test_a_bad_site(fields, field, words):
    refused(site(DIRECT, **fields), field, words)


@pytest.mark.parametrize(
    ("source", "change", "field", "words"),
    [
        (DIRECT, {"source": 1}, "source", "counted from 0"),
        (DIRECT, {"source": -1}, "source", "from 0 to"),
        (DIRECT, {"surface": "smooth"}, "surface", "cannot take that change"),
        (DIRECT, {"reduction_db": 5}, "reduction_db", "cannot take that change"),
        (RAIL, {"speed_mph": 30}, "speed_mph", "cannot take that change"),
        (AIRCRAFT, {"wall": {"height_ft": 10}}, "wall", "cannot take that change"),
        (known(70, origin="aircraft"), {"reduction_db": 5}, "reduction_db", "nothing about aircraft"),
        (PEAK_HOUR, {"setback_ft": 300}, "setback_ft", "cannot take that change"),
        (DIRECT, {"wall": {"height_ft": 0}}, "wall.height_ft", "from 1 to 100 ft"),
        (DIRECT, {"wall": {"height_ft": 9, "to_near_lane_ft": 180}}, "wall.to_near_lane_ft", "between them"),
        (RAIL, {"setback_ft": 40, "wall": {"height_ft": 9, "to_near_lane_ft": 50}}, "wall.to_near_lane_ft", "between"),
        (DECK, {"wall": {"height_ft": 9, "to_near_lane_ft": 50}}, "wall.to_near_lane_ft", "stands on the edge"),
    ],
)
def test_a_bad_change(source, change, field, words):
    refused(site(source, scenarios=[{"changes": [{"source": 0} | change]}]), f"scenarios[0].changes[0].{field}", words)


def test_a_value_is_quoted_in_its_own_script_without_what_cannot_be_seen():
    assert quoted("Straße 東京\u202e\ud800\n") == '"Straße 東京\\u202e\\ud800\\n"'
