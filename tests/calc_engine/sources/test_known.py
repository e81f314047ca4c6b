"""Given levels, a measured day and screening. The expected values are worked by hand."""

from math import log10

import pytest

from tests.calc_engine.sample_sources import AIRPORT, HOURLY, PEAK_HOUR, added, known
from tests.documents import assessed, ldn, without


@pytest.mark.parametrize(
    ("sources", "level"),
    [
        ([known(62, descriptor="cnel")], 62),
        ([known(30, descriptor="nef")], 65),
        ([known(60, impulsive=True)], 68),
        ([known(60, impulsive=True), known(68)], added(68, 68)),
        ([HOURLY], 60),
        ([HOURLY | {"levels": [60] * 24}], 60 + 10 * log10((15 + 90) / 24)),
        ([without(PEAK_HOUR, "night_pct")], 65 + 10 * log10(2.35 / 1.92)),
        ([AIRPORT | {"beyond_end_ft": 15500, "offset_ft": 2100}], 65),  # halfway along the contour's straight edge
        ([AIRPORT | {"day": 2250, "night": 0}], 75),
        ([AIRPORT | {"offset_ft": 0}], 85),
    ],
)
def test_levels(sources, level):
    assert ldn(*sources) == pytest.approx(level, abs=1e-6)


@pytest.mark.parametrize("hour", range(24))
def test_the_weight_of_each_hour(hour):
    result = assessed(HOURLY | {"levels": [90 * (it == hour) for it in range(24)]}, evening_pct=0)
    assert result.ldn == pytest.approx(90 - 13.80 + 10 * (hour < 7 or hour >= 22), abs=0.01)
    assert result.cnel - result.ldn == pytest.approx(4.77 * (19 <= hour < 22), abs=0.01)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (known(65, descriptor="nef"), "100.0 dB is unusually high"),
        (HOURLY | {"levels": [0, *HOURLY["levels"][1:]]}, "from midnight has 0.0 dB"),
        (HOURLY | {"levels": HOURLY["levels"][12:] + HOURLY["levels"][:12]}, "which hour the levels begin with"),
        (PEAK_HOUR | {"peak_hour_pct": 2}, "Check the share"),
        (AIRPORT | {"offset_ft": 100}, "stops at 85 dB"),
        ({"type": "aircraft", "operations": [{"sel": 55, "day": 9, "night": 0}]}, "not a Leq or Ldn"),
    ],
)
def test_warnings(source, words):
    assert words in " ".join(assessed(source).warnings)


@pytest.mark.parametrize(("others", "advised"), [([], True), ([known(74.9)], True), ([known(75.1)], False)])
def test_screening_within_10_db_of_the_rest_asks_for_real_contours(others, advised):
    assert ("real contours" in " ".join(assessed(AIRPORT, *others).warnings)) is advised
