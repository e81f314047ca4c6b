"""A scenario gives what the same site gives when it is edited by hand."""

from math import log10

import pytest

from calc_engine import read_site
from calc_engine.document.scenario import Change
from tests.calc_engine.sample_sources import (
    AIRCRAFT,
    AIRPORT,
    HOURLY,
    HUD_RAIL,
    HUD_ROAD,
    PEAK_HOUR,
    RAIL,
    added,
    held_to,
    known,
    parts,
)
from tests.documents import COMPONENT, DIRECT, OPEN_ROAD, assessed, ldn, site

MIXED = OPEN_ROAD | {"adt": 10000, "mix_pct": {"auto": 60, "medium_truck": 20, "heavy_truck": 20}}
CUT = OPEN_ROAD | {"elevation_ft": -12, "barrier": {"kind": "cut", "height_ft": 14, "to_near_lane_ft": 30}}
DECK = OPEN_ROAD | {"elevation_ft": 20, "barrier": {"kind": "deck_edge", "height_ft": 3, "to_near_lane_ft": 10}}


def outcome(scenario, *sources, **fields):
    return assessed(*sources, scenarios=[scenario], **fields).scenarios[0]


def wall(height_ft, place_ft=None, key="wall"):
    return {key: {"height_ft": height_ft, "to_near_lane_ft": place_ft}}


def barrier(height_ft, place_ft):
    return wall(height_ft, place_ft, "barrier")


@pytest.mark.parametrize(
    ("source", "rate"),
    [
        *((road, 2) for road in (DIRECT, COMPONENT, HUD_ROAD, PEAK_HOUR, HOURLY | {"origin": "road"})),
        *((rail, -1) for rail in (RAIL | {"horn_ft": 300}, HUD_RAIL, known(60, origin="rail", impulsive=True))),
        *((air, 4) for air in (AIRCRAFT, AIRPORT, known(30, descriptor="nef", origin="aircraft"))),
        (known(60), 0),
    ],
)
def test_each_source_grows_at_its_own_rate_for_ten_years_and_the_background_does_not(source, rate):
    rates = {"growth_pct": 2, "rail_growth_pct": -1, "aircraft_growth_pct": 4}
    later, level = outcome(rates, source, population_per_sq_mi=10000), ldn(source) + 100 * log10(1 + rate / 100)
    assert (*later.source_levels, later.ldn) == pytest.approx((level, added(level, 62)))


@pytest.mark.parametrize(
    ("source", "change", "edit"),
    [
        (DIRECT, {"speed_mph": 35, "setback_ft": 300}, {"speed_mph": 35, "distance_ft": 300}),
        (
            DIRECT | {"heavy_truck_pct": 20},
            {"heavy_trucks_removed_pct": 50},
            {"adt": 40500, "heavy_truck_pct": 100 / 9},
        ),
        (MIXED, {"heavy_trucks_removed_pct": 100}, {"adt": 8000, "mix_pct": {"auto": 75, "medium_truck": 25}}),
        (MIXED | {"mix_pct": {"heavy_truck": 99.1}}, {"heavy_trucks_removed_pct": 100}, {"adt": 0}),
        (MIXED, {"surface": "smooth"}, {"surface": "smooth"}),
        (COMPONENT, {"setback_ft": 300}, {"near_lane_ft": 300, "far_lane_ft": 340}),
        (HUD_ROAD, {"heavy_trucks_removed_pct": 25}, {"heavy_trucks": 750}),
        (HUD_ROAD | {"heavy_truck_speed_mph": 60}, {"speed_mph": 30}, {"speed_mph": 30, "heavy_truck_speed_mph": 30}),
        (RAIL | {"track": "jointed"}, {"track": "welded"}, {"track": "welded"}),
        (RAIL | {"horn_ft": 300}, {"horns_silenced": True}, {"horn_ft": None}),
        (RAIL | {"horn_ft": 300}, {"horns_silenced": False}, {}),
        (RAIL | {"distance_ft": 90, "horn_ft": 150}, {"setback_ft": 160}, {"distance_ft": 160, "horn_ft": 200}),
        (HUD_RAIL | {"horns": True}, {"horns_silenced": True}, {"horns": False}),
        (PEAK_HOUR, {"reduction_db": 7}, {"leq": 58}),
        (HOURLY, {"reduction_db": 5}, {"levels": [level - 5 for level in HOURLY["levels"]]}),
        (OPEN_ROAD, wall(12), barrier(12, 20)),
        (RAIL, wall(18, 40), barrier(18, 40)),
        (COMPONENT, wall(20), barrier(20, 10)),
        (CUT, wall(8), barrier(22, 30)),
        (DECK, wall(8), barrier(11, 10)),
        # With no edge given, the wall stands on the site's ground and not in the air beside the road.
        (OPEN_ROAD | {"elevation_ft": 20}, wall(22, 140), barrier(2, 140)),
        (OPEN_ROAD | {"elevation_ft": 20}, wall(2, 140), {}),
        (OPEN_ROAD | {"elevation_ft": -10}, wall(8, 140), barrier(18, 140)),
    ],
)
def test_each_change(source, change, edit):
    changed, edited = outcome({"changes": [{"source": 0} | change]}, source, evening_pct=12), source | edit
    assert (changed.ldn, changed.cnel) == pytest.approx((ldn(edited), assessed(edited, evening_pct=12).cnel))


@pytest.mark.parametrize(
    ("source", "twin"),
    [
        (DIRECT, OPEN_ROAD | {"near_lane_ft": 180, "far_lane_ft": 180}),
        (HUD_ROAD, OPEN_ROAD | {"near_lane_ft": 100, "far_lane_ft": 100}),
        (HUD_RAIL | {"horns": True}, RAIL | {"distance_ft": 100, "horn_ft": 100}),
    ],
)
def test_a_method_without_walls_borrows_the_reduction_of_one_that_has_them(source, twin):
    before, after = (parts(assessed(it).sources[0]) for it in (twin, twin | barrier(18, 40)))
    expected = {name: level + after[name] - before[name] for name, level in parts(assessed(source).sources[0]).items()}
    walled = outcome({"changes": [{"source": 0} | wall(18, 40)]}, source)
    assert walled.ldn == pytest.approx(added(*expected.values()))


@pytest.mark.parametrize(
    ("source", "first", "later"),
    [
        (MIXED, {"heavy_trucks_removed_pct": 50}, {"heavy_trucks_removed_pct": 50, "speed_mph": 30}),
        (MIXED, {"heavy_trucks_removed_pct": 50}, {"heavy_trucks_removed_pct": 0}),
        (PEAK_HOUR, {"reduction_db": 4}, {"reduction_db": 3}),
        (PEAK_HOUR, {"reduction_db": 4}, {"reduction_db": 0}),
        (RAIL | {"horn_ft": 300}, {"horns_silenced": True}, {"horns_silenced": False}),
        (DIRECT, wall(8, 70), wall(14)),
        (DIRECT, {"setback_ft": 300}, wall(14, 200)),
        (DIRECT | {"distance_ft": 60}, wall(10), {"setback_ft": 200}),
        (DECK, wall(4), wall(9)),
        (CUT, wall(4), wall(9)),
        (OPEN_ROAD | {"elevation_ft": 20}, wall(12, 140), wall(16)),
    ],
)
def test_two_changes_made_one(source, first, later):
    place = read_site(site(source))
    [source], (first, later) = place.sources, (Change(source=0, **fields) for fields in (first, later))
    in_turn = later.apply(first.apply(source))
    assert first.then(later, source).apply(source).level(place.setting) == pytest.approx(in_turn.level(place.setting))


def test_a_scenario_says_what_it_does_and_has_its_own_verdict():
    scenario = {"years": 20, "growth_pct": 1.5, "changes": [{"source": 0, "speed_mph": 35} | wall(12)]}
    assert outcome(scenario, DIRECT).changes == [
        "20 years ahead, with yearly growth of road traffic 1.5%.",
        "Route B with a speed of 35 mph and a wall 12 ft high, 50 ft from the centerline.",
    ]
    quieter = outcome({"changes": [{"source": 0, "reduction_db": 10}]}, known(72), **held_to(60))
    assert (quieter.verdict.category, quieter.meets_limit) == ("acceptable", False)


@pytest.mark.parametrize(
    ("source", "scenario", "words"),
    [
        (DIRECT, {"years": 10}, "the site as it is"),
        (DIRECT, {"growth_pct": 0.02}, "If you meant 2%"),
        (DIRECT, {"growth_pct": 20}, "over all of the years"),
        (RAIL, {"growth_pct": 2}, "has no road traffic"),
        (HOURLY, {"growth_pct": 2}, "Growth leaves out Measurement 1"),
        (PEAK_HOUR, {"changes": [{"source": 0, "reduction_db": 25}]}, "more than 20 dB"),
        (DIRECT, {"changes": [{"source": 0} | wall(4)]}, "sees heavy trucks"),
    ],
)
def test_warnings(source, scenario, words):
    assert words in " ".join(outcome(scenario, source).warnings)


def test_usual_growth_raises_no_warning():
    assert outcome({"growth_pct": 2}, DIRECT, RAIL).warnings == []
