"""Any document whose numbers are in range gives a message or a finite result, with every part asked for."""

import json
import re

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from calc_engine import InputError, assess, read_site
from calc_engine.document.site import EXTRAS
from tests.calc_engine.sample_sources import held_to


def ends(low, high, usual):
    return st.sampled_from([usual, low, high, *([5e-324, 1e-300, 1e-9] if low == 0 else [])])


def part(required, **optional):
    return st.fixed_dictionaries(required, optional=optional)


def source(kind, required, **optional):
    return part({"type": st.just(kind)} | required, **optional)


def some(strategy):
    return st.lists(strategy, min_size=1, max_size=2)


def one_of(*values):
    return st.sampled_from(values)


FEET, SHARE, SPEED, LEVEL = ends(1, 100_000, 150), ends(0, 100, 10), ends(5, 90, 45), ends(0, 140, 70)
VEHICLES, COUNT, ANGLE, RATE = ends(0, 1e6, 30000), ends(0, 10_000, 20), ends(0, 180, 90), ends(-20, 20, 2)
EVENTS, TRACK = {"day": COUNT, "night": COUNT}, one_of("welded", "jointed")
TRAIN = {"locomotives": ends(0, 20, 2), "cars": ends(0, 500, 50), "speed_mph": SPEED}
ORIGIN = one_of("road", "rail", "aircraft", "other")
MIX = one_of(
    {"auto": 99}, {"heavy_truck": 99.1}, {"heavy_truck": 100, "auto": 1e-300}, {"auto": 9, "heavy_truck": 91.7}
)
TYPICAL = st.just({"road": "freeway", "area": "rural"})
ROAD = {"night_pct": SHARE, "grade_pct": ends(-30, 30, 2), "stop_sign_ft": ends(0, 100_000, 200)}
SHIELDING = {
    "elevation_ft": ends(-300, 300, 10),
    "segment_angle_deg": ends(1, 180, 90),
    "segment_of": st.just("Main"),
    "barrier": part(
        {"height_ft": ends(0, 300, 12), "to_near_lane_ft": ends(0, 0.999, 20)},
        angle_deg=ANGLE,
        kind=one_of("cut", "deck_edge"),
    ),
    "buildings": part({"rows": one_of(0, 1, 100)}, angle_deg=ANGLE),
}
COMPONENT = {"near_lane_ft": FEET, "far_lane_ft": one_of(200, 100_000), "adt": VEHICLES, "speed_mph": SPEED}
LINE = {"distance_ft": FEET, "speed_mph": SPEED}
SOURCES = (
    source("road_direct", LINE | {"adt": VEHICLES}, heavy_truck_pct=SHARE, night_pct=SHARE, typical=TYPICAL),
    source("road_component", COMPONENT | {"mix_pct": MIX}, median_ft=st.just(10), **ROAD, **SHIELDING),
    source("road_component", COMPONENT | {"typical": TYPICAL}, heavy_truck_pct=SHARE, emissions=st.just("tnm")),
    source("road_hud", LINE, autos=VEHICLES, medium_trucks=VEHICLES, heavy_trucks=VEHICLES, **ROAD),
    source("road_hud", LINE | {"adt": VEHICLES, "mix_pct": MIX}, heavy_truck_speed_mph=SPEED),
    source("rail", {"distance_ft": FEET, "trains": some(part(EVENTS | TRAIN))}, horn_ft=FEET, **SHIELDING),
    source("rail_hud", {"distance_ft": FEET, "trains_per_day": COUNT}, horns=st.booleans(), track=TRACK, **TRAIN),
    source("aircraft", {"operations": some(part(EVENTS | {"sel": LEVEL}))}, evening_pct=SHARE),
    source("airport_screening", EVENTS | {"beyond_end_ft": ends(0, 1e5, 9000), "offset_ft": ends(0, 1e5, 900)}),
    source("known_level", {"level": LEVEL}, descriptor=st.just("nef"), impulsive=st.booleans(), origin=ORIGIN),
    source("hourly_levels", {"levels": st.tuples(LEVEL, LEVEL).map(lambda two: [*two] * 12)}, origin=ORIGIN),
    source("road_peak_hour", {"leq": LEVEL, "peak_hour_pct": ends(1, 100, 10)}, night_pct=SHARE),
)
MOVES = {"setback_ft": FEET, "wall": part({"height_ft": ends(1, 100, 12)}, to_near_lane_ft=ends(0, 0.999, 20))}
SLOWER = MOVES | {"speed_mph": SPEED, "heavy_trucks_removed_pct": SHARE}
REDUCTION = {"reduction_db": ends(0, 30, 5)}
CHANGES = {
    **dict.fromkeys(["road_direct", "road_component", "road_hud"], SLOWER),
    **dict.fromkeys(["rail", "rail_hud"], MOVES | {"track": TRACK, "horns_silenced": st.booleans()}),
    **dict.fromkeys(["known_level", "hourly_levels", "road_peak_hour"], REDUCTION),
}
PANEL = part({"area_sq_ft": ends(0.1, 1e6, 100), "stc": ends(0, 90, 30)})
PLACE = part(
    {"ground": one_of("soft", "hard"), "evening_pct": SHARE},
    observer_height_ft=ends(0, 1000, 5),
    population_per_sq_mi=ends(0, 500_000, 3000),
    wall_to_site_ft=FEET,
    hud_checklist=part({}, road_nearby=st.booleans()),
    indoor=part({"reduction_db": ends(0, 70, 20)}) | PANEL.map(lambda panel: {"wall": panel, "window": panel}),
)
GROWTH = part({}, years=one_of(1, 50), growth_pct=RATE, rail_growth_pct=RATE, aircraft_growth_pct=RATE)


@st.composite
def extreme_sites(draw, first):
    sources = [draw(first), *draw(st.lists(st.one_of(SOURCES), max_size=1))]
    changes = [draw(part({"source": st.just(n)}, **CHANGES.get(it["type"], {}))) for n, it in enumerate(sources)]
    asked = {"include": list(EXTRAS), "contours_db": [30, 100], "scenarios": [draw(GROWTH) | {"changes": changes}]}
    return draw(PLACE) | held_to(draw(ends(30, 100, 60)), draw(one_of("ldn", "cnel"))) | asked | {"sources": sources}


@pytest.mark.parametrize("first", SOURCES, ids=range(len(SOURCES)))
@settings(max_examples=25)
@given(data=st.data())
def test_extreme_values(first, data):
    try:
        site = read_site(data.draw(extreme_sites(first)))
    except InputError:
        reject()  # such as a wall behind the site; hypothesis draws another, and fails if few are accepted
    for place in (site, site.under(site.scenarios[0])):
        result = assess(place)
        assert not re.search(r"\b(nan|inf|infinity)\b", json.dumps(result.as_json()) + repr(result), re.IGNORECASE)
        for heard in result.sources:
            assert heard.worksheet.rows[-1].values[-1] == heard.ldn
