"""The L10 and its verdicts, at the top of the report."""

import math
from collections.abc import Iterator

from calc_engine import L10Result, L10Site
from calc_engine.common.text import amount_text, level_text, plural
from calc_engine.l10.document import LEQ
from calc_engine.l10.verdicts import MAY_STILL_BE_AN_IMPACT, NAMES, HourlyVerdict
from noiseapp.reports.bands import band_colour
from noiseapp.reports.blocks import Figure, Finding, Headline
from noiseapp.reports.charts.gauge import draw_bands, draw_pointer
from noiseapp.reports.charts.svg import MUTED, Drawing, linear

NO_LIMIT = "No limit given", "Choose an activity category of 23 CFR 772, or give a limit, to get a verdict."
WORST_FIRST = ("exceeded", "approached", "undecided", "met")


def headline(site: L10Site, result: L10Result) -> Headline | None:
    """The L10 with the worst of its verdicts, so that a limit met never stands above one that is not."""
    if result.l10 is None:
        return None
    worst = min(result.verdicts, key=lambda verdict: WORST_FIRST.index(verdict.outcome), default=None)
    label, meaning = (worst.label, worst.meaning) if worst else NO_LIMIT
    if worst and worst.descriptor == LEQ:
        label = f"Leq: {label.lower()}"
    outcomes = {verdict.outcome for verdict in result.verdicts if verdict.activity}
    if outcomes and outcomes <= {"met", "undecided"} and MAY_STILL_BE_AN_IMPACT not in meaning:
        meaning += f" {MAY_STILL_BE_AN_IMPACT}"
    method, count = result.methods[result.method], len(result.warnings)
    accuracy = f"Method: {method.title}. {method.accuracy[0]}"
    if site.correction and site.correction.method in (site.method, LEQ):
        corrected = NAMES["leq" if site.correction.method == LEQ else "l10"]
        accuracy += f" {corrected} here is corrected by the calibration “{site.correction.study}”."
    return Headline(
        result.l10, level_text(result.l10), band_colour(result.l10), label, meaning, accuracy,
        f"{count} {plural('warning', count)}" if count else "",
        _gauge(result.l10, [verdict for verdict in result.verdicts if verdict.descriptor == "l10"]),
        list(_findings(result)), "Hourly L10",
    )  # fmt: skip


def _findings(result: L10Result) -> Iterator[Finding]:
    for verdict in result.verdicts:
        title = f"{NAMES[verdict.descriptor]}, against {verdict.against}"
        note = verdict.meaning if verdict.outcome == "undecided" else ""
        yield Finding(title, f"{level_text(verdict.level)} dB", verdict.outcome.capitalize(), verdict.is_met, note)
    if not any(verdict.descriptor == LEQ for verdict in result.verdicts):
        yield Finding(NAMES["leq"], f"{level_text(result.leq)} dB", "", True)
    if result.l50 is not None:
        yield Finding("L50, the level exceeded for half of the hour", f"{level_text(result.l50)} dB", "", True)


def _gauge(l10: float, verdicts: list[HourlyVerdict]) -> Figure:
    limits = [
        (it.limit, f"{f'Activity {it.activity}' if it.activity else 'Limit'}, {amount_text(it.limit, 'dB')}")
        for it in verdicts
    ]
    shown = [l10, *(limit for limit, _ in limits)]
    lowest_db, highest_db = min(50, 5 * math.floor(min(shown) / 5 - 0.2)), max(85, 5 * math.ceil(max(shown) / 5 + 0.2))

    def draw(width: int) -> str:
        drawing, x = Drawing(width, 72 + 18 * len(limits)), linear(lowest_db, highest_db, 10, width - 10)
        draw_bands(drawing, x, lowest_db, highest_db)
        for level in range(lowest_db, highest_db + 1, 5 * math.ceil((highest_db - lowest_db) / 60)):
            drawing.text(x(level), 66, str(level), "middle", MUTED, 13)
        for row, (limit, words) in enumerate(limits):
            drawing.line([(x(limit), 30), (x(limit), 54)], width=1.5)
            drawing.text(x(limit), 84 + 18 * row, words, "middle", bold=True)
        draw_pointer(drawing, x(l10), l10)
        return str(drawing)

    marks = "".join(f" {words} is marked too." for _, words in limits)
    return Figure.drawn(draw, f"A gauge with an L10 of {level_text(l10)} dB marked.{marks}")
