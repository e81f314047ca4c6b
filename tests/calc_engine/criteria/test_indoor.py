"""The expected values are worked by hand."""

from math import log10

import pytest

from tests.calc_engine.sample_sources import known
from tests.documents import assessed

WALL, WINDOW, DOOR = {"area_sq_ft": 200, "stc": 40}, {"area_sq_ft": 40, "stc": 30}, {"area_sq_ft": 20, "stc": 20}


@pytest.mark.parametrize(
    ("indoor", "reduction"),
    [
        ({"reduction_db": 25}, 25),
        ({"reduction_db": 0}, 0),
        ({"wall": WALL}, 40),
        ({"wall": WALL, "window": WINDOW, "door": DOOR}, -10 * log10((0.014 + 0.04 + 0.2) / 200)),
        ({"wall": WALL, "window": WINDOW | {"area_sq_ft": 200}}, 30),
    ],
)
def test_the_reduction(indoor, reduction):
    result = assessed(known(72), indoor=indoor).indoor
    assert (result.reduction_db, result.ldn, result.needed_reduction_db) == pytest.approx(
        (reduction, 72 - reduction, 27)
    )


@pytest.mark.parametrize(("outdoors", "met"), [(65, True), (65.04, True), (65.05, False)])
def test_the_goal_is_decided_on_the_level_as_shown(outdoors, met):
    result = assessed(known(outdoors), indoor={"reduction_db": 20})
    assert result.indoor.meets_goal is met
    assert "within 0.5 dB of HUD's goal of 45 dB" in result.warnings[-1]


@pytest.mark.parametrize(("outdoors", "warned"), [(81, False), (83, True), (87, False)])
def test_a_narrow_pass_on_stc_warns(outdoors, warned):
    assert ("STC ratings overstate" in " ".join(assessed(known(outdoors), indoor={"wall": WALL}).warnings)) is warned
