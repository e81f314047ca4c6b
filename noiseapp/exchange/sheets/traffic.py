"""A row's trucks and trains, from the forms that tables have to those that its type of source takes.

Each function changes the row's `values`, or adds to its `faults`.
"""

from calc_engine.common.text import number_text
from noiseapp.exchange.headings.conventions import from_fra_hours
from noiseapp.exchange.sheets.columns import TRAIN_COUNTS, TRUCK_COUNTS
from noiseapp.exchange.sheets.plan import Plan
from noiseapp.exchange.sheets.values import Value

_NO_TRAINS = "Where FRA lists no through trains, they often were not counted, so the level may be too low."


def convert_trucks(values: dict[str, Value], faults: dict[str, str]) -> None:
    is_hud = values["type"] == "road_hud"
    if is_hud and not (values.keys() | faults.keys()) & {"adt", "autos", *TRUCK_COUNTS}:
        faults["autos"] = "The traffic is missing. Give autos and trucks a day, or adt with a mix."
    if ("heavy_trucks" in values or "medium_trucks" in values) and (not is_hud or "adt" in values):
        _convert_counts(values, faults)
    if "medium_truck_pct" in values:
        _convert_shares(values, faults)


def _convert_counts(values: dict[str, Value], faults: dict[str, str]) -> None:
    """Trucks a day, beside the whole day's traffic."""
    key, has_heavy = next(key for key in TRUCK_COUNTS if key in values), "heavy_trucks" in values
    medium, heavy = (float(values.pop(key, 0)) for key in TRUCK_COUNTS)
    adt = float(values.get("adt", 0))
    if any(it.endswith("truck_pct") or it.startswith("mix_pct.") for it in values) or "autos" in values:
        faults[key] = "Beside adt, give trucks as daily counts or as shares, not both, and no count of autos."
    elif not has_heavy:
        faults.setdefault("heavy_trucks", "Medium trucks are counted, so heavy trucks must be too.")
    elif "adt" in values and medium + heavy > adt:
        faults[key] = f"There are more trucks ({number_text(medium + heavy)}) than vehicles ({number_text(adt)})."
    else:
        _set_shares(values, *(100 * (count / adt) if adt else 0.0 for count in (medium, heavy)))


def _convert_shares(values: dict[str, Value], faults: dict[str, str]) -> None:
    medium_pct = float(values.pop("medium_truck_pct"))
    if "heavy_truck_pct" not in values:
        faults.setdefault("heavy_truck_pct", "Medium trucks have a share, so heavy trucks must have one too.")
    elif any(key.startswith("mix_pct.") for key in values):
        faults["medium_truck_pct"] = "Give the shares of trucks, or the whole mix, not both."
    elif medium_pct + float(values["heavy_truck_pct"]) > 100:
        faults["medium_truck_pct"] = "The shares of trucks add up to more than 100%."
    else:
        _set_shares(values, medium_pct, float(values.pop("heavy_truck_pct")))


def _set_shares(values: dict[str, Value], medium_pct: float, heavy_pct: float) -> None:
    """The rest are autos. The Direct method takes heavy trucks alone."""
    if values["type"] == "road_direct":
        values["heavy_truck_pct"] = heavy_pct
        return
    shares = {"auto": max(0.0, 100 - medium_pct - heavy_pct), "medium_truck": medium_pct, "heavy_truck": heavy_pct}
    values |= {f"mix_pct.{vehicle}": share for vehicle, share in shares.items()}


def convert_trains(values: dict[str, Value], faults: dict[str, str], plan: Plan) -> list[str]:
    """From FRA's hours to ours, and for HUD's method to a day's total with a night share. Gives any warnings."""
    is_hud, given = values["type"] == "rail_hud", [key for key in TRAIN_COUNTS if key in values]
    if is_hud and len(given) == 1:
        del values[given[0]]
        faults[given[0]] = "Give the trains of both the day and the night, or trains_per_day."
    if len(given) < len(TRAIN_COUNTS):
        return []
    day, night = (float(values.pop(key)) for key in TRAIN_COUNTS)
    if plan.has_fra_hours:
        day, night = from_fra_hours(day, night)
    if not is_hud:
        values |= {"trains.day": day, "trains.night": night}
    elif (values.keys() - plan.fills.keys()) & {"trains_per_day", "night_pct"}:
        faults["trains.day"] = "Give trains by day and by night, or trains_per_day with night_pct, not both."
    else:
        values |= {"trains_per_day": day + night, "night_pct": 100 * night / (day + night) if night else 0.0}
    return [_NO_TRAINS] if plan.has_fra_hours and not day + night else []
