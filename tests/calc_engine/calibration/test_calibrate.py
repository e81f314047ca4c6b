"""Expected values are the bias that was put in, or come from a separate calculation in the test."""

import math

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import stats

from calc_engine import assess
from calc_engine.calibration.calibrate import calibrate
from calc_engine.calibration.fit import Sample
from calc_engine.calibration.measurement import METHODS, Measurement
from calc_engine.calibration.offer import offer
from calc_engine.calibration.prediction import predict
from calc_engine.common.errors import InputError
from calc_engine.document.reading import read_site
from calc_engine.l10.assess import level
from calc_engine.l10.document import read_l10
from tests.calc_engine.calibration.made_up import PLAIN, made_up, sloped

METHOD = "worksheet_117"


@pytest.mark.parametrize("method", METHODS)
def test_a_bias_without_noise_is_recovered_exactly(method):
    correction = calibrate("Trial", method, made_up(1, 20, sloped, method=method, noise_db=0)).correction
    assert (correction.constant_db, *correction.slopes) == pytest.approx((-4, 1.5, 0.8, 1), abs=0.005)


def test_a_bias_is_recovered_through_noise():
    result = calibrate("Trial", METHOD, made_up(2, 270, sloped))
    assert (result.correction.constant_db, *result.correction.slopes) == pytest.approx((-4, 1.5, 0.8, 1), abs=0.4)
    assert result.left_out_error_db == pytest.approx(1.5 * math.sqrt(2 / math.pi), abs=0.15)  # the noise's mean size


@pytest.mark.parametrize("locations", [5, 8, 12, 40])
@pytest.mark.parametrize(("repeats", "shared_db"), [(1, 0), (6, 3)])
def test_noise_alone_is_seldom_corrected(locations, repeats, shared_db):
    chance, offers = np.random.default_rng(locations), 0
    places = np.repeat(np.arange(locations), repeats)
    for _ in range(200):
        terms = chance.uniform((-1, 0, -2), (2.3, 4, 1.5), (locations, 3))[places]
        noise = chance.normal(0, shared_db, locations)[places] + chance.normal(0, 1.5, len(places))
        offers += offer(Sample(places.astype(str), terms, noise)).chosen is not None
    assert offers <= 10


def test_lopsided_noise_is_seldom_corrected():
    chance, places = np.random.default_rng(1), np.arange(50).astype(str)
    samples = [Sample(places, chance.uniform(0, 3, (50, 3)), chance.exponential(3, 50) - 3) for _ in range(200)]
    assert sum(offer(sample).chosen is not None for sample in samples) <= 10


def test_whole_calibrations_of_noise_are_seldom_corrected():
    trials = [made_up(seed, 12, repeats=3, shared_db=3) for seed in range(40)]
    assert sum(calibrate("Trial", METHOD, it).correction is not None for it in trials) <= 2


def test_left_out_errors_are_those_of_refitting_without_each_location():
    measurements = made_up(3, 14, sloped, repeats=3, noise_db=0.7)[:-2]
    points = calibrate("Trial", METHOD, measurements).points
    x = np.array([[1, math.log(it.near_lane_ft), it.trucks, it.auto_speed_mph] for it in measurements])
    y, names = -np.array([it.error_db for it in points]), np.array([it.location for it in measurements])
    weights = np.array([(names == name).sum() ** -0.5 for name in names])
    for place, point in enumerate(points):
        rest = names != names[place]
        fitted = np.linalg.lstsq(x[rest] * weights[rest, None], y[rest] * weights[rest])[0]
        held = x[place].clip(x[rest].min(0), x[rest].max(0))
        assert point.left_out_db - point.predicted_db == pytest.approx(held @ fitted, abs=1e-6)


def test_the_tests_agree_with_scipys_own():
    result = calibrate("Trial", METHOD, made_up(4, 30, sloped))
    measured = np.array([it.measurement.measured_db for it in result.points])
    before, after = np.array([(it.error_db, it.left_out_error_db) for it in result.points]).T
    paired = min(stats.ttest_rel(abs(before) ** power, abs(after) ** power).statistic for power in (1, 2))
    assert result.chosen.gain.t == pytest.approx(paired)
    before, after = before / measured, after / measured
    expected = [stats.ttest_1samp(it, 0).statistic for it in (before, after, abs(before) - abs(after))]
    assert [it.statistic for it in result.tests] == pytest.approx([*expected, before.var() / after.var()])


@pytest.mark.parametrize("locations", [1, 2, 4])
def test_many_measurements_at_few_locations_give_nothing(locations):
    result = calibrate("Trial", METHOD, made_up(5, locations, lambda *_: -6, repeats=20))
    assert result.correction is None
    assert "needs 5 locations" in result.why


def test_a_few_locations_give_a_constant():
    result = calibrate("Trial", METHOD, made_up(6, 7, lambda *_: -5, noise_db=0.5))
    assert result.correction.constant_db == pytest.approx(-5, abs=0.5)
    assert result.correction.slopes == (0, 0, 0)
    assert "Slopes need 10 locations" in result.why


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (lambda it: {"auto_speed_mph": 55}, "varies too little"),
        (lambda it: {"auto_speed_mph": 55 + it["autos"] % 2}, "varies too little"),
        (lambda it: {"auto_speed_mph": 30 if it["location"] == "Made up 1" else 55}, "only one location"),
        (lambda it: {"auto_speed_mph": 30 + it["trucks"] / 12}, "goes so closely"),
        (lambda it: {"auto_speed_mph": 30 + it["trucks"] / 12 + it["autos"] % 3}, "goes so closely"),
    ],
)
def test_a_variable_that_tells_nothing_new_has_no_slope(vary, words):
    result = calibrate("Trial", METHOD, made_up(7, 40, lambda *it: sloped(*it) - 3, vary=vary))
    assert result.correction.per_10_mph_db == 0
    assert max(map(abs, result.correction.slopes)) < 2.5
    assert words in result.why


def test_a_perfect_method_is_left_alone():
    result = calibrate("Trial", METHOD, made_up(8, 15, noise_db=0))
    assert result.correction is None
    assert not result.tests[0].is_significant


def test_doubtful_data_is_named():
    measurements = made_up(9, 30, lambda distance, *_: 7 * math.log2(distance / 100))
    assert "does not fall with distance" in " ".join(calibrate("Trial", METHOD, measurements).warnings)
    measurements = made_up(9, 12)
    measurements[3] = measurements[3].model_copy(update={"measured_db": 110})
    assert "“Made up 4”" in calibrate("Trial", METHOD, measurements).warnings[0]


def test_a_calibration_needs_measurements_of_its_descriptor():
    with pytest.raises(InputError, match="no measurements of Ldn"):
        calibrate("Trial", "road_hud", made_up(1, 3))


def test_a_short_count_is_scaled_to_the_hour():
    short = Measurement(**PLAIN | {"autos": 250, "trucks": 20, "minutes": 10})
    assert predict(METHOD, short) == predict(METHOD, Measurement(**PLAIN | {"trucks": 120}))


def test_a_measurement_is_predicted_as_the_manuals_example():
    # Illustration 3-3 prints 71.5 dB at 180 ft from the centerline, which is 162 ft from the first of four lanes.
    day = {"descriptor": "ldn", "near_lane_ft": 162, "autos": 42_300, "trucks": 2700, "night_pct": 10}
    found = predict("road_direct", Measurement(**PLAIN | day | {"auto_speed_mph": 45}))
    assert found.level_db == pytest.approx(71.5, abs=0.25)
    assert found.variables == pytest.approx((180, 112.5, 45))


@pytest.mark.parametrize("method", ["road_direct", METHOD, "leq"])
def test_a_corrected_site_gives_back_what_was_measured(method):
    measurements = made_up(10, 20, sloped, method=method, noise_db=0, vary=lambda it: {"medium_trucks": 90})
    correction, it = calibrate("Trial", method, measurements).correction.model_dump(), measurements[0]
    if method == "road_direct":
        road = {"type": method, "distance_ft": it.near_lane_ft + 18, "adt": it.vehicles, "correction": correction}
        road |= {"speed_mph": it.auto_speed_mph, "heavy_truck_pct": 100 * it.trucks / it.vehicles}
        found = assess(read_site({"ground": "soft", "sources": [road]})).ldn
    else:
        element = {"near_lane_ft": it.near_lane_ft, "lanes": 4, "autos_per_hour": it.autos}
        element |= {"trucks_per_hour": it.trucks, "medium_trucks_per_hour": 90}
        element |= {"auto_speed_mph": it.auto_speed_mph, "truck_speed_mph": it.auto_speed_mph}
        found = level(read_l10({"ground": "soft", "elements": [element], "correction": correction}), method)
    assert found == pytest.approx(it.measured_db, abs=0.01)


@pytest.mark.parametrize(
    "change", [{"autos": 0, "trucks": 0}, {"autos": 45_000}, {"location": " "}, {"descriptor": "ldn", "minutes": 10}]
)
def test_impossible_measurements_are_refused(change):
    with pytest.raises(ValidationError):
        Measurement(**PLAIN | change)
