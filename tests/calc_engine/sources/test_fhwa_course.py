"""Every worked example, table and student problem of the FHWA course. Each expected value is printed there."""

import pytest

from calc_engine import read_site
from tests.calc_engine.sample_sources import AIRCRAFT, AIRPORT, PEAK_HOUR, RAIL, known, parts
from tests.documents import assessed, ldn, lines, site, source_lines


def whole(printed):
    return pytest.approx(printed, abs=0.5)


def tenths(printed):
    return pytest.approx(printed, abs=0.05)


def test_the_rail_example():
    [rail] = assessed(RAIL).sources
    trains = [row.values[0] for row in rail.supporting_worksheets[0].rows if row.line in "23"]
    assert trains == whole([111, 2220, 98, 76])
    # The course works on with the cars' EL rounded from 76.2 to 76, which is why 55.5 is printed as 55.
    assert [parts(rail)["Locomotives"], parts(rail)["Rail cars"] - (trains[3] - 76)] == whole([64, 55])
    assert rail.ldn == whole(65)


def test_the_screening_example():
    # The course swaps the figures of its two contours: the louder one must be the smaller.
    airport = read_site(site(AIRPORT)).sources[0]
    assert source_lines(AIRPORT)["3"] == [225]
    assert airport.contour(65) == pytest.approx((4200, 31000), rel=1e-3)
    assert airport.contour(75) == pytest.approx((2000, 11000), rel=1e-3)


@pytest.mark.parametrize(("beyond", "offset", "level"), [(0, 4200, 65), (31000, 0, 65), (0, 2000, 75), (11000, 0, 75)])
def test_a_site_on_a_screening_contour(beyond, offset, level):
    assert ldn(AIRPORT | {"beyond_end_ft": beyond, "offset_ft": offset}) == tenths(level)


def test_the_aircraft_example():
    sheet = source_lines(AIRCRAFT)
    assert sheet["5"] + sheet["7"] == whole([32, 71])


def test_the_sum_of_sources():
    result = assessed(known(58), known(62), PEAK_HOUR, population_per_sq_mi=5000)
    highway = lines(result.sources[2].worksheet)
    assert highway["4"] + highway["5"] == tenths([-2.8, 4.5])
    assert [result.background.ldn, result.sources[2].ldn, result.ldn] == whole([59, 67, 69])


PEAK_HOUR_DB = {
    4: 0.2, 5: -0.8, 6: -1.6, 7: -2.3, 8: -2.8, 9: -3.3, 10: -3.8, 11: -4.2, 12: -4.6, 13: -4.9, 14: -5.3, 15: -5.6,
    17: -6.1, 20: -6.8,
}  # fmt: skip
NIGHT_DB = {0: 0, 5: 1.6, 10: 2.8, 15: 3.7, 20: 4.5, 25: 5.1, 30: 5.7, 35: 6.2, 40: 6.6}


@pytest.mark.parametrize(("share", "printed"), PEAK_HOUR_DB.items())
def test_the_peak_hour_table_of_fig_4_20(share, printed):
    assert ldn(PEAK_HOUR | {"peak_hour_pct": share, "night_pct": 0}) - 65 == tenths(printed)


@pytest.mark.parametrize(("share", "printed"), NIGHT_DB.items())
def test_the_night_table_of_fig_4_20(share, printed):
    assert ldn(PEAK_HOUR | {"peak_hour_pct": 100 / 24, "night_pct": share}) - 65 == tenths(printed)


FIG_4_19 = {
    "b747": (111.5, 108.3), "b707": (110.9, 106.4), "b707_quiet": (109.7, 97.2), "b727": (109.6, 101.1),
    "b727_quiet": (109.3, 96.1), "b747_quiet": (108.6, 103.1), "business_jet": (104.9, 101.3), "b737": (101.9, 94.3),
    "b737_quiet": (101.9, 93.1), "dc10": (101.8, 98.8), "four_propellers": (98.8, 90.3),
    "four_turboprops": (97.8, 92.1), "two_turboprops": (93.5, 92.4), "two_large_propellers": (92.5, 87.3),
    "two_small_propellers": (83.2, 80.5), "small_jet": (81.4, 80.3), "one_propeller": (81.8, 72.9),
}  # fmt: skip


@pytest.mark.parametrize(("aircraft", "printed"), FIG_4_19.items())
def test_the_17_types_of_fig_4_19(aircraft, printed):
    flights = [{"aircraft": aircraft, "movement": way, "day": 1, "night": 0} for way in ("takeoff", "landing")]
    [result] = assessed(AIRCRAFT | {"operations": flights}).sources
    assert [part.ldn + 49.4 for part in result.components] == pytest.approx(printed)
    assert "hold only under the flight path" in result.warnings[0]


STUDENT_TRAINS = {"day": 14, "night": 1, "locomotives": 4, "cars": 100, "speed_mph": 100 / 1.609344}
STUDENT_SOURCES = (
    {"type": "road_peak_hour", "name": "Highway", "leq": 73, "peak_hour_pct": 10, "night_pct": 15},
    {"type": "rail", "distance_ft": 150 / 0.3048, "trains": [STUDENT_TRAINS]},
    {"type": "aircraft", "operations": [{"sel": 98, "day": 2, "night": 2}, {"sel": 92, "day": 35, "night": 5}]},
)
STUDENT_PLACE = {"ground": "hard", "population_per_sq_mi": 8000}


def test_the_student_problem():
    result = assessed(*STUDENT_SOURCES, **STUDENT_PLACE)
    highway, rail, aircraft = result.sources
    assert parts(rail) == tenths({"Locomotives": 60.8, "Rail cars": 58.8})
    assert lines(aircraft.worksheet)["5"] + lines(aircraft.worksheet)["6"] == whole([36, 30, 62, 62])
    assert [result.background.ldn, rail.ldn, aircraft.ldn, highway.ldn, result.ldn] == whole([61, 63, 65, 73, 74])


def test_the_student_problems_barriers():
    fixes = assessed(*STUDENT_SOURCES, **STUDENT_PLACE, include=["fixes"]).fixes
    [wall] = [wall for wall in fixes.walls if wall.along == "Highway"]
    assert wall.others == whole(68)
    totals = {benefit.reduction_db: benefit.level for benefit in wall.benefits}
    assert totals == whole({5: 71, 7: 70, 10: 69, 15: 68})
    assert (wall.title, wall.needed_db) == ("No wall along Highway is enough", None)
    assert "the rest would make 68.0 dB" in wall.note
    assert not any(fix.meets_limit or fix.changes for fix in fixes.walls + fixes.setbacks)
