"""Contours are squares about the origin, so that every distance can be worked by hand."""

import math

import numpy as np
import pytest
import shapely

from calc_engine.map.bands import BANDS, band_numbers
from calc_engine.map.checks import receiver_warnings, scene_warnings
from calc_engine.map.model import Model
from tests.scenes import contour, level_at, levels_at, read, receiver, road


def square(half_ft, x=0):
    return shapely.box(x - half_ft, -half_ft, x + half_ft, half_ft)


HALF_WIDTH_OUT = 65 - 31.03 * math.log10(2)  # by the rule for a lone contour
NESTED = [contour(square(3000), 65), contour(square(2000), 70), contour(square(1500), 75)]
RINGS = [contour(square(3000) - square(2000), 65), contour(square(2000) - square(1500), 70), NESTED[2]]


@pytest.mark.parametrize("features", [NESTED, NESTED[::-1], RINGS])
def test_levels_are_interpolated_by_distance_and_keep_falling_outside(features):
    points = [(0, y) for y in (0, 1750, 2000, 2200, 3000, 6000)]
    assert levels_at(points, *features) == pytest.approx([75.1, 72.5, 70, 69, 65, HALF_WIDTH_OUT], abs=0.02)


def test_outside_the_lowest_a_gentle_slope_between_the_lowest_two_goes_on():
    """5 dB in 2,500 ft. The rule for a lone contour would give 61.1."""
    assert level_at(0, 4000, NESTED[0], contour(square(500), 70)) == pytest.approx(63, abs=0.02)


def test_outside_a_lone_contour_the_level_falls_as_in_airport_screening():
    assert level_at(0, 6000, NESTED[0]) == pytest.approx(HALF_WIDTH_OUT, abs=0.02)


def test_land_inside_a_65_db_contour_is_above_65():
    inside, outside = band_numbers(levels_at([(0, 2990), (0, 3010)], NESTED[0]))
    assert (BANDS[inside], BANDS[outside]) == ((65, 70), (60, 65))


def test_an_island_is_part_of_its_airport_and_is_not_added_to_it():
    island = contour(square(300, x=4000), 65)
    edge, main, beyond = levels_at([(4300, 0), (0, 2500), (5000, 0)], *NESTED, island)
    assert (edge, main) == pytest.approx((65, 67.5), abs=0.02)
    assert beyond < 65


def test_the_far_end_of_a_long_65_db_contour_is_above_65_too():
    """By distance alone it would be 65 + 5 × 100 / 39,100."""
    long = contour(shapely.box(-3000, -3000, 40_000, 3000), 65)
    assert level_at(39_900, 0, long, contour(square(900), 70)) == pytest.approx(65.1, abs=0.005)


def test_far_from_their_contours_airports_add_as_energies_and_so_does_a_road():
    each = 65 - 31.03 * math.log10(1 + 27_000 / 3000)
    assert level_at(30_000, 0, NESTED[0], contour(square(3000, 60_000), 65)) == pytest.approx(each + 3.01, abs=0.02)
    expected = 10 * math.log10(10**6.75 + 10 ** (level_at(0, 2500, road()) / 10))
    assert level_at(0, 2500, *NESTED, road()) == pytest.approx(expected, abs=0.02)


def test_a_gap_between_two_airfields_stays_under_their_contour():
    assert 64 < level_at(3100, 0, NESTED[0], contour(square(3000, 6200), 65)) < 65


def test_a_quiet_hole_lies_between_its_contour_and_the_one_below():
    """Its middle is 500 ft from the 70 and 3,000 ft from the 65."""
    holed = contour(square(2000) - square(500), 70)
    assert levels_at([(0, 0), (0, 500)], NESTED[0], holed) == pytest.approx([65 + 5 * 3000 / 3500, 70], abs=0.02)


def test_the_hole_in_the_highest_of_several_bands_is_the_loudest_land():
    """A quiet hole would be in the band below."""
    assert level_at(0, 0, *RINGS[:2]) == pytest.approx(70.1, abs=0.02)


@pytest.mark.parametrize("lowest", [NESTED[0], RINGS[0]])
def test_a_contour_that_one_part_lacks_is_passed_over(lowest):
    """Another airfield has a 70. Here 65 and 75 are 2,000 ft apart."""
    other = [contour(square(3000, 90_000), 65), contour(square(2000, 90_000), 70)]
    assert level_at(0, 1500, lowest, contour(square(1000), 75), *other) == pytest.approx(72.5, abs=0.02)


def test_a_part_with_no_contour_below_it_falls_from_its_own_level():
    lone = contour(square(3000, 90_000), 70)
    assert levels_at([(90_000, 0), (90_000, 6000)], *NESTED, lone) == pytest.approx(
        [70.1, HALF_WIDTH_OUT + 5], abs=0.02
    )


CROSSING = [NESTED[0], contour(shapely.box(-2000, -2000, 3020, 2000), 70)]
CLOSED = [contour(square(3000), 65, assumed=["outline"]), NESTED[1]]
TWO_PEAKS = [contour(square(9000), 65), *NESTED[1:], contour(square(500, 6000), 70)]


def test_where_contours_cross_the_louder_counts():
    assert levels_at([(3010, 0), (0, 2500)], *CROSSING) == pytest.approx([70.1, 67.5], abs=0.02)


@pytest.mark.parametrize(
    ("features", "point", "words"),
    [
        (NESTED, (0, 2500), []),
        (RINGS, (0, 1800), []),
        (NESTED, (0, 3100), ["Outside its lowest contour (65 dB)"]),
        (NESTED, (0, 0), ["It may be far higher"]),
        (TWO_PEAKS, (6000, 0), ["as high as the next contour"]),
        (RINGS[:1], (0, 0), ["Outside its lowest", "Holes in its lowest contour"]),
        (CROSSING, (2900, 2500), ["70 dB contour crosses or runs along"]),
        (CROSSING, (-2500, 0), []),
        (CLOSED, (0, 2500), ["near the cut are not to be trusted"]),
        ([*NESTED, road([(-9000, 90_000), (9000, 90_000)])], (0, 90_100), []),
    ],
)
def test_a_doubtful_level_has_a_warning_that_names_its_receiver(features, point, words):
    scene = read(*features, receiver(*point, name="School"), receiver(0, 0, name="Drowned"))
    model, levels = Model(scene, 5), np.array([level_at(*point, *features), 200])
    warnings = list(receiver_warnings(scene, model, levels))
    assert len(warnings) == len(words)
    for warning, expected in zip(warnings, words, strict=True):
        assert expected in warning
        assert warning.endswith("This concerns School.")
        assert expected in " ".join(scene_warnings(scene, model))


@pytest.mark.parametrize("features", [NESTED, RINGS])
def test_a_map_of_sound_contours_warns_only_of_the_land_beyond_them(features):
    scene = read(*features)
    assert [it.split()[1] for it in scene_warnings(scene, Model(scene, 5))] == ["Outside", "Inside"]
