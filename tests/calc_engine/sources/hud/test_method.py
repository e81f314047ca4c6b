"""HUD's method, against its equation worked here: AE − 15 log D + 10 log(N (1 + 9n)) − 49.4."""

from math import log10

import pytest

from tests.calc_engine.sample_sources import HUD_RAIL, HUD_ROAD, added
from tests.documents import assessed, ldn, source_lines, without

AUTO = 64.6 + 20 * log10(40)
LOCOMOTIVE, CAR = 141.7 - 10 * log10(30), 71.4 + 20 * log10(30)


def dnl(*classes, distance_ft=100, night=0.15):
    return added(*(ae - 15 * log10(distance_ft) + 10 * log10(n * (1 + 9 * night)) - 49.4 for ae, n in classes))


@pytest.mark.parametrize(
    ("change", "level"),
    [
        ({}, dnl((AUTO, 25000), (114.5, 1000))),
        ({"distance_ft": 400, "night_pct": 5}, dnl((AUTO, 25000), (114.5, 1000), distance_ft=400, night=0.05)),
        ({"grade_pct": -4}, dnl((AUTO, 25000), (116.5, 1000))),
        ({"speed_mph": 60}, dnl((64.6 + 20 * log10(60), 25000), (80.5 + 20 * log10(60), 1000))),
        ({"speed_mph": 60, "heavy_truck_speed_mph": 50}, dnl((64.6 + 20 * log10(60), 25000), (114.5, 1000))),
        ({"stop_sign_ft": 200}, dnl((AUTO, 25000 * 0.4), (114.5, 1800))),
        ({"stop_sign_ft": 600}, dnl((AUTO, 25000), (114.5, 1800))),
        ({"stop_sign_ft": 601}, dnl((AUTO, 25000), (114.5, 1000))),
    ],
)
@pytest.mark.parametrize("ground", ["soft", "hard"])
def test_a_road(change, level, ground):
    assert ldn(HUD_ROAD | change, ground=ground) == pytest.approx(level)


@pytest.mark.parametrize(
    ("trucks", "factor"),
    [(1200, 1.8), (1201, 2), (2400, 2), (2401, 2.3), (4801, 2.8), (9601, 3.8), (19200, 3.8), (19201, 4.5)],
)
def test_trucks_at_a_stop_sign(trucks, factor):
    road = HUD_ROAD | {"autos": 0, "medium_trucks": 0, "heavy_trucks": trucks, "stop_sign_ft": 100}
    assert ldn(road) == pytest.approx(dnl((114.5, trucks * factor)))


def test_a_mix_counts_motorcycles_as_autos():
    mix = {"auto": 88, "medium_truck": 4, "heavy_truck": 6, "motorcycle": 2}
    road = without(HUD_ROAD, "autos", "medium_trucks", "heavy_trucks") | {"adt": 10000, "mix_pct": mix}
    assert ldn(road) == pytest.approx(dnl((AUTO, 9000 + 4000), (114.5, 600)))


def test_a_count_that_is_left_out_is_listed_as_assumed():
    [road] = assessed(without(HUD_ROAD, "heavy_trucks")).sources
    assert {it.field: it.value for it in road.assumptions} == {"night_pct": "15%", "heavy_trucks": "0 vehicles"}


def test_a_small_count_is_not_taken_for_a_mistyped_share():
    assert assessed(HUD_ROAD | {"heavy_trucks": 20}).sources[0].warnings == []


@pytest.mark.parametrize(
    ("change", "level"),
    [
        ({}, dnl((LOCOMOTIVE, 20), (CAR, 500))),
        ({"horns": True}, dnl((LOCOMOTIVE, 200), (CAR, 500))),
        ({"track": "jointed"}, dnl((LOCOMOTIVE, 20), (CAR, 2000))),
        ({"locomotives": 0, "cars": 8, "horns": True}, dnl((CAR, 80))),
        ({"locomotives": 4, "speed_mph": 60, "night_pct": 40}, dnl((LOCOMOTIVE, 20), (CAR, 2000), night=0.4)),
    ],
)
def test_a_railway(change, level):
    assert ldn(HUD_RAIL | change) == pytest.approx(level)
    by_class = source_lines(HUD_RAIL | change)["11"]
    assert added(*(it for it in by_class if it is not None)) == pytest.approx(level)


@pytest.mark.parametrize("source", [HUD_ROAD, HUD_RAIL])
def test_hard_ground_warns(source):
    assert "several decibels louder" in " ".join(assessed(source, ground="hard").warnings)
