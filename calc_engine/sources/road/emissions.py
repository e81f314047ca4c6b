"""How loud one vehicle is at 50 ft."""

import math
from typing import Literal

from calc_engine.common.decibels import decibels, energy
from calc_engine.common.tables import read_table

Fleet = Literal["epa_1982", "tnm"]
REFERENCE_FT = 50
VEHICLES = {
    "auto": "Autos",
    "medium_truck": "Medium trucks",
    "heavy_truck": "Heavy trucks",
    "motorcycle": "Motorcycles",
    "modified_motorcycle": "Modified motorcycles",
}
MODIFIED_EXHAUST_DB = 14
SOURCE_HEIGHTS_FT = {"cars": 0.0, "trucks": 8.0}  # tires, and a heavy truck's exhaust stack (step 5.3)
_TNM = {row["vehicle"]: [float(row[key]) for key in "abc"] for row in read_table("tnm_emissions")}


def source_height_ft(vehicle: str) -> float:
    return SOURCE_HEIGHTS_FT["trucks" if vehicle == "heavy_truck" else "cars"]


def component_height_ft(name: str) -> float:
    return next(source_height_ft(vehicle) for vehicle, label in VEHICLES.items() if label == name)


def emission_level_db(vehicle: str, speed_mph: float, fleet: Fleet = "epa_1982") -> float:
    if vehicle == "modified_motorcycle":
        return emission_level_db("motorcycle", speed_mph, fleet) + MODIFIED_EXHAUST_DB
    return _tnm(vehicle, speed_mph) if fleet == "tnm" else _epa_1982(vehicle, speed_mph)


def _epa_1982(vehicle: str, speed_mph: float) -> float:
    """EPA manual, eq. C-2."""
    log_speed = math.log10(speed_mph)
    match vehicle:
        case "auto":
            return 18 + 30 * log_speed
        case "medium_truck":
            return 28 + 30 * log_speed
        case "heavy_truck":
            return 69 + 10 * log_speed if speed_mph < 50 else 52 + 20 * log_speed
        case _:
            return 33.6 + 25.5 * log_speed


def _tnm(vehicle: str, speed_mph: float) -> float:
    a, b, c = _TNM[vehicle]
    return decibels(math.pow(speed_mph, a / 10) * energy(b) + energy(c))
