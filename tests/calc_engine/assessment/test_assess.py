import json
import subprocess
import sys

import pytest

from tests.documents import COMPONENT, DIRECT, OPEN_ROAD, assessed, ldn, lines
from tests.serving import DAYNIGHT


def road_of(level):
    return DIRECT | {"adt": DIRECT["adt"] * 10 ** ((level - ldn(DIRECT)) / 10)}


def test_the_example_of_section_5_3():
    # The manual prints 65 dB for the background and 70 for the sum, adding in half decibels.
    result = assessed(road_of(68), road_of(60), population_per_sq_mi=20000)
    assert result.background.ldn == pytest.approx(65, abs=0.05)
    assert result.ldn == pytest.approx(70, abs=0.25)
    assert lines(result.worksheets[-1])["4"] == [result.ldn]


@pytest.mark.parametrize("road", [DIRECT, COMPONENT, COMPONENT | {"median_ft": 10, "segment_angle_deg": 90}])
def test_no_traffic_has_no_level(road):
    result = assessed(road | {"adt": 0}, population_per_sq_mi=0, contours_db=[65]).as_json()
    assert result["ldn"] is result["hud_category"] is result["sources"][0]["ldn"] is None
    json.dumps(result, allow_nan=False)


def test_json_has_two_decimals():
    # The values are from an independent program.
    result = assessed(DIRECT, COMPONENT).as_json()
    assert [source["ldn"] for source in result["sources"]] == [71.64, 60.47]
    assert result["sources"][0]["worksheet"]["rows"][-1]["values"] == [71.64]


def test_the_manuals_examples_raise_no_warning():
    assert assessed(DIRECT).warnings == assessed(COMPONENT).warnings == []


WALL = COMPONENT["barrier"]


@pytest.mark.parametrize(
    ("road", "words"),
    [
        (DIRECT | {"distance_ft": 49}, "meant for 50 ft to 1,000 ft"),
        (DIRECT | {"distance_ft": 1001}, "meant for 50 ft to 1,000 ft"),
        (DIRECT | {"speed_mph": 70}, "25 to 65 mph"),
        (DIRECT | {"heavy_truck_pct": 30}, "stops at 25%"),
        (DIRECT | {"heavy_truck_pct": 0.06}, "If you meant 6%"),
        (DIRECT | {"night_pct": 85}, "not the daytime share"),
        (DIRECT | {"night_pct": 0.15}, "If you meant 15%"),
        (DIRECT | {"adt": 45}, "very little traffic"),
        (DIRECT | {"adt": 0}, "no traffic"),
        (OPEN_ROAD | {"near_lane_ft": 20, "far_lane_ft": 60}, "meant for 50 ft"),
        (OPEN_ROAD | {"near_lane_ft": 30, "far_lane_ft": 120}, "nearest lane is 30 ft"),
        (OPEN_ROAD | {"far_lane_ft": 2000}, "take up 1,840 ft"),
        (OPEN_ROAD | {"mix_pct": {"auto": 99.94, "heavy_truck": 0.06}}, "If you meant 6%"),
        (OPEN_ROAD | {"mix_pct": {"auto": 10, "heavy_truck": 90}}, "most roads have 4 to 16%"),
        (OPEN_ROAD | {"grade_pct": 0.06}, "If you meant 6%"),
        (OPEN_ROAD | {"grade_pct": -25}, "steeper than almost any"),
        (OPEN_ROAD | {"buildings": {"rows": 9}}, "hardly room for 9 rows"),
        (OPEN_ROAD | {"buildings": {"rows": 1}, "elevation_ft": 30}, "It is 30 ft above the ground"),
        (OPEN_ROAD | {"barrier": WALL | {"height_ft": 13}, "elevation_ft": -12}, "The cut alone would give"),
        (OPEN_ROAD | {"speed_mph": 20}, "25 to 65 mph"),
        (OPEN_ROAD | {"stop_sign_ft": 700}, "more than 600 ft"),
        (OPEN_ROAD | {"elevation_ft": 20}, "shields nothing"),
        (OPEN_ROAD | {"vegetation": {"depth_ft": 60}}, "less than 100 ft"),
        (OPEN_ROAD | {"vegetation": {"depth_ft": 200}}, "only 160 ft away"),
        (OPEN_ROAD | {"segment_angle_deg": 90}, "add its other segments"),
        (OPEN_ROAD | {"segment_angle_deg": 160, "buildings": {"rows": 1, "angle_deg": 170}}, "wider than the segment"),
        (OPEN_ROAD | {"barrier": WALL | {"height_ft": 6}}, "sees heavy trucks"),
        (OPEN_ROAD | {"barrier": WALL | {"height_ft": 0}}, "sees all of the traffic"),
        (OPEN_ROAD | {"barrier": WALL | {"height_ft": 30}}, "charts stop at 25 ft"),
        (OPEN_ROAD | {"barrier": WALL | {"kind": "cut"}}, "not below the site"),
        (OPEN_ROAD | {"barrier": WALL | {"kind": "deck_edge"}}, "not above the site"),
        (OPEN_ROAD | {"barrier": WALL, "elevation_ft": -20}, "includes the depth of the cut"),
        (COMPONENT | {"near_lane_ft": 400, "far_lane_ft": 440, "barrier": WALL | {"to_near_lane_ft": 300}}, "200 ft"),
        (COMPONENT | {"barrier": WALL | {"angle_deg": 120}}, "each hide only part"),
        (COMPONENT | {"barrier": WALL | {"angle_deg": 120}, "buildings": {"rows": 1}}, "holds if nothing else"),
    ],
)
def test_warnings(road, words):
    assert any(words in warning for warning in assessed(road).warnings)


def test_an_upper_floor_may_see_over_the_buildings():
    assert "counted in full" in " ".join(assessed(COMPONENT, observer_height_ft=45).warnings)


def test_a_source_entered_twice_warns():
    half = OPEN_ROAD | {"segment_angle_deg": 90}
    assert "Copy looks the same as Route B" in assessed(DIRECT, DIRECT | {"name": "Copy"}).warnings[-1]
    assert "looks the same" in assessed(DIRECT, DIRECT | {"distance_ft": 500}).warnings[-1]
    assert "counted twice" in assessed(*[half] * 4).warnings[-1]
    assert assessed(half, half).warnings == assessed(DIRECT, COMPONENT).warnings == []


def test_more_than_four_segments_warn():
    assert "5 segments" in " ".join(
        assessed(*[OPEN_ROAD | {"segment_angle_deg": 36, "segment_of": "I-5"}] * 5).warnings
    )


def test_background_that_changes_the_verdict_warns():
    # 60.5 dB and a background of 65.0 make 66.3.
    [warning] = assessed(COMPONENT, population_per_sq_mi=20000).warnings
    assert "Without it the level is 60.5 dB: acceptable" in warning


@pytest.mark.parametrize("cases", ["road", "sources", "l10"])
def test_the_acceptance_cases(shared, cases):
    done = subprocess.run(
        [sys.executable, shared / "cases/check", cases],
        env={"DAYNIGHT": str(DAYNIGHT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
