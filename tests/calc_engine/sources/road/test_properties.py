"""What must hold for any road, from the physics and not from any table."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine import read_site
from tests.documents import assessed, ldn, site, without
from tests.strategies import component_roads, grounds, heights, open_roads, shielded_roads


@given(open_roads, grounds)
def test_twice_the_traffic_adds_3_db(road, ground):
    doubled = road | {"adt": 2 * road["adt"]}
    assert ldn(doubled, ground=ground) - ldn(road, ground=ground) == pytest.approx(10 * math.log10(2))


@given(open_roads, grounds, heights, st.integers(1, 2000))
def test_farther_is_never_louder(road, ground, height, more):
    farther = road | {key: road[key] + more for key in ("distance_ft", "near_lane_ft", "far_lane_ft") if key in road}
    assert ldn(farther, ground=ground, observer_height_ft=height) < ldn(road, ground=ground, observer_height_ft=height)


@given(component_roads(), grounds, st.sets(st.integers(1, 179), min_size=1, max_size=5))
def test_splitting_into_segments_changes_nothing(road, ground, cuts):
    ends = [0, *sorted(cuts), 180]
    segments = [road | {"segment_angle_deg": end - start} for start, end in pairwise(ends)]
    assert ldn(*segments, ground=ground) == pytest.approx(ldn(road, ground=ground))


@given(shielded_roads(), grounds, heights)
def test_shielding_is_never_louder(road, ground, height):
    place = {"ground": ground, "observer_height_ft": height}
    assert ldn(road, **place) <= ldn(without(road, "barrier", "buildings"), **place)


@given(open_roads | shielded_roads(), grounds)
def test_the_quick_level_the_worksheet_and_the_components_agree(road, ground):
    result = assessed(road, ground=ground).sources[0]
    document = read_site(site(road, ground=ground))
    assert document.sources[0].level(document.setting) == result.ldn
    assert result.worksheet.rows[-1].values == [result.ldn]
    assert sum(10 ** (part.ldn / 10) for part in result.components) == pytest.approx(10 ** (result.ldn / 10))
