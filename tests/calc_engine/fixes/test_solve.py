"""What is suggested, and why nothing is. Levels are worked by hand, or come from the site edited by hand."""

from math import ceil

import pytest

from tests.calc_engine.sample_sources import AIRCRAFT, HUD_RAIL, HUD_ROAD, RAIL, added, held_to, known, parts
from tests.documents import COMPONENT, DIRECT, OPEN_ROAD, assessed, ldn


def fixes(*sources, **fields):
    return assessed(*sources, include=["fixes"], **fields).fixes


def test_a_setback_in_closed_form():
    # 15 dB for each tenfold distance, and 62 dB from elsewhere leaves the road 61.979.
    [fix] = fixes(DIRECT, known(62)).setbacks
    assert fix.changes[0].setback_ft == ceil(180 * 10 ** ((ldn(DIRECT) - 61.979) / 15))
    assert "other sources are taken to stay as loud" in fix.note


def test_aircraft_alone_leave_nothing_to_try():
    found = fixes(AIRCRAFT, known(70, origin="aircraft"))
    assert found.setbacks == found.walls == found.measures == []


@pytest.mark.parametrize("rail", [RAIL | {"horn_ft": 200}, HUD_RAIL | {"horns": True}])
def test_horns_are_among_what_no_wall_lowers(rail):
    [wall], heard = fixes(rail).walls, parts(assessed(rail).sources[0])
    horns, trains = heard.pop("Horns"), added(*heard.values())
    assert (wall.others, wall.needed_db, wall.height_ft) == (pytest.approx(horns), None, None)
    assert [it.level for it in wall.benefits] == pytest.approx([added(horns, trains - db) for db in (5, 7, 10, 15)])
    assert "horns" in wall.note


@pytest.mark.parametrize(("level", "reduction"), [(70, 5), (70.1, 6), (85, 20), (85.1, None)])
def test_a_given_level_gets_a_reduction_of_at_most_20_db(level, reduction):
    [wall] = fixes(known(level, origin="road")).walls
    assert [change.reduction_db for change in wall.changes] == [reduction] * wall.meets_limit
    assert wall.level == (reduction and pytest.approx(level - reduction))


def test_two_loud_sources_need_a_wall_each():
    *alone, together = fixes(DIRECT, HUD_ROAD).walls
    assert [wall.meets_limit for wall in alone] == [False, False]
    assert sorted(change.source for change in together.changes) == [0, 1]


def test_two_walls_are_not_said_to_fail_where_one_will_do():
    # The second road's own wall is higher than any that is tried.
    walled = OPEN_ROAD | {"adt": 900_000, "barrier": {"height_ft": 60, "to_near_lane_ft": 80}}
    limit = ceil(10 * added(ldn(walled), ldn(DIRECT) - 11)) / 10
    assert {wall.along: wall.meets_limit for wall in fixes(DIRECT, walled, **held_to(limit)).walls} == {
        "Route B": True,
        "Suburban highway": False,
    }


def test_a_wall_at_the_lot_line_must_reach_the_line_of_sight_to_a_raised_road():
    # From an ear at 5 ft to truck stacks at 33 ft, 179 ft away, that line is 8.1 ft high 20 ft from the site.
    [wall] = fixes(OPEN_ROAD | {"elevation_ft": 25}, wall_to_site_ft=20).walls
    assert wall.height_ft > 8.1
    assert "140 ft from the nearest lane, with its foot level with the ground at the site" in wall.note


@pytest.mark.parametrize(("fields", "warned"), [({}, False), ({"wall_to_site_ft": 10}, True)])
def test_a_wall_beyond_the_manuals_charts_says_so(fields, warned):
    assert ("charts" in fixes(DIRECT | {"distance_ft": 300}, **fields).walls[0].note) is warned


@pytest.mark.parametrize(
    ("source", "edits"),
    [
        (HUD_ROAD, [{"speed_mph": 30}, {"heavy_trucks": 500}]),
        (OPEN_ROAD | {"speed_mph": 30, "adt": 400_000, "mix_pct": {"auto": 100}}, [{"surface": "smooth"}]),
        (RAIL | {"track": "jointed", "horn_ft": 300}, [{"track": "welded"}, {"horn_ft": None}]),
    ],
)
def test_each_measure_and_then_all_of_them(source, edits):
    edits = edits if len(edits) == 1 else [*edits, edits[0] | edits[1]]
    expected = [added(ldn(source | edit), 55) for edit in edits]
    measures = fixes(source, known(55)).measures
    assert [fix.level for fix in measures] == pytest.approx(expected)
    assert [fix.meets_limit for fix in measures] == [level < 65.05 for level in expected]


def test_each_floor_is_the_site_at_that_height():
    floors = assessed(COMPONENT, RAIL, include=["floors"], **held_to(69)).floors
    expected = [ldn(COMPONENT, RAIL, observer_height_ft=feet) for feet in (5, 15, 25, 35, 45, 55)]
    assert [floor.level for floor in floors] == pytest.approx(expected)
    assert [floor.meets_limit for floor in floors] == [level < 69.05 for level in expected]


@pytest.mark.parametrize(("source", "words"), [(COMPONENT, "counted in full"), (HUD_ROAD, "height is not counted")])
def test_upper_floors_say_what_the_method_misses(source, words):
    ground_floor, upstairs, *_ = assessed(source, include=["floors"]).floors
    assert (ground_floor.note, words in upstairs.note) == ("", True)


def test_a_wall_for_the_yard_does_nothing_for_a_floor_that_sees_over_it():
    [wall] = fixes(OPEN_ROAD, **held_to(round(ldn(OPEN_ROAD) - 1))).walls
    assert wall.floors[0].level == pytest.approx(wall.level)
    assert wall.floors[-1].level > ldn(OPEN_ROAD)
    assert "Floors 2, 3, 4, 5 and 6 stay over the limit" in wall.note


def test_a_wall_along_several_sources_says_where_it_stands_along_each():
    walled = OPEN_ROAD | {"name": "Walled", "barrier": {"height_ft": 2, "to_near_lane_ft": 30}}
    note = fixes(DIRECT, walled).walls[-1].note
    assert "Along Route B it stands 50 ft from the centerline." in note
    assert "Along Walled it stands 30 ft from the nearest lane, in place of the present barrier." in note
