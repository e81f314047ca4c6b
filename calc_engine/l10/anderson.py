"""Anderson's common framework for three methods and two nomographs, with the lines of his Tables 1 to 3."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from calc_engine.common.decibels import add_levels, decibels
from calc_engine.common.source import Setting
from calc_engine.common.text import list_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10.document import METHODS, Element, L10Site
from calc_engine.l10.flows import (
    MEDIUM_TRUCKS,
    TRUCKS,
    Flow,
    flows,
    gaussian_l10_db,
    gaussian_median_db,
    median_db,
    patched_l10_db,
)
from calc_engine.l10.method import (
    HourlyMethod,
    Levels,
    by_element,
    column_titles,
    in_each_column,
    row_values,
    total_level,
    totals_notes,
)
from calc_engine.propagation.elements import WHOLE_ROAD_DEG

EMISSION_FT, AD_HOC_FT = 50, 100
FLOW_DB = 12  # Eq. 1
MEDIUM_OVER_AUTO_DB = 10
NOMOGRAPH_DB = 3
NOMOGRAPH_FROM_A = 50  # below it L10 is no longer near Leq + 3 (Table 3)
ACCURACY = (
    "Anderson's framework comes within 1 or 2 dB of each method's own result. That is agreement between "
    "calculations: his paper gives no test against measurements.",
    "It is for an endless, level, open road and the vehicles of the 1970s, and its curves are reconstructions.",
)


class Model(NamedTuple):
    """What sets one of the three methods apart."""

    auto_db: float
    auto_slope: float
    truck_db: float
    less_db: float
    soft_slope: float
    hard_slope: float
    to_l10: Callable[[float], float]
    to_l50: Callable[[float], float]
    medium_apart: bool = False
    ad_hoc: bool = False


NCHRP_117 = Model(16, 30, 82, 0, 15, 15, patched_l10_db, median_db, ad_hoc=True)
TSC = Model(5, 38, 87, 2, 10, 10, gaussian_l10_db, gaussian_median_db)
RDG = Model(20, 30, 87, 4, 15, 10, patched_l10_db, median_db, medium_apart=True)


class Steps(NamedTuple):
    """Lines 4a to 8b, for one class of vehicle."""

    parameter_a: float
    a_at_100_ft: float
    emission: float
    leq_at_50_ft: float
    leq: float
    unadjusted_l10: float
    l10: float
    l50: float | None


@dataclass(frozen=True)
class Framework(HourlyMethod):
    key: str
    model: Model
    is_nomograph: bool = False
    accuracy = ACCURACY

    def _slope(self, setting: Setting) -> float:
        return self.model.soft_slope if setting.is_soft else self.model.hard_slope

    def _emission_db(self, flow: Flow) -> float:
        if flow.vehicle == TRUCKS:
            return self.model.truck_db
        auto_db = self.model.auto_db + self.model.auto_slope * math.log10(flow.speed_mph)
        return auto_db + MEDIUM_OVER_AUTO_DB if flow.vehicle == MEDIUM_TRUCKS else auto_db

    def _steps(self, flow: Flow, element: Element, setting: Setting) -> Steps | None:
        if not flow.is_heard:
            return None
        distance_ft = element.equivalent_ft
        model, a, a_at_100_ft = self.model, flow.parameter_a(distance_ft), flow.parameter_a(AD_HOC_FT)
        emission = self._emission_db(flow)
        at_50_ft = emission + decibels(flow.per_hour / flow.speed_mph) - FLOW_DB - model.less_db
        leq = at_50_ft - self._slope(setting) * math.log10(distance_ft / EMISSION_FT)
        l10 = leq + (NOMOGRAPH_DB if self.is_nomograph else model.to_l10(a))
        ad_hoc = median_db(a_at_100_ft) - median_db(a) if model.ad_hoc else 0
        l50 = None if self.is_nomograph else leq + model.to_l50(a) + ad_hoc
        return Steps(a, a_at_100_ft, emission, at_50_ft, leq, l10, l10 + ad_hoc, l50)

    def flows(self, element: Element) -> list[Flow]:
        return flows(element, self.model.medium_apart)

    def steps(self, element: Element, setting: Setting) -> list[Steps | None]:
        return [self._steps(flow, element, setting) for flow in self.flows(element)]

    def levels(self, element: Element, setting: Setting) -> Levels:
        steps = self.steps(element, setting)
        return Levels(total_level(steps, "l10"), total_level(steps, "l50"))

    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        given = {
            "angle": element.segment_angle_deg < WHOLE_ROAD_DEG,
            "shielding": element.barrier or element.buildings or element.vegetation,
            "elevation": element.elevation_ft,
            "grade": element.grade_pct,
            "surface": element.surface != "normal",
            "interrupted flow": element.interrupted,
        }
        if ignored := [name for name, is_given in given.items() if is_given]:
            twice = " A road entered in several parts is counted once for each." if given["angle"] else ""
            yield f"Anderson's framework takes it as endless and open, and ignores its {list_text(ignored)}.{twice}"
        if self.model.ad_hoc and not setting.is_soft and element.equivalent_ft > AD_HOC_FT:
            yield "The 117/144 method assumes soft ground and a low observer, so the level is likely too low."
        heard = [steps for steps in self.steps(element, setting) if steps]
        if self.model is TSC or self.is_nomograph:
            loudest = max(heard, key=lambda steps: steps.l10, default=None)
            if loudest and loudest.parameter_a < NOMOGRAPH_FROM_A:
                yield "The TSC method and the nomographs overstate L10 where the loudest vehicles are this few."

    def worksheet(self, site: L10Site) -> Worksheet:
        medium_apart = self.model.medium_apart and any(it.medium_trucks_per_hour for it in site.elements)
        traffic = [flow for element in site.elements for flow in flows(element, medium_apart)]
        groups = [[self._steps(flow, it, site.setting) for flow in flows(it, medium_apart)] for it in site.elements]
        steps, width = [column for group in groups for column in group], len(groups[0])
        levels, ad_hoc = [total_level(group, "l10") for group in groups], self.model.ad_hoc
        rows = [
            Row("1", "Volume in the hour, V", "vehicles", "Given", [flow.per_hour for flow in traffic]),
            Row("2", "Speed, S", "mph", "Given", [flow.speed_mph for flow in traffic]),
            Row("3", "Distance, D", "ft", "DE", in_each_column([it.equivalent_ft for it in site.elements], width)),
            Row("4a", "V × D / S", "", "Fig. 3", row_values(steps, "parameter_a")),
            *([Row("4b", "V × 100 / S", "", "Eq. 2", row_values(steps, "a_at_100_ft"))] if ad_hoc else []),
            Row("5", "Emission level, EL", "dB", "Fig. 1", row_values(steps, "emission")),
            Row("6", "Leq at 50 ft", "dB", "Eq. 1", row_values(steps, "leq_at_50_ft")),
            Row("7", "Leq at D", "dB", "Fig. 2", row_values(steps, "leq")),
            Row("8a", "L10 at D", "dB", "Fig. 3", row_values(steps, "unadjusted_l10")),
            *([Row("8b", "L10 with the ad hoc adjustment", "dB", "Eq. 2", row_values(steps, "l10"))] if ad_hoc else []),
            Row("8c", "Element total", "dB", "Classes added", by_element(levels, width)),
            Row("8d", "Total L10", "dB", "8c added", [add_levels(levels)], total=True),
        ]
        names = column_titles(site, [flow.vehicle for flow in traffic[:width]])
        notes = [self.equations(site.setting), *totals_notes(site)]
        return Worksheet(METHODS[self.key], "Anderson, Tables 1 to 3", names, rows, notes)

    def equations(self, setting: Setting) -> str:
        model = self.model
        medium = f"{MEDIUM_OVER_AUTO_DB} more than autos" if model.medium_apart else "counted as heavy"
        curve = str(NOMOGRAPH_DB) if self.is_nomograph else f"the {'TSC' if model is TSC else 'RDG'} curve of Fig. 3"
        text = (
            f"EL is {model.auto_db} + {model.auto_slope} log S for autos and {model.truck_db} for heavy trucks, with "
            f"medium trucks {medium}. Line 6 = EL + 10 log(V/S) − {FLOW_DB + model.less_db}. Line 7 = line 6 − "
            f"{self._slope(setting)} log(D/50). Line 8a = line 7 + {curve}."
        )
        if model.ad_hoc:
            text += " Line 8b = line 8a + 10 log tanh(0.00119 × line 4b) − 10 log tanh(0.00119 × line 4a)."
        return text


FRAMEWORK = {
    method.key: method
    for method in (
        Framework("nchrp_117", NCHRP_117),
        Framework("tsc", TSC),
        Framework("tsc_nomograph", TSC, is_nomograph=True),
        Framework("rdg", RDG),
        Framework("rdg_nomograph", RDG, is_nomograph=True),
    )
}
