"""What a method predicts for the traffic and the place of a measurement."""

from typing import Any, NamedTuple

from calc_engine.calibration.measurement import METHODS, Measurement
from calc_engine.common.source import Setting
from calc_engine.l10 import level, read_l10
from calc_engine.sources.hud.road import RoadHud
from calc_engine.sources.road.component import RoadComponent
from calc_engine.sources.road.direct import RoadDirect
from calc_engine.sources.road.mix import as_shares_pct
from calc_engine.sources.road.traffic import RoadTraffic

LANE_FT = 12


class Prediction(NamedTuple):
    """`variables` are those that a correction of this method is given: distance, trucks an hour and speed."""

    level_db: float
    variables: tuple[float, float, float]


def predict(method: str, measurement: Measurement) -> Prediction:
    if METHODS[method].descriptor == "ldn":
        road = _road(method, measurement)
        found = road.level(Setting(measurement.ground, measurement.observer_height_ft))
        variables = road.correction_variables
    else:
        found = _hourly_level(method, measurement)
        trucks_per_hour = measurement.per_hour(measurement.trucks + (measurement.medium_trucks or 0))
        variables = measurement.near_lane_ft, trucks_per_hour, measurement.auto_speed_mph
    assert found is not None  # a measurement has traffic
    return Prediction(found, variables)


def _hourly_level(method: str, it: Measurement) -> float | None:
    element = {
        "near_lane_ft": it.near_lane_ft,
        "lanes": it.lanes,
        "autos_per_hour": it.per_hour(it.autos),
        "trucks_per_hour": it.per_hour(it.trucks),
        "medium_trucks_per_hour": it.per_hour(it.medium_trucks or 0),
        "auto_speed_mph": it.auto_speed_mph,
        "truck_speed_mph": it.truck_speed_mph or it.auto_speed_mph,
    }
    site = read_l10({"ground": it.ground, "observer_height_ft": it.observer_height_ft, "elements": [element]})
    return level(site, method)


def _road(method: str, it: Measurement) -> RoadTraffic:
    """A measurement's distance is to the middle of the near lane. These methods take the edges or the centerline."""
    edge_ft, width_ft = it.near_lane_ft - LANE_FT / 2, it.lanes * LANE_FT
    shares = as_shares_pct({"auto": it.autos, "medium_truck": it.medium_trucks or 0, "heavy_truck": it.trucks})
    road: dict[str, Any] = {"type": method, "adt": it.vehicles, "speed_mph": it.auto_speed_mph}
    road["night_pct"] = it.night_pct
    if method == "road_component":
        return RoadComponent(near_lane_ft=edge_ft, far_lane_ft=edge_ft + width_ft, **road | {"mix_pct": shares})
    road["distance_ft"] = edge_ft + width_ft / 2
    if method == "road_direct":
        return RoadDirect(heavy_truck_pct=shares["heavy_truck"], **road)
    return RoadHud(heavy_truck_speed_mph=it.truck_speed_mph, **road | {"mix_pct": shares})
