"""Expected changes are worked by hand from the equation. The rest are properties."""

import pytest

from calc_engine import assess
from calc_engine.common.decibels import add_levels
from calc_engine.common.errors import InputError
from calc_engine.document.reading import read_site
from calc_engine.sources.correction import Correction

FIT = {
    "study": "Trial", "constant_db": -4, "per_doubling_db": 1, "per_100_trucks_db": 0.5, "per_10_mph_db": -2,
    "nearest_ft": 50, "farthest_ft": 400, "fewest_trucks_per_hour": 20, "most_trucks_per_hour": 300,
    "slowest_mph": 40, "fastest_mph": 60,
}  # fmt: skip
LANES = {"type": "road_component", "near_lane_ft": 200, "far_lane_ft": 280, "adt": 24_000}
LANES |= {"mix_pct": {"auto": 85, "medium_truck": 5, "heavy_truck": 10}}
ROADS = [
    {"type": "road_direct", "distance_ft": 200, "adt": 24_000, "heavy_truck_pct": 10, "vehicles_per_hour": 2000},
    {"type": "road_hud", "distance_ft": 200, "autos": 20_000, "medium_trucks": 900, "heavy_trucks": 2400},
    LANES,
    LANES | {"median_ft": 20, "vehicles_per_hour": 2000},
    LANES | {"segment_angle_deg": 120},
]
CHANGE_DB = -3.5  # −4 + 1 for one doubling + 0.5 for 100 trucks an hour − 1 for 5 mph


def assessed(road, fit=None, **site):
    road = road | {"speed_mph": 55} | ({"correction": {"method": road["type"]} | fit} if fit else {})
    return assess(read_site({"ground": "soft", "sources": [road], **site}))


def test_variables_are_held_to_the_measured_range():
    correction = Correction(method="leq", **FIT)
    assert correction.change_db(5000, 0, 90) == pytest.approx(-4 + 2 + 0.1 - 2)
    assert len(correction.warnings(5000, 0, 90)) == 3
    assert correction.warnings(400, 20, 60) == []
    assert "−4 + 1 log₂(D/100) + 0.5 T/100 − 2 (S − 50)/10" in correction.note()


@pytest.mark.parametrize("road", ROADS)
def test_everything_follows_the_correction(road):
    more = {"evening_pct": 12, "scenarios": [{"changes": [{"source": 0, "wall": {"height_ft": 12}}]}]}
    plain, corrected = assessed(road, **more), assessed(road, FIT, **more, include=["comparisons"])
    assert corrected.ldn - plain.ldn == pytest.approx(CHANGE_DB)
    assert corrected.cnel - plain.cnel == pytest.approx(CHANGE_DB)
    assert corrected.scenarios[0].ldn - plain.scenarios[0].ldn == pytest.approx(CHANGE_DB)
    source, [compared] = corrected.sources[0], corrected.comparisons
    assert add_levels(part.ldn for part in source.components) == pytest.approx(corrected.ldn)
    assert getattr(compared, road["type"].removeprefix("road_")) == pytest.approx(corrected.ldn)
    assert source.hourly_leq == plain.sources[0].hourly_leq


@pytest.mark.parametrize("road", ROADS)
def test_the_worksheet_gains_two_lines_and_keeps_the_rest(road):
    plain, rows = assessed(road), assessed(road, FIT).sources[0].worksheet.rows
    assert [row for row in rows if row.line[0] != "C"] == plain.sources[0].worksheet.rows
    change, total = (row for row in rows if row.line[0] == "C")
    assert "“Trial”" in change.label
    assert [*change.values, *total.values] == pytest.approx([CHANGE_DB, plain.ldn + CHANGE_DB])


def test_a_site_at_the_setback_just_meets_the_limit():
    setback_ft = assessed(ROADS[0], FIT, contours_db=[65]).setbacks[0].contours[0].distance_ft
    nearer, there = (assessed(ROADS[0] | {"distance_ft": it}, FIT).ldn for it in (setback_ft - 1, setback_ft))
    assert nearer > 65 >= there


def test_doubtful_uses_are_warned_of():
    assert "measured only 50 to 400 ft" in " ".join(assessed(ROADS[0] | {"distance_ft": 600}, FIT).warnings)
    assert "only over hard ground" in " ".join(assessed(ROADS[1], FIT | {"ground": "hard"}).warnings)
    assert "counted twice" in " ".join(assessed(LANES | {"emissions": "tnm"}, FIT).warnings)


def test_a_road_without_traffic_stays_silent():
    assert assessed(LANES | {"adt": 0}, FIT).ldn is None


@pytest.mark.parametrize(
    ("change", "field"), [({"method": "road_hud"}, "method"), ({"nearest_ft": 500}, "farthest_ft")]
)
def test_a_correction_that_does_not_fit_is_refused(change, field):
    with pytest.raises(InputError, match=rf"sources\[0\].correction.{field}"):
        assessed(ROADS[0], FIT | change)
