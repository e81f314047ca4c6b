import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc_engine import read_site
from calc_engine.fixes.contours import Profile
from tests.documents import COMPONENT, DIRECT, OPEN_ROAD, assessed, ldn, site, without
from tests.strategies import grounds, heights, railways, shielded_roads


def contour(limit, *sources, **fields):
    return assessed(*sources, contours_db=[limit], **fields).setbacks[0].contours[0]


@pytest.mark.parametrize("limit", [55, 62.5, 75])
def test_an_open_road_in_closed_form(limit):
    # 15 dB for each tenfold distance on soft ground.
    assert contour(limit, DIRECT).distance_ft == math.ceil(180 * 10 ** ((ldn(DIRECT) - limit) / 15))


def test_the_background_counts_and_can_put_a_limit_out_of_reach():
    # By hand: a background of 62 dB leaves the road 61.98 of a total of 65.
    assert contour(65, DIRECT, population_per_sq_mi=10000).distance_ft == math.ceil(
        180 * 10 ** ((ldn(DIRECT) - 61.979) / 15)
    )
    unreachable = contour(60, DIRECT, population_per_sq_mi=10000)
    assert (unreachable.distance_ft, unreachable.source_alone_ft) == (None, contour(60, DIRECT).distance_ft)


def test_the_setback_is_just_behind_a_wall_that_does_enough():
    assert contour(70, COMPONENT).distance_ft == 11


def test_houses_do_not_shield_the_ground_in_front_of_the_site():
    profile = Profile(read_site(site(COMPONENT)), 0)
    nearer = without(COMPONENT, "buildings") | {"near_lane_ft": 100, "far_lane_ft": 140}
    assert profile.total_ldn(100) == pytest.approx(ldn(nearer))
    assert profile.total_ldn(160) == pytest.approx(ldn(COMPONENT))


def test_the_segments_of_a_road_move_together():
    half = OPEN_ROAD | {"segment_angle_deg": 90, "segment_of": "Main Street"}
    assert contour(65, half, half).distance_ft == contour(65, OPEN_ROAD).distance_ft


@settings(max_examples=40)
@given(shielded_roads() | railways(), grounds, heights, st.integers(5, 700), st.floats(-0.6, 0.6))
def test_the_solver_finds_what_trying_every_foot_finds(road, ground, height, distance, offset):
    profile = Profile(read_site(site(road, ground=ground, observer_height_ft=height)), 0)
    limit = profile.source_ldn(distance) + offset
    solved = profile.setback_ft(limit)
    tried = {*range(1, 1200), *range(1200, 26_401, 200), *range(max(1, (solved or 1) - 3), (solved or 1) + 3)}
    too_loud = [feet for feet in tried if profile.source_ldn(feet) > limit]
    assert solved == (None if 26_400 in too_loud else max(too_loud, default=-1) + 1)
