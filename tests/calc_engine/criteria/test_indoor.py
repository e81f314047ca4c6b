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


@pytest.mark.parametrize(
    ("outdoors", "reduction", "asked"), [(64, 19, None), (66, 22, 25), (66, 25, None), (71, 27, 30), (71, 20, None)]
)
def test_meeting_the_goal_is_not_always_enough_for_hud(outdoors, reduction, asked):
    warnings = [it for it in assessed(known(outdoors), indoor={"reduction_db": reduction}).warnings if "HUD asks" in it]
    assert [f"keeps out {asked} dB:" in it for it in warnings] == ([True] if asked else [])


@pytest.mark.parametrize(("indoor", "warned"), [({"wall": WALL}, True), ({"wall": WALL, "window": WINDOW}, False)])
def test_a_pass_with_the_windows_left_empty_warns(indoor, warned):
    assert ("no windows or doors" in " ".join(assessed(known(72), indoor=indoor).warnings)) is warned
