"""Expected values are printed in the EPA manual, sections 4 and 5, unless a test says otherwise."""

import math

import pytest

from tests.documents import COMPONENT, DIRECT, OPEN_ROAD, assessed, ldn, lines, source_lines, without

AUTO, MEDIUM, HEAVY, MOTORCYCLE, MODIFIED = range(5)
# Illustration 4-4 in our order of columns, with the scan's misreadings of lines 1, 8 and 9 put right.
ILLUSTRATION_4_4 = {
    "1": [71.5, 81.5, 89.5, 79.5, 93.5],
    "2": [0, 0, 1, 0, 0],
    "3": [0] * 5,
    "4": [0] * 5,
    "5": [1.5, -9.5, -14, -19, -25],
    "6": [73, 72, 76.5, 60.5, 68.5],
    "8": [8.5] * 5,
    "9": [64.5, 63.5, 68, 52, 60],
    "10": [6] * 5,
    "12": [0] * 5,
    "13": [0] * 5,
    "15": [4] * 5,
}


@pytest.mark.parametrize(("line", "printed"), ILLUSTRATION_4_4.items())
def test_illustration_4_4(line, printed):
    # Each chart is read to 0.5 dB. The heavy trucks' K is misread as -14 for -13.4, which carries into lines 6 and 9.
    computed = source_lines(COMPONENT)[line]
    for column, value in enumerate(printed):
        slip = 0.6 if column == HEAVY and line in ("5", "6", "9") else 0
        assert computed[column] == pytest.approx(value + slip, abs=0.4)


def test_the_lines_where_the_manual_slips_by_hand():
    sheet = source_lines(COMPONENT)
    assert sheet["7"][AUTO] == pytest.approx(178.885, abs=0.001)  # √(160 × 200); printed 180
    assert sheet["11"][AUTO] == pytest.approx(2.04, abs=0.01)  # -10 log(0.5 + 0.5 × 10^-0.6); printed 2.5
    assert sheet["14a"][AUTO] == pytest.approx(28.885, abs=0.001)  # the manual uses the chart for 25 ft
    assert sheet["20"] == [pytest.approx(60.47, abs=0.01)]  # an independent program; printed 59


def test_the_worksheet_has_the_manuals_lines_and_adds_up():
    sheet = source_lines(COMPONENT | {"vegetation": {"depth_ft": 140}, "stop_sign_ft": 200, "surface": "rough"})
    assert [line for line in sheet if line.isdigit()] == [str(line) for line in range(1, 21)]
    for column in range(5):
        at = {int(line): values[column] for line, values in sheet.items() if line.isdigit() and line != "20"}
        assert at[6] == pytest.approx(at[1] + at[2] + at[3] + at[4] + at[5])
        assert at[9] == pytest.approx(at[6] - at[8])
        assert at[16] == pytest.approx(at[14] - at[15])
        assert at[18] == pytest.approx(min(10, at[11] + at[13]) + at[17])
        assert at[19] == pytest.approx(at[9] - at[18])
    assert sheet["20"] == [pytest.approx(10 * math.log10(sum(10 ** (level / 10) for level in sheet["19"])))]


def test_illustration_4_2():
    [parameters] = assessed(COMPONENT).sources[0].supporting_worksheets
    counts = [row.values[0] for row in parameters.rows if row.label.endswith("a day")]
    assert parameters.reference.endswith("Fig. 4-1")
    assert counts == pytest.approx([40050, 3150, 1350, 360, 90])


@pytest.mark.parametrize(
    ("grade", "printed"), [(1.4, 0), (1.5, 1), (-2.5, 1.5), (4, 2), (5.4, 2), (-6, 2.5), (20, 2.5)]
)
def test_fig_4_7_grade(grade, printed):
    assert source_lines(OPEN_ROAD | {"grade_pct": grade})["2"] == [0, 0, printed, 0, 0]


@pytest.mark.parametrize(
    ("first", "last", "printed"),
    [(0, 30.4, -9), (30.5, 50, -8), (51, 85, -7), (86, 120, -6), (121, 170, -5), (171, 230, -4), (231, 310, -3),
     (311, 410, -2), (411, 525, -1), (526, 600, 0)],
)  # fmt: skip
def test_fig_4_7_stop_sign_by_distance(first, last, printed):
    for distance in (first, last):
        # 1,350 heavy trucks step to 3 dB; 360 and 90 motorcycles to 2.
        assert source_lines(OPEN_ROAD | {"stop_sign_ft": distance})["4"] == [printed, printed, 3, 2, 2]


@pytest.mark.parametrize(
    ("trucks", "printed"),
    [(999, 2), (999.5, 3), (3999, 3), (4000, 4), (7999, 4), (8000, 5), (11999, 5), (12000, 6), (19999, 6), (20000, 7)],
)
def test_fig_4_7_stop_sign_by_volume(trucks, printed):
    road = OPEN_ROAD | {"adt": trucks, "mix_pct": {"heavy_truck": 100}}
    assert source_lines(road | {"stop_sign_ft": 600})["4"] == [printed]
    assert source_lines(road | {"stop_sign_ft": 601})["4"] == [0]


@pytest.mark.parametrize(("surface", "printed"), [("smooth", -5), ("rough", 5)])
def test_fig_4_7_surface(surface, printed):
    assert ldn(OPEN_ROAD | {"surface": surface}) - ldn(OPEN_ROAD) == pytest.approx(printed)


def test_agrees_with_the_direct_method_but_for_its_2_db():
    # App. E: "for identical parameters the two methods are designed to yield identical results".
    road = without(DIRECT, "distance_ft", "heavy_truck_pct") | {"type": "road_component"}
    road |= {"near_lane_ft": 180, "far_lane_ft": 180, "mix_pct": {"auto": 94, "heavy_truck": 6}}
    assert ldn(road) == pytest.approx(ldn(DIRECT) - 2, abs=0.02)


def test_todays_fleet():
    # The Traffic Noise Model's emission levels at 55 mph; SEL = EL - 10 log 55 + 20.3.
    sel = source_lines(OPEN_ROAD | {"emissions": "tnm", "speed_mph": 55})["1"]
    assert [level + 17.40 - 20.3 for level in sel[:3]] == pytest.approx([73.81, 79.91, 83.96], abs=0.01)
    assert sel[MODIFIED] - sel[MOTORCYCLE] == pytest.approx(14)


@pytest.mark.parametrize(
    ("road", "area", "night", "mix"),
    [
        ("freeway", "large_urban", 17, [88, 2, 9, 1, 0.1]),
        ("freeway", "rural", 15, [80, 3, 16, 1, 0.1]),
        ("arterial", "medium_urban", 12, [91, 4, 4, 1, 0.2]),
        ("arterial", "rural", 12, [87, 4, 8, 1, 0.1]),
        ("city_collector", "small_urban", 5, [91, 4, 4, 1, 0.2]),
        ("suburban_collector", "rural", 12, [94, 1, 4, 1, 0.2]),
    ],
)
def test_figs_4_3_and_4_4(road, area, night, mix):
    result = assessed(without(OPEN_ROAD, "night_pct", "mix_pct") | {"typical": {"road": road, "area": area}})
    spelt_out = OPEN_ROAD | {"night_pct": night, "mix_pct": dict(zip(OPEN_ROAD["mix_pct"], mix, strict=True))}
    assert result.ldn == pytest.approx(ldn(spelt_out))
    assert [assumption.field for assumption in result.sources[0].assumptions] == ["night_pct", "mix_pct"]


def test_known_heavy_trucks_keep_their_share_among_typical_others():
    # By hand: the urban freeway's other 91.1 parts are scaled to fill 80 %.
    road = without(OPEN_ROAD, "mix_pct") | {
        "heavy_truck_pct": 20,
        "typical": {"road": "freeway", "area": "large_urban"},
    }
    others = {"auto": 88, "medium_truck": 2, "motorcycle": 1, "modified_motorcycle": 0.1}
    mix = {vehicle: share * 80 / 91.1 for vehicle, share in others.items()} | {"heavy_truck": 20}
    assert ldn(road) == pytest.approx(ldn(OPEN_ROAD | {"mix_pct": mix}))


def test_illustration_5_1():
    def segment(level, angle):
        adt = OPEN_ROAD["adt"] * 10 ** ((level - ldn(OPEN_ROAD)) / 10)
        return OPEN_ROAD | {"adt": adt, "segment_angle_deg": angle}

    worksheet = assessed(segment(68, 97), segment(70, 60), segment(68, 80)).worksheets[0]
    sheet = lines(worksheet)
    assert worksheet.reference.endswith("Fig. 5-6")
    assert sheet["1"] == pytest.approx([68, 70, 68])
    assert sheet["3"] == pytest.approx([2.5, 5, 3.5], abs=0.25)
    assert sheet["4"] == pytest.approx([65.5, 65, 64.5], abs=0.25)
    assert sheet["5"] == pytest.approx([70], abs=0.25)


def test_a_divided_road_is_its_two_sides_entered_by_hand():
    divided = COMPONENT | {"far_lane_ft": 308, "median_ft": 100}
    near = COMPONENT | {"adt": 22500, "far_lane_ft": 184}
    far = near | {"near_lane_ft": 284, "far_lane_ft": 308, "barrier": {"height_ft": 15, "to_near_lane_ft": 134}}
    result = assessed(divided).sources[0]
    assert result.ldn == pytest.approx(ldn(near, far))
    assert lines(result.worksheet)["4"] == pytest.approx([ldn(near), ldn(far)])
    assert sum(10 ** (part.ldn / 10) for part in result.components) == pytest.approx(10 ** (result.ldn / 10))


def test_hourly_leq_is_a_day_of_such_hours():
    # App. B.
    leq = assessed(COMPONENT | {"vehicles_per_hour": 4000}).sources[0].hourly_leq
    assert leq == pytest.approx(ldn(COMPONENT | {"adt": 96000, "night_pct": 0}))
