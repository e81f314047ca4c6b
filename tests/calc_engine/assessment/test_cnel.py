"""CNEL counts the evening three times. Each ratio is the weighted count with the evening to that without, by hand."""

from math import log10

import pytest

from tests.calc_engine.sample_sources import (
    AIRCRAFT,
    AIRPORT,
    FREIGHT,
    HUD_RAIL,
    HUD_ROAD,
    PEAK_HOUR,
    RAIL,
    added,
    known,
)
from tests.documents import COMPONENT, DIRECT, assessed


@pytest.mark.parametrize(
    ("source", "ratio"),
    [
        (DIRECT | {"night_pct": 10}, (80 + 30 + 100) / 190),
        (DIRECT | {"night_pct": 10, "evening_pct": 20}, (70 + 60 + 100) / 190),
        (DIRECT | {"night_pct": 10, "evening_pct": 0}, 1),
        (DIRECT | {"night_pct": 95}, (15 + 950) / 955),  # the night leaves only 5 %
        (COMPONENT | {"night_pct": 0}, 1.2),
        (HUD_ROAD, 255 / 235),
        (HUD_RAIL, 255 / 235),
        (PEAK_HOUR, 300 / 280),
        (RAIL | {"horn_ft": 300}, (6 + 3 + 30) / 37),
        (RAIL | {"trains": [FREIGHT | {"day": 0}]}, 1),
        (AIRCRAFT, (24 + 9 + 30) / 57),
        (AIRPORT, (225 + 27) / 225),
        (known(60), 1),
    ],
)
def test_each_source(source, ratio):
    result = assessed(source, evening_pct=10)
    assert result.cnel == result.sources[0].cnel == pytest.approx(result.ldn + 10 * log10(ratio))


def test_the_total_has_the_background_and_leaves_huds_verdict_on_the_ldn():
    result = assessed(PEAK_HOUR | {"leq": 63}, evening_pct=20, population_per_sq_mi=1000)
    assert result.cnel == pytest.approx(added(63 + 10 * log10(3.2 / 1.92), 52))
    assert (result.cnel > 65.1, result.hud_category) == (True, "acceptable")


def test_there_is_none_without_the_sites_evening_share():
    assert assessed(DIRECT | {"evening_pct": 10}).cnel is None


@pytest.mark.parametrize(("share", "words"), [(0.12, "If you meant 12%"), (45, "very high")])
def test_warnings(share, words):
    assert words in " ".join(assessed(DIRECT, evening_pct=share).warnings)
