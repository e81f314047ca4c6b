"""Expected values are printed in the EPA manual, section 3, unless a test says otherwise."""

import pytest

from tests.documents import DIRECT, assessed, ldn, source_lines, without

# Fig. 3-3: nighttime percent and adjustment 1.
FIG_3_3 = {0: -3.5, 2: -3, 3: -2.5, 5: -2, 7: -1.5, 10: -1, 12: -0.5, 15: 0, 18: 0.5, 22: 1, 25: 1.5, 30: 2, 35: 2.5,
           40: 3, 45: 3.5, 50: 3.5}  # fmt: skip
# Fig. 3-4: a row for each percent of heavy trucks from 0, a column for each 5 mph from 25.
FIG_3_4 = """
-14 -12.5 -11.5 -10 -9 -8 -7.5 -6.5 -6
-9.5 -9 -8.5 -7.5 -7 -6.5 -6 -5 -4.5
-7 -7 -6.5 -6 -5.5 -5 -4.5 -4 -3.5
-6 -5.5 -5 -5 -4.5 -4.5 -3.5 -3 -2.5
-4.5 -4.5 -4.5 -4 -4 -4 -3 -2.5 -2
-4 -3.5 -3.5 -3.5 -3 -3 -2.5 -2 -1.5
-3 -3 -3 -2.5 -2.5 -2 -1.5 -1 -1
-2.5 -2.5 -2 -2 -2 -1.5 -1 -1 -0.5
-2 -2 -2 -1.5 -1.5 -1.5 -1 -0.5 0
-1.5 -1.5 -1 -1 -1 -1 -0.5 0 0.5
-1 -1 -1 -0.5 -0.5 -0.5 0 0.5 1
-0.5 -0.5 -0.5 -0.5 0 0 0.5 1 1
0 0 0 0 0 0 0.5 1 1.5
0 0 0.5 0.5 0.5 0.5 1 1.5 2
0.5 0.5 0.5 0.5 0.5 1 1 1.5 2
0.5 0.5 1 1 1 1 1.5 2 2.5
1 1 1 1 1 1.5 1.5 2 2.5
1 1.5 1.5 1.5 1.5 1.5 2 2.5 3
1.5 1.5 1.5 1.5 1.5 1.5 2 2.5 3
1.5 1.5 2 2 2 2 2.5 3 3
2 2 2 2 2 2 2.5 3 3.5
2 2 2 2 2.5 2.5 3 3 3.5
2.5 2.5 2.5 2.5 2.5 2.5 3 3.5 4
2.5 2.5 2.5 2.5 2.5 2.5 3 3.5 4
2.5 2.5 2.5 3 3 3 3.5 3.5 4
3 3 3 3 3 3 3.5 4 4.5
"""


def test_illustration_3_3():
    # Read from charts in 0.5 dB steps.
    sheet = source_lines(DIRECT)
    for line, printed in {"2": 73.0, "3.1": -1.0, "3.2": -2.5, "3.3": 2.0, "3.4": 71.5}.items():
        assert sheet[line] == [pytest.approx(printed, abs=0.25)], line


@pytest.mark.parametrize(("night_pct", "printed"), FIG_3_3.items())
def test_fig_3_3(night_pct, printed):
    assert source_lines(DIRECT | {"night_pct": night_pct})["3.1"] == [pytest.approx(printed, abs=0.25)]


def test_fig_3_4_but_for_its_three_slips():
    misses = {}
    for heavy, row in enumerate(FIG_3_4.strip().splitlines()):
        for speed, printed in zip(range(25, 70, 5), row.split(), strict=True):
            [computed] = source_lines(DIRECT | {"heavy_truck_pct": heavy, "speed_mph": speed})["3.2"]
            if abs(computed - float(printed)) > 0.26:
                misses[heavy, speed] = abs(computed - float(printed))
    assert set(misses) == {(4, 50), (8, 35), (13, 35)}
    assert max(misses.values()) < 0.55  # each is one step of the table off


def test_contours_of_step_4():
    # Read from a logarithmic chart, to about 5 %.
    contours = assessed(DIRECT, contours_db=[75, 70, 65]).setbacks[0].contours
    assert [contour.distance_ft for contour in contours] == pytest.approx([105, 230, 480], rel=0.05)


def test_an_upper_floor_hears_soft_ground_as_hard():
    # The footnote to step 2.1.
    assert ldn(DIRECT, observer_height_ft=10) == ldn(DIRECT, ground="hard")
    assert ldn(DIRECT, observer_height_ft=9.9) == ldn(DIRECT)


def test_defaults_are_used_and_marked():
    result = assessed(without(DIRECT, "night_pct", "heavy_truck_pct"))
    assert result.ldn == ldn(DIRECT | {"night_pct": 15, "heavy_truck_pct": 4})
    assert [(a.field, a.value) for a in result.sources[0].assumptions] == [
        ("night_pct", "15%"),
        ("heavy_truck_pct", "4%"),
    ]
    assert [row.values for row in result.sources[0].worksheet.rows if row.assumed] == [[15], [4]]


def test_hourly_leq_by_hand():
    # Eq. C-1 for 2,000 autos an hour at 50 mph, 100 ft, hard ground: 68.97 + 10 log(0.4) + 1.7, plus the 2 dB.
    road = DIRECT | {"vehicles_per_hour": 2000, "speed_mph": 50, "distance_ft": 100, "heavy_truck_pct": 0}
    assert assessed(road, ground="hard").sources[0].hourly_leq == pytest.approx(68.69, abs=0.01)
