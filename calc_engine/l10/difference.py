"""Which step of Anderson's framework sets its five methods apart at one site."""

from calc_engine.common.decibels import round_half_up
from calc_engine.common.text import level_text
from calc_engine.l10.anderson import FRAMEWORK
from calc_engine.l10.document import L10Site
from calc_engine.l10.method import total_level
from calc_engine.sources.correction import ANDERSON_TITLES

AGREE_DB = 2  # the framework's own accuracy
STEPS = {
    "leq_at_50_ft": "how loud the vehicles are taken to be (lines 5 and 6)",
    "leq": "how fast the level falls with distance (line 7)",
    "unadjusted_l10": "the conversion from Leq to L10 (line 8a)",
    "l10": "the ad hoc adjustment of the 117/144 method (line 8b)",
}


def difference_sentence(site: L10Site) -> str | None:
    """How far the five methods differ, and why.

    It follows the loudest and the quietest down the lines, and names the one at which they part most.
    """
    after: dict[str, list[float]] = {}
    for key, method in FRAMEWORK.items():
        steps = [column for element in site.elements for column in method.steps(element, site.setting)]
        after[key] = [level for step in STEPS if (level := total_level(steps, step)) is not None]
        if not after[key]:
            return None
    loudest, quietest = max(after, key=lambda key: after[key][-1]), min(after, key=lambda key: after[key][-1])
    gaps = [louder - quieter for louder, quieter in zip(after[loudest], after[quietest], strict=True)]
    widened = {step: gap - before for step, gap, before in zip(STEPS, gaps, [0, *gaps], strict=False)}
    step = max(widened, key=lambda name: widened[name])
    loudest_db, quietest_db = round_half_up(after[loudest][-1], 1), round_half_up(after[quietest][-1], 1)
    ends = (
        f"from {level_text(quietest_db)} dB ({ANDERSON_TITLES[quietest]}) "
        f"to {level_text(loudest_db)} dB ({ANDERSON_TITLES[loudest]})"
    )
    if site.correction and site.correction.method in FRAMEWORK:
        ends += " before the correction from measurements"
    spread_db = loudest_db - quietest_db
    verb = "agree closely here" if spread_db <= AGREE_DB else f"differ by {level_text(spread_db)} dB here"
    rest = ", and other steps take some of that back" if round_half_up(widened[step], 1) > spread_db + 0.15 else ""
    return (
        f"Anderson's five methods {verb}, {ends}. The step that parts those two most is {STEPS[step]}, which makes "
        f"{level_text(widened[step])} dB{rest}."
    )
