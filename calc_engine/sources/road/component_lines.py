"""The arithmetic of the Component method: lines 1 to 20 of Fig. 4-6."""

import math
from typing import NamedTuple

from calc_engine.common.decibels import add_levels, decibels, night_weighting
from calc_engine.common.source import Setting
from calc_engine.common.tables import StepTable, read_table
from calc_engine.propagation.lines import Shielding, segment_adjustment_db, shield
from calc_engine.sources.road.component_fields import ComponentFields
from calc_engine.sources.road.emissions import REFERENCE_FT, emission_level_db, source_height_ft
from calc_engine.sources.road.traffic import STOP_SIGN_REACH_FT

GRADE_DB = StepTable("grade")
SURFACE_DB = {row["surface"]: float(row["db"]) for row in read_table("surface")}
STOP_SIGN_BY_DISTANCE_DB = StepTable("stop_sign_by_distance")
STOP_SIGN_BY_VOLUME_DB = StepTable("stop_sign_by_volume")
HOURS_DB = decibels(24)


class Column(NamedTuple):
    """One class of vehicle, down the worksheet."""

    vehicle: str
    sel: float
    grade: float
    surface: float
    stop_sign: float
    k: float
    at_50_ft: float
    unshielded: float
    shielding: Shielding
    shielded: float


class Prediction(NamedTuple):
    """One worksheet. A class with no traffic has no column."""

    road: ComponentFields
    columns: list[Column]
    effective_ft: float
    distance_db: float
    endless_ldn: float | None
    segment_db: float

    @property
    def ldn(self) -> float | None:
        return None if self.endless_ldn is None else self.endless_ldn - self.segment_db


def sound_exposure_level_db(emission_db: float, speed_mph: float) -> float:
    """The sound of one whole passby at 50 ft (Fig. 4-5, eq. C-7)."""
    return emission_db - decibels(speed_mph) + 20.3


def sel_to_ldn_db(vehicles_per_day: float, night_pct: float) -> float:
    """K, which turns one passby into a day of them (Fig. 4-8, eq. C-9)."""
    return decibels(vehicles_per_day * night_weighting(night_pct)) - HOURS_DB - 35.6


def stop_sign_db(vehicle: str, vehicles_per_day: float, stop_sign_ft: float | None) -> float:
    """Cars are quieter as they slow down, while trucks and motorcycles are louder as they pull away (Fig. 4-7)."""
    if stop_sign_ft is None or stop_sign_ft > STOP_SIGN_REACH_FT:
        return 0.0
    if vehicle in ("auto", "medium_truck"):
        return STOP_SIGN_BY_DISTANCE_DB(stop_sign_ft)
    return STOP_SIGN_BY_VOLUME_DB(vehicles_per_day)


def effective_distance_ft(near_lane_ft: float, far_lane_ft: float) -> float:
    """The one distance at which all lanes can be taken to lie (Fig. 4-9)."""
    return math.sqrt(near_lane_ft * far_lane_ft)


def distance_reduction_db(effective_ft: float, is_soft: bool) -> float:
    """3 dB for each doubling over hard ground, and 4.5 over soft (Fig. 4-10)."""
    return (15 if is_soft else 10) * math.log10(effective_ft / REFERENCE_FT)


def predict(road: ComponentFields, setting: Setting) -> Prediction:
    effective_ft = effective_distance_ft(road.near_lane_ft, road.far_lane_ft)
    distance_db = distance_reduction_db(effective_ft, setting.is_soft)
    surface, night_pct = SURFACE_DB[road.surface], road.night_share_pct
    adt, speed_mph, fleet, stop_sign_ft = road.adt, road.speed_mph, road.emissions, road.stop_sign_ft
    by_height: dict[float, Shielding] = {}
    columns = []
    for vehicle, share_pct in road.shares_pct.items():
        if not (per_day := adt * share_pct / 100):
            continue
        if (height_ft := source_height_ft(vehicle)) not in by_height:
            by_height[height_ft] = shield(road, setting, effective_ft, height_ft, setting.is_soft)
        shielding = by_height[height_ft]
        sel = sound_exposure_level_db(emission_level_db(vehicle, speed_mph, fleet), speed_mph)
        grade = GRADE_DB(abs(road.grade_pct)) if vehicle == "heavy_truck" else 0.0
        stop_sign = stop_sign_db(vehicle, per_day, stop_sign_ft)
        k = sel_to_ldn_db(per_day, night_pct)
        at_50_ft = sel + grade + surface + stop_sign + k
        unshielded = at_50_ft - distance_db
        shielded = unshielded - shielding.combined
        columns.append(Column(vehicle, sel, grade, surface, stop_sign, k, at_50_ft, unshielded, shielding, shielded))
    total = add_levels([column.shielded for column in columns])
    return Prediction(road, columns, effective_ft, distance_db, total, segment_adjustment_db(road.segment_angle_deg))


def predict_sides(road: ComponentFields, setting: Setting) -> list[Prediction]:
    """One worksheet, or one for each side of a divided road."""
    return [predict(side, setting) for side in road.sides()]
