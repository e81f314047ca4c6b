"""Lines 1 to 12 of the NCHRP 117 worksheet (Kentucky, Table A1), for one class of vehicle on one element."""

import math
from typing import NamedTuple

from calc_engine.common.decibels import decibels
from calc_engine.common.source import Setting
from calc_engine.common.tables import StepTable
from calc_engine.l10.document import Element
from calc_engine.l10.flows import AUTOS, TRUCKS, Flow, flows, median_db, spread_db
from calc_engine.l10.shielding import BarrierEffect, barrier_effect, structures_and_plantings_db
from calc_engine.propagation.lines import segment_adjustment_db

REFERENCE_FT = 100
GRADE_DB = StepTable("l10_grade")
SURFACE_DB = {"normal": 0, "smooth": -5, "rough": 5}  # the report's findings
INTERRUPTED_DB = {AUTOS: 2, TRUCKS: 4}  # Table A3


class Lines(NamedTuple):
    """Adjustments carry their sign, as on the worksheet."""

    reference_leq: float
    reference_l50: float
    distance: float
    element: float
    gradient: float
    vertical: float
    surface: float
    barrier: float
    structures: float
    barrier_effect: BarrierEffect
    parameter_a: float
    spread: float
    interrupted: float

    @property
    def adjustment(self) -> float:
        shielding = self.vertical + self.barrier + self.structures
        return self.distance + self.element + self.gradient + self.surface + shielding

    @property
    def l50(self) -> float:
        return self.reference_l50 + self.adjustment

    @property
    def l10(self) -> float:
        return self.l50 + self.spread + self.interrupted

    @property
    def leq(self) -> float:
        return self.reference_leq + self.adjustment


def class_lines(flow: Flow, element: Element, setting: Setting) -> Lines | None:
    if not flow.is_heard:
        return None
    is_truck, log_speed = flow.vehicle == TRUCKS, math.log10(flow.speed_mph)
    leq = decibels(flow.per_hour) + (65 - 10 * log_speed if is_truck else 20 * log_speed - 1)
    effect = barrier_effect(element, setting, flow.vehicle)
    is_wall = element.barrier is not None and element.barrier.kind == "wall"
    a = flow.parameter_a(element.equivalent_ft)
    return Lines(
        reference_leq=leq,
        reference_l50=leq + median_db(flow.parameter_a(REFERENCE_FT)),
        distance=-15 * math.log10(element.equivalent_ft / REFERENCE_FT),
        element=-segment_adjustment_db(element.segment_angle_deg),
        gradient=GRADE_DB(abs(element.grade_pct)) if is_truck else 0,
        vertical=0 if is_wall else -effect.reduction_db,
        surface=SURFACE_DB[element.surface],
        barrier=-effect.reduction_db if is_wall else 0,
        structures=-structures_and_plantings_db(element),
        barrier_effect=effect,
        parameter_a=a,
        spread=spread_db(a),
        interrupted=INTERRUPTED_DB[flow.vehicle] if element.interrupted else 0,
    )


def element_lines(element: Element, setting: Setting) -> list[Lines | None]:
    """The autos' lines and the trucks'."""
    return [class_lines(flow, element, setting) for flow in flows(element)]
