"""HUD's method, against its equation worked here: AE − 15 log D + 10 log(N (1 + 9n)) − 49.4."""

from math import log10

import pytest

from tests.calc_engine.sample_sources import AUTO, HUD_RAIL, HUD_ROAD, added, dnl, parts
from tests.documents import OPEN_ROAD, assessed, ldn, source_lines, without

LOCOMOTIVE, CAR = 141.7 - 10 * log10(30), 71.4 + 20 * log10(30)
BY_MIX = without(HUD_ROAD, "autos", "medium_trucks", "heavy_trucks") | {"adt": 10000}
WITH_BUSES = {"auto": 90, "medium_truck": 3, "heavy_truck": 5, "large_bus": 2}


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
    assert ldn(BY_MIX | {"mix_pct": mix}) == pytest.approx(dnl((AUTO, 9000 + 4000), (114.5, 600)))


@pytest.mark.parametrize("kind", ["freeway", "arterial", "city_collector"])  # Fig. 4-3 has 17, 12 and 5 %
def test_an_unknown_night_share_is_15_whatever_the_kind_of_road(kind):
    road = HUD_ROAD | {"typical": {"road": kind, "area": "medium_urban"}}
    [result] = assessed(road).sources
    assert result.ldn == pytest.approx(dnl((AUTO, 25000), (114.5, 1000)))
    assert [(it.value, it.basis) for it in result.assumptions] == [("15%", "HUD's default")]


def test_an_evening_share_that_fits_beside_the_typical_night_is_still_read():
    road = HUD_ROAD | {"typical": {"road": "city_collector", "area": "rural"}, "evening_pct": 90}
    # The evening takes the 85 % that the night leaves.
    assert assessed(road, evening_pct=10).cnel == pytest.approx(ldn(road) + 10 * log10((3 * 85 + 150) / (85 + 150)))


@pytest.mark.parametrize(
    "road",
    [
        BY_MIX | {"mix_pct": WITH_BUSES},
        HUD_ROAD | {"autos": 9000, "medium_trucks": 300, "heavy_trucks": 500, "large_buses": 200},
    ],
)
def test_large_buses_are_heavy_trucks_and_stay_when_trucks_are_removed(road):
    result = assessed(road, scenarios=[{"changes": [{"source": 0, "heavy_trucks_removed_pct": 50}]}, {"growth_pct": 2}])
    assert result.ldn == pytest.approx(dnl((AUTO, 12000), (114.5, 700)))
    assert result.scenarios[0].ldn == pytest.approx(dnl((AUTO, 12000), (114.5, 450)))
    assert result.scenarios[1].ldn == pytest.approx(result.ldn + 100 * log10(1.02))


def test_the_manual_takes_the_same_buses_as_medium_trucks():
    as_trucks = {"auto": 90, "medium_truck": 5, "heavy_truck": 5}
    assert ldn(OPEN_ROAD | {"mix_pct": WITH_BUSES}) == pytest.approx(ldn(OPEN_ROAD | {"mix_pct": as_trucks}))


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


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"locomotives": 0}, "up to 3.5 dB too low"),
        ({"locomotives": 0, "horns": True}, "FHWA's method (rail)"),
        ({"locomotives": 0, "trains_per_day": 0}, None),
        ({"locomotives": 1, "horns": True}, None),
        ({}, None),
    ],
)
def test_only_electric_trains_are_warned_of(change, words):
    warnings = [it for it in assessed(HUD_RAIL | change).warnings if "electric" in it]
    assert [words in it for it in warnings] == ([True] if words else [])


def test_the_advice_on_the_horns_of_electric_trains_brings_them_in():
    trains = [{"day": 8.5, "night": 1.5, "locomotives": 1, "cars": 8, "speed_mph": 30}]
    [result] = assessed({"type": "rail", "distance_ft": 100, "horn_ft": 100, "trains": trains}).sources
    assert parts(result)["Horns"] > ldn(HUD_RAIL | {"locomotives": 0, "cars": 8, "horns": True}) + 14.6
