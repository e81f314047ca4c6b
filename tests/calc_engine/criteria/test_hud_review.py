import pytest

from tests.calc_engine.sample_sources import AIRCRAFT, HUD_RAIL, HUD_ROAD, added, known
from tests.documents import DIRECT, assessed


def test_the_total_leaves_out_the_background():
    # By hand: 62 + 62 is 65.0, and a background of 62 would make it 66.8.
    result = assessed(known(62), known(62, name="Other"), population_per_sq_mi=10000, hud_checklist={})
    review = result.hud_review
    assert (review.ldn, result.ldn) == pytest.approx((added(62, 62), added(62, 62, 62)))
    assert (review.verdict.category, result.hud_category) == ("acceptable", "normally_unacceptable")
    assert "65.0 dB is within 0.5 dB of HUD's 65 dB limit" in " ".join(review.worksheet.notes)


def test_only_huds_methods_or_checklist_ask_for_a_review():
    assert assessed(DIRECT).hud_review is None
    assert "Not by HUD's own method" in assessed(HUD_RAIL, DIRECT).hud_review.worksheet.notes[-1]


@pytest.mark.parametrize(
    ("source", "answers", "settled", "warning"),
    [
        (HUD_ROAD, {}, [False, False, False, False], None),
        (HUD_ROAD, {"road_nearby": True, "railway_nearby": False}, [True, True, False, False], None),
        (HUD_ROAD | {"distance_ft": 1000}, {"road_nearby": False}, [False] * 4, "You answered no"),
        (HUD_ROAD | {"distance_ft": 1001}, {"road_nearby": False}, [True, False, False, False], None),
        (HUD_RAIL | {"distance_ft": 3000}, {"railway_nearby": False}, [False] * 4, "You answered no"),
        (HUD_ROAD, {"airport_nearby": True}, [False] * 4, "no aircraft noise is counted"),
        (AIRCRAFT, {"airport_nearby": True, "traffic_is_projected": True}, [False, False, True, True], None),
    ],
)
def test_the_checklist(source, answers, settled, warning):
    result = assessed(source, hud_checklist=answers)
    assert [item.is_settled for item in result.hud_review.checklist] == settled
    warnings = [it for it in result.warnings if it.startswith("HUD's checklist")]
    assert [warning in it for it in warnings] == [True] * bool(warning)


@pytest.mark.parametrize(("years", "words"), [(10, "the scenario “Later”"), (9, "10 years ahead")])
def test_a_scenario_must_look_ten_years_ahead(years, words):
    result = assessed(HUD_ROAD, scenarios=[{"name": "Later", "years": years, "growth_pct": 2}])
    assert words in result.hud_review.checklist[-1].finding
