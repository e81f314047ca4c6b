"""A project's own limits. The expected values are worked by hand."""

import pytest

from tests.calc_engine.sample_sources import PEAK_HOUR, held_to, known
from tests.documents import DIRECT, assessed


@pytest.mark.parametrize(
    ("level", "limit", "met"), [(60.04, 60, True), (60.05, 60, False), (59.96, 59.97, True), (59.98, 59.97, False)]
)
def test_a_limit_is_decided_on_the_level_as_shown(level, limit, met):
    result = assessed(known(level), include=["fixes"], **held_to(limit))
    assert result.limits[0].is_met is (result.fixes is None) is met


def test_each_limit_takes_its_own_descriptor_and_the_land_use_picks_one():
    # The Ldn is 66.6, and the CNEL 67.2.
    limits = [{"land_use": "Parks", "level": 67}, {"land_use": "Homes", "level": 67, "descriptor": "cnel"}]
    result = assessed(PEAK_HOUR, evening_pct=20, limits=limits, land_use=" homes", include=["fixes"])
    assert [(round(it.level, 1), it.is_met, it.applies) for it in result.limits] == [
        (66.6, True, False),
        (67.2, False, True),
    ]
    assert result.fixes.level == pytest.approx(result.cnel)


@pytest.mark.parametrize(
    ("level", "fields", "words"),
    [
        (60.4, held_to(60), "In whole decibels it would be met"),
        (64.4, held_to(63.9), "within 0.5 dB of the limit of 63.9 dB"),
        (58, held_to(60) | {"population_per_sq_mi": 5000}, "58.0 dB would meet"),
        (58, held_to(60) | {"land_use": "Shops"}, "held to HUD's limit of 65 dB"),
    ],
)
def test_warnings(level, fields, words):
    assert words in " ".join(assessed(known(level), **fields).warnings)


@pytest.mark.parametrize("sources", [[], [DIRECT | {"adt": 0}]])
def test_a_site_with_no_level_meets_no_limit(sources):
    result = assessed(*sources, scenarios=[{"growth_pct": 2}], **held_to(60))
    assert (result.limits[0].is_met, result.scenarios[0].meets_limit) == (False, False)
