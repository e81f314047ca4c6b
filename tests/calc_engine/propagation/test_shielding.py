import math

import pytest

from calc_engine.propagation.barrier import attenuation_db, path_difference_ft
from tests.documents import COMPONENT, OPEN_ROAD, ldn, source_lines


@pytest.mark.parametrize(
    ("source_ft", "observer_ft", "printed", "equation"),
    [(0, 5, 16, 16.25), (8, 5, 12, 11.61), (0, 25, 14, 14.36), (8, 25, 9, 8.65)],
)
def test_illustrations_4_9_and_4_10(source_ft, observer_ft, printed, equation):
    # `printed` is read from the manual's chart; `equation` is from an independent program.
    computed = attenuation_db(path_difference_ft(25, 150, source_ft, 15, observer_ft))
    assert computed == pytest.approx(printed, abs=0.5)
    assert computed == pytest.approx(equation, abs=0.006)


@pytest.mark.parametrize("detour", [1e-9, 0.001, 0.05, 0.5, 2, 5, 5.66, 6, 20, 300])
def test_the_short_integral_against_a_plain_sum_of_20000_rays(detour):
    heard = total = 0
    for ray in range(20000):
        cosine = math.cos((ray + 0.5) / 20000 * math.pi / 2)
        x = math.sqrt(2 * math.pi * 2 * detour / 2.25 * cosine)
        heard += math.sqrt(cosine) * 10 ** (-min(20, 5 + 20 * math.log10(x / math.tanh(x))) / 10)
        total += math.sqrt(cosine)
    assert attenuation_db(detour) == pytest.approx(-10 * math.log10(heard / total), abs=0.001)


def test_a_wall_that_the_observer_sees_over_does_nothing():
    # Step 5.3: 0 dB with a line of sight, and so no adjustment either.
    low = OPEN_ROAD | {"barrier": {"height_ft": 4, "to_near_lane_ft": 10}}
    assert ldn(low, observer_height_ft=45) == ldn(OPEN_ROAD, observer_height_ft=45)
    sheet = source_lines(low)
    assert (sheet["14"][2], sheet["15"][2]) == (0, 0)  # heavy trucks, at 8 ft
    assert sheet["14"][0] > 5


@pytest.mark.parametrize(("rows", "printed"), [(0, 0), (1, 4.5), (2, 6), (3, 7.5), (4, 9), (5, 10), (9, 10)])
def test_fig_4_11_buildings(rows, printed):
    assert ldn(OPEN_ROAD) - ldn(OPEN_ROAD | {"buildings": {"rows": rows}}) == pytest.approx(printed)


@pytest.mark.parametrize(
    ("first", "last", "printed"),
    [(0, 99.4, 0), (99.5, 110, 5), (111, 130, 6), (131, 150, 7), (151, 170, 8), (171, 190, 9), (191, 999, 10)],
)
def test_fig_4_11_vegetation(first, last, printed):
    for depth in (first, last):
        assert ldn(OPEN_ROAD) - ldn(OPEN_ROAD | {"vegetation": {"depth_ft": depth}}) == pytest.approx(printed)


def test_buildings_and_vegetation_give_at_most_10_db():
    # Step 5.4.
    both = OPEN_ROAD | {"buildings": {"rows": 3}, "vegetation": {"depth_ft": 150}}
    assert ldn(OPEN_ROAD) - ldn(both) == pytest.approx(10)


@pytest.mark.parametrize(
    ("ratio", "printed"), [(1.24, 0), (1.25, 1), (2.04, 1), (2.05, 2), (3.2, 2), (3.25, 3), (5.04, 3), (5.05, 4)]
)
def test_fig_4_14(ratio, printed):
    road = OPEN_ROAD | {"near_lane_ft": 200, "barrier": {"height_ft": 20, "to_near_lane_ft": 200 / ratio}}
    assert source_lines(road)["15"] == [printed] * 5


def test_fig_4_14_is_zero_in_town_upstairs_and_for_a_cut():
    cut = COMPONENT | {"elevation_ft": -15, "barrier": COMPONENT["barrier"] | {"kind": "cut"}}
    for sheet in (
        source_lines(COMPONENT, ground="hard"),
        source_lines(COMPONENT, observer_height_ft=15),
        source_lines(cut),
    ):
        assert sheet["15"] == [0] * 5


def test_an_elevated_road_by_hand():
    # The observer is 15 ft below the deck, 150 ft from its edge, which is 28.885 ft from the traffic.
    deck = OPEN_ROAD | {"elevation_ft": 20, "barrier": {"kind": "deck_edge", "height_ft": 0, "to_near_lane_ft": 10}}
    detours = source_lines(deck)["14d"]
    assert detours[0] == pytest.approx(28.885 + math.hypot(150, 15) - math.hypot(178.885, 15), abs=0.001)
    assert detours[2] == "in sight"


def test_the_shielding_angle_is_a_share_of_the_segment():
    # Section 5-2: 45° of a 90° segment is hidden as much as 90° of a whole road.
    segment = OPEN_ROAD | {"segment_angle_deg": 90, "buildings": {"rows": 2, "angle_deg": 45}}
    whole = OPEN_ROAD | {"buildings": {"rows": 2, "angle_deg": 90}}
    assert ldn(segment, segment) == pytest.approx(ldn(whole))
