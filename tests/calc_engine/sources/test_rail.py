"""The FHWA rail method, against its equations worked here."""

from math import cos, hypot, log10, pi, sqrt, tanh

import pytest

from tests.calc_engine.sample_sources import FREIGHT, RAIL, added, parts
from tests.documents import assessed, ldn

D = RAIL["distance_ft"]
LOCOMOTIVES = 98 + 10 * log10(111 * 15 / 64) + 15 * log10(15 / 60) - 38.8
CARS = 82 + 30 * log10(0.64) + 10 * log10(2220 * 15 / 64) + 15 * log10(15 / 60) - 38.8


def heard(rail, **fields):
    return list(parts(assessed(rail, **fields).sources[0]).values())


def wall_db(source_ft, top_ft, to_wall_ft):
    """Kurze and Anderson's loss along an endless line, by the midpoint rule, for an ear 5 ft up."""
    detour = hypot(to_wall_ft, top_ft - source_ft) + hypot(D - to_wall_ft, top_ft - 5) - hypot(D, 5 - source_ft)
    cosines = [cos((step + 0.5) * pi / 4000) for step in range(2000)]
    xs = [sqrt(4 * pi * detour * c / 2.25) for c in cosines]
    passed = [sqrt(c) * max(0.01, 10**-0.5 * (tanh(x) / x) ** 2) for c, x in zip(cosines, xs, strict=True)]
    return -10 * log10(sum(passed) / sum(map(sqrt, cosines)))


@pytest.mark.parametrize(
    ("change", "levels"),
    [
        ({}, [LOCOMOTIVES, CARS]),
        ({"track": "jointed"}, [LOCOMOTIVES, CARS + 6]),
        ({"horn_ft": D}, [LOCOMOTIVES, CARS, LOCOMOTIVES + 10]),
        ({"horn_ft": 2 * D}, [LOCOMOTIVES, CARS, LOCOMOTIVES + 10 - 6.02]),
        ({"horn_ft": 10 * D}, [LOCOMOTIVES, CARS, LOCOMOTIVES - 10]),
        ({"horn_ft": 10 * D + 1}, [LOCOMOTIVES, CARS]),
        ({"trains": [FREIGHT, FREIGHT]}, [LOCOMOTIVES + 3.01, CARS + 3.01]),
        ({"trains": [FREIGHT | {"locomotives": 0}], "horn_ft": D}, [CARS]),
        ({"segment_angle_deg": 18, "horn_ft": D}, [LOCOMOTIVES - 10, CARS - 10, LOCOMOTIVES + 10]),
        ({"buildings": {"rows": 1}, "horn_ft": D}, [LOCOMOTIVES - 4.5, CARS - 4.5, LOCOMOTIVES + 10]),
    ],
)
def test_each_part(change, levels):
    assert heard(RAIL | change) == pytest.approx(levels, abs=0.001)
    assert ldn(RAIL | change) == pytest.approx(added(*levels), abs=0.001)


def test_each_group_has_its_own_speed():
    # At twice the speed, locomotives pass in half the time (−3 dB), and cars are 9 dB louder as they do.
    fast = FREIGHT | {"speed_mph": 2 * FREIGHT["speed_mph"]}
    expected = [added(LOCOMOTIVES, LOCOMOTIVES - 3.01), added(CARS, CARS + 6.02)]
    assert heard(RAIL | {"trains": [FREIGHT, fast]}) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("place", [{"ground": "hard"}, {"observer_height_ft": 10}])
def test_hard_ground_or_an_upper_floor(place):
    assert ldn(RAIL, **place) == pytest.approx(added(LOCOMOTIVES, CARS) + 5 * log10(4))


def test_a_wall_hides_the_cars_before_the_locomotives():
    # D / DB is 7.9, so a wall that hides a source takes 4 dB of soft ground away (EPA manual, Fig. 4-14).
    low, high = (heard(RAIL | {"barrier": {"height_ft": feet, "to_near_lane_ft": 25}}) for feet in (10, 20))
    assert low == pytest.approx([LOCOMOTIVES, CARS - wall_db(0, 10, 25) + 4], abs=0.01)
    assert high == pytest.approx([LOCOMOTIVES - wall_db(15, 20, 25) + 4, CARS - wall_db(0, 20, 25) + 4], abs=0.01)


def test_a_track_in_segments_with_one_horn_is_the_whole_track():
    near, far = RAIL | {"segment_angle_deg": 50, "horn_ft": 400}, RAIL | {"segment_angle_deg": 130}
    assert ldn(near, far) == pytest.approx(ldn(RAIL | {"horn_ft": 400}))
    assert "segment" not in " ".join(assessed(near, far).warnings)
    assert "horn on more than one segment" in assessed(near, far | {"horn_ft": 400}).warnings[-1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"horn_ft": 5000}, "does not change the level"),
        ({"horn_ft": 300, "trains": [FREIGHT | {"locomotives": 0}]}, "horns are left out"),
        ({"horn_ft": 300, "buildings": {"rows": 1}}, "does not shield horns"),
        ({"barrier": {"height_ft": 10, "to_near_lane_ft": 25}}, "sees locomotives"),
        ({"trains": [FREIGHT | {"day": 0, "night": 0}]}, "no trains"),
        ({"distance_ft": 3001}, "50 ft to 3,000 ft"),
        ({"segment_angle_deg": 60}, "add its other segments"),
    ],
)
def test_warnings(change, words):
    assert words in " ".join(assessed(RAIL | change).warnings)
