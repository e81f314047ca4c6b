"""A whole L10 document: every method, any correction from measurements, and the verdicts."""

from collections.abc import Iterator
from dataclasses import replace

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10.anderson import FRAMEWORK
from calc_engine.l10.difference import difference_sentence
from calc_engine.l10.document import LEQ, METHODS, Element, L10Site
from calc_engine.l10.flows import flows
from calc_engine.l10.kentucky import Kentucky
from calc_engine.l10.leq import HourlyLeq
from calc_engine.l10.method import HourlyMethod, Levels, by_element
from calc_engine.l10.michigan import Michigan
from calc_engine.l10.plausibility import input_warnings
from calc_engine.l10.result import L10Result, MethodResult
from calc_engine.l10.verdicts import verdict_warnings, verdicts
from calc_engine.l10.worksheet_117 import Worksheet117

_METHODS: dict[str, HourlyMethod] = {
    "worksheet_117": Worksheet117(), "kentucky": Kentucky(), "michigan": Michigan(), **FRAMEWORK, LEQ: HourlyLeq()
}  # fmt: skip


def level(site: L10Site, method: str) -> float | None:
    """The L10 by one method, or for "leq" the hourly Leq, with the site's correction if it is for that method."""
    return add_levels(levels.level for levels in _element_levels(site, method))


def assess_l10(site: L10Site) -> L10Result:
    methods = {key: _assess_method(site, key) for key in METHODS}
    chosen, leq = methods[site.method], level(site, LEQ)
    found = list(verdicts(site, chosen.l10, leq))
    warnings = [*verdict_warnings(site, found), *input_warnings(site), *chosen.warnings, *_warnings(site, LEQ)]
    if site.correction and site.correction.method not in (site.method, LEQ):
        warnings.append(
            f"The correction from measurements is for another method, {METHODS[site.correction.method]}, so it does "
            "not change the verdict."
        )
    if chosen.l10 is not None and leq is not None and leq > chosen.l10:
        warnings.append(
            "The hourly Leq is above the L10. That is real where loud vehicles pass for less than a tenth of the hour. "
            "Otherwise it comes of a correction or a method that lowers the L10 and not the Leq."
        )
    return L10Result(
        site.name, site.method, chosen.l10, chosen.l50, leq, found, list(dict.fromkeys(warnings)),
        difference_sentence(site), methods, _METHODS[LEQ].accuracy, _worksheet(site, LEQ),
    )  # fmt: skip


def _assess_method(site: L10Site, key: str) -> MethodResult:
    l10, l50 = map(add_levels, zip(*_element_levels(site, key), strict=True))
    warnings = list(_warnings(site, key))
    return MethodResult(METHODS[key], l10, l50, warnings, _METHODS[key].accuracy, _worksheet(site, key))


def _variables(element: Element) -> tuple[float, float, float]:
    """The three that a correction is fitted on."""
    return element.near_lane_ft, element.all_trucks_per_hour, element.auto_speed_mph


def _element_levels(site: L10Site, key: str) -> Iterator[Levels]:
    correction, setting = site.correction_for(key), site.setting
    for element in site.elements:
        levels = _METHODS[key].levels(element, setting)
        change = correction.change_db(*_variables(element)) if correction else 0
        yield Levels(shifted(levels.level, change), shifted(levels.l50, change))


def _warnings(site: L10Site, key: str) -> Iterator[str]:
    correction = site.correction_for(key)
    for element, name in zip(site.elements, site.element_names(), strict=True):
        if any(flow.is_heard for flow in flows(element)):
            found = [*_METHODS[key].warnings(element, site.setting)]
            if correction:
                found += [*correction.warnings(*_variables(element)), *correction.ground_warnings(site.ground)]
            yield from (f"{name}: " + warning for warning in found)


def _worksheet(site: L10Site, key: str) -> Worksheet:
    method = _METHODS[key]
    sheet = method.worksheet(site)
    if correction := site.correction_for(key):
        width, name = len(sheet.columns) // len(site.elements), method.descriptor
        changes = [correction.change_db(*_variables(element)) for element in site.elements]
        levels = [levels.level for levels in _element_levels(site, key)]
        sheet.rows += [
            replace(correction.row("M1", changes), values=by_element(changes, width)),
            Row("M2", f"Element {name}, corrected by measurements", "dB", "Element + M1", by_element(levels, width)),
            Row("M3", f"{name}, corrected by measurements", "dB", "M2 added", [add_levels(levels)], total=True),
        ]
        sheet.notes = [*sheet.notes, correction.note()]
    return sheet
