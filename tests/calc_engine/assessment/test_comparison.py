"""Each column of the comparison is what that method gives when the road is entered for it."""

from math import log10

import pytest
from hypothesis import given

from tests.calc_engine.sample_sources import HUD_ROAD, PEAK_HOUR, RAIL
from tests.documents import DIRECT, assessed, ldn, without
from tests.strategies import component_roads, direct_roads, grounds, heights, shielded_roads


def columns(road, **place):
    [found] = assessed(road, include=["comparisons"], **place).comparisons
    *steps, total = (row.values for row in found.worksheet.rows)
    assert [sum(column) for column in zip(*steps, strict=True)] == pytest.approx(total)
    assert total == [found.direct, found.component, found.hud]
    return total


def each_alone(traffic, distance_ft, heavy_pct, by_class, component=None, **place):
    direct = traffic | {"type": "road_direct", "distance_ft": distance_ft, "heavy_truck_pct": heavy_pct}
    lanes = {"type": "road_component", "near_lane_ft": distance_ft, "far_lane_ft": distance_ft}
    hud = traffic | by_class | {"type": "road_hud", "distance_ft": distance_ft}
    return pytest.approx([ldn(road, **place) for road in (direct, component or traffic | by_class | lanes, hud)])


def only(road, *keys):
    return {key: road[key] for key in keys}


@given(component_roads() | shielded_roads(), grounds, heights)
def test_a_component_road(road, ground, height):
    road |= {"emissions": "tnm", "stop_sign_ft": 300, "median_ft": 4} if road["adt"] % 2 else {"stop_sign_ft": None}
    place = {"ground": ground, "observer_height_ft": height}
    traffic, by_class = only(road, "adt", "speed_mph", "night_pct"), only(road, "mix_pct", "grade_pct", "stop_sign_ft")
    middle_ft, heavy_pct = (road["near_lane_ft"] + road["far_lane_ft"]) / 2, road["mix_pct"]["heavy_truck"]
    assert columns(road, **place) == each_alone(traffic, middle_ft, heavy_pct, by_class, road, **place)


@given(direct_roads, grounds)
def test_a_direct_road(road, ground):
    traffic, heavy = only(road, "adt", "speed_mph", "night_pct"), road["heavy_truck_pct"]
    by_class = {"mix_pct": {"auto": 100 - heavy, "heavy_truck": heavy}}
    assert columns(road, ground=ground) == each_alone(traffic, road["distance_ft"], heavy, by_class, ground=ground)


def test_a_direct_road_of_a_known_kind_lends_its_typical_mix():
    road = without(DIRECT, "night_pct") | {"typical": {"road": "freeway", "area": "rural"}, "heavy_truck_pct": 6}
    assert columns(road) == each_alone(only(road, "adt", "speed_mph", "typical"), 180, 6, {"heavy_truck_pct": 6})


def test_a_hud_road():
    road = HUD_ROAD | {"autos": 18500, "grade_pct": 3, "stop_sign_ft": 300}
    by_class = {"mix_pct": {"auto": 92.5, "medium_truck": 2.5, "heavy_truck": 5}} | only(
        road, "grade_pct", "stop_sign_ft"
    )
    assert columns(road) == each_alone({"adt": 20000, "speed_mph": 40}, 100, 5, by_class)
    faster = road | {"heavy_truck_speed_mph": 60}
    assert columns(faster)[2] == pytest.approx(ldn(faster))


@pytest.mark.parametrize(
    "place",
    [{"type": "road_hud", "distance_ft": 180}, {"type": "road_component", "near_lane_ft": 180, "far_lane_ft": 180}],
)
def test_each_method_has_its_own_night_share_and_buses(place):
    traffic = {"adt": 9000, "speed_mph": 40, "typical": {"road": "city_collector", "area": "rural"}}
    by_class = {"mix_pct": {"auto": 92, "heavy_truck": 3, "large_bus": 5}}
    road = traffic | by_class | place
    assert columns(road) == each_alone(traffic, 180, 3, by_class)
    [found] = assessed(road, include=["comparisons"]).comparisons
    # Fig. 4-3 has 5 % at night.
    assert {row.label: row.values for row in found.worksheet.rows}["Night share not known"] == pytest.approx(
        [0, 0, 10 * log10((1 + 9 * 0.15) / (1 + 9 * 0.05))]
    )
    assert "large buses as heavy trucks" in found.reason


def test_the_reason_begins_with_the_largest_difference():
    # HUD's method misses 5 log(1000 / 50) over hard ground.
    [found] = assessed(DIRECT | {"distance_ft": 1000}, ground="hard", include=["comparisons"]).comparisons
    assert "because HUD's method lets sound fade as over soft ground everywhere (6.5 dB)" in found.reason


def test_only_a_road_with_traffic_is_compared():
    assert assessed(RAIL, PEAK_HOUR, DIRECT | {"adt": 0}, include=["comparisons"]).comparisons == []
