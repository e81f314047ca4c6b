"""A Component prediction written out: the worksheets of Figs. 4-1 and 4-6, the assumptions and the warnings."""

from collections.abc import Iterator, Sequence

from calc_engine.common.decibels import add_levels
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import Component, Setting, SourceResult
from calc_engine.common.text import amount_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.propagation.checks import shielding_warnings
from calc_engine.propagation.elements import WHOLE_ROAD_DEG
from calc_engine.propagation.lines import BARRIER_NOTE, PARTIAL_NOTE, element_rows, shielding_rows
from calc_engine.sources.road.component_fields import ComponentFields
from calc_engine.sources.road.component_lines import Column, Prediction, predict_sides
from calc_engine.sources.road.emissions import VEHICLES
from calc_engine.sources.road.segments import Segment, segment_worksheet
from calc_engine.sources.road.traffic import DISTANCE_RANGE_FT

SIDES = ("Near side", "Far side")
WIDEST_PLAUSIBLE_FT = 300  # twenty lanes and their shoulders
EMISSION_NOTES = {
    "epa_1982": (
        "Line 1 = EL − 10 log S + 20.3. EL is 18 + 30 log S for autos and 10 more for medium trucks; 69 + 10 log S for "
        "heavy trucks below 50 mph, else 52 + 20 log S; 33.6 + 25.5 log S for motorcycles and 14 more if modified."
    ),
    "tnm": (
        "Line 1 = EL − 10 log S + 20.3, with EL from FHWA's Traffic Noise Model (cruise, average pavement) in place of "
        "Fig. 4-5. Modified motorcycles are 14 dB above motorcycles. This does not make it a TNM study."
    ),
}
NOTES = (
    "Line 5 = 10 log(vehicles a day / 24 × (1 + 9 N/100)) − 35.6. Line 7 = √(DN × DF). Line 8 = 10 log(DE/50) in an "
    "urban area, else 15 log(DE/50). NLR is noise level reduction.",
    PARTIAL_NOTE,
)
STOP_SIGN_NOTE = (
    "Line 4 is read with the distance for autos and medium trucks, and for the others with their own daily count on "
    "this sheet, which on a divided road is half of the road's."
)
PARAMETER_NOTES = ("The mix is scaled to add up to 100%.",)


def component_result(road: ComponentFields, setting: Setting, name: str) -> SourceResult:
    sides = predict_sides(road, setting)
    ldn, leq = add_levels([side.ldn for side in sides]), road.hourly_leq(setting)
    supporting = [_parameter_worksheet(sides, setting)]
    if len(sides) == 1:
        worksheet = _prediction_worksheet(sides[0], "Noise prediction")
    else:
        named = list(zip(SIDES, sides, strict=True))
        supporting += [_prediction_worksheet(side, f"Noise prediction, {title.lower()}") for title, side in named]
        segments = [Segment(title, side.ldn, road.segment_angle_deg) for title, side in named]
        worksheet = segment_worksheet("Both sides added", segments)
    worksheet.rows += road.hourly_rows(leq)
    return SourceResult(
        name, road.type, road.method, ldn, _components(sides), list(dict.fromkeys(_warnings(road, sides, setting))),
        road.night_assumption() + road.mix_assumption(), road.accuracy, worksheet, supporting, leq,
    )  # fmt: skip


def _components(sides: Sequence[Prediction]) -> list[Component]:
    levels: dict[str, float] = {}
    for side in sides:
        for column in side.columns:
            name, level = VEHICLES[column.vehicle], column.shielded - side.segment_db
            levels[name] = (add_levels([levels[name], level]) or 0.0) if name in levels else level
    return [Component(name, level) for name, level in levels.items()]


def _warnings(road: ComponentFields, sides: Sequence[Prediction], setting: Setting) -> Iterator[str]:
    nearest = sides[0]
    yield from road.range_warnings(nearest.effective_ft, road.adt)
    if not nearest.columns:
        return
    if road.near_lane_ft < DISTANCE_RANGE_FT[0] <= nearest.effective_ft:
        yield Sentence(
            "The nearest lane is ", feet(road.near_lane_ft), " from the site. Within ", feet(DISTANCE_RANGE_FT[0]),
            " each lane matters, so the level is less certain.",
        )  # fmt: skip
    if (width_ft := road.far_lane_ft - road.near_lane_ft - (road.median_ft or 0)) > WIDEST_PLAUSIBLE_FT:
        yield Sentence(
            "Its lanes take up ", feet(width_ft), ", more than almost any road's. Check the far lane's distance, or "
            "give the median: a road taken as too wide comes out too quiet.",
        )  # fmt: skip
    yield from road.mix_warnings()
    for title, side in zip(SIDES, sides, strict=False):
        columns = {VEHICLES[column.vehicle]: column.shielding for column in side.columns}
        yield from shielding_warnings(road, setting, columns, title if len(sides) > 1 else "")


def _parameter_worksheet(sides: Sequence[Prediction], setting: Setting) -> Worksheet:
    """Fig. 4-1, which numbers its lines by the steps that fill them."""
    roads = [side.road for side in sides]
    road = roads[0]

    rows = [
        Row("1.1", "Near lane distance, DN", "ft", "Step 1.1", [side.near_lane_ft for side in roads]),
        Row("1.1", "Far lane distance, DF", "ft", "Step 1.1", [side.far_lane_ft for side in roads]),
        Row("1.1", "Area classification, A", "", "Step 1.1", [setting.area_classification]),
    ]
    rows += element_rows(roads, setting, "1.1")
    rows += [
        Row("1.2", "Gradient", "%", "Step 1.2", [road.grade_pct]),
        Row("1.2", "Surface condition", "", "Step 1.2", [road.surface.capitalize()]),
        Row("1.3", "Average daily traffic, ADT", "vehicles", "Step 1.3", [side.adt for side in roads]),
        Row("1.3", "Nighttime percent, N", "%", "Step 1.3", [road.night_share_pct], road.night_pct is None),
    ]
    adt, is_typical = road.adt, road.mix_pct is None  # the sides of a divided road carry the same traffic
    for vehicle, share_pct in road.shares_pct.items():
        if share_pct:
            assumed = is_typical and (vehicle != "heavy_truck" or road.heavy_truck_pct is None)
            name, counts = VEHICLES[vehicle], [adt * share_pct / 100] * len(roads)
            rows.append(Row("1.3", f"{name}: percent of ADT", "%", "Step 1.3", [share_pct], assumed))
            rows.append(Row("1.3", f"{name}: a day", "vehicles", "Step 1.3", counts, assumed))
    rows.append(Row("1.3", "Speed, S", "mph", "Step 1.3", [road.speed_mph]))
    rows.append(Row("1.3", "Distance to stop sign", "ft", "Step 1.3", [road.stop_sign_ft]))
    columns = SIDES if len(roads) > 1 else ["Value"]
    return Worksheet("Prediction parameters", "EPA manual, Fig. 4-1", columns, rows, PARAMETER_NOTES)


def _prediction_worksheet(prediction: Prediction, title: str) -> Worksheet:
    road, columns = prediction.road, prediction.columns
    is_segment = road.segment_angle_deg < WHOLE_ROAD_DEG
    rows = _class_rows(prediction) if columns else []
    rows.append(Row("20", "Total Ldn", "dB", "Fig. 4-15", [prediction.endless_ldn], total=True))
    if is_segment:
        angle = amount_text(road.segment_angle_deg, "°")
        rows.append(Row("20a", f"Adjustment for a segment of {angle}", "dB", "Fig. 5-5", [prediction.segment_db]))
        rows.append(Row("20b", "Segment Ldn", "dB", "20 − 20a", [prediction.ldn], total=True))
    notes = [EMISSION_NOTES[road.emissions], *NOTES, *([BARRIER_NOTE] if road.barrier else [])]
    if road.stop_sign_ft is not None:
        notes.append(STOP_SIGN_NOTE)
    names = [VEHICLES[column.vehicle] for column in columns] or ["Value"]
    return Worksheet(title, "EPA manual, Fig. 4-6", names, rows, notes)


def _class_rows(prediction: Prediction) -> list[Row]:
    line = dict(zip(Column._fields, zip(*prediction.columns, strict=True), strict=True))
    count = len(prediction.columns)
    return [
        Row("1", "Sound exposure level, SEL", "dB", "Fig. 4-5", line["sel"]),
        Row("2", "Gradient adjustment", "dB", "Fig. 4-7", line["grade"]),
        Row("3", "Surface condition adjustment", "dB", "Fig. 4-7", line["surface"]),
        Row("4", "Stop sign adjustment", "dB", "Fig. 4-7", line["stop_sign"]),
        Row("5", "SEL conversion, K", "dB", "Fig. 4-8", line["k"]),
        Row("6", "Component Ldn at 50 ft", "dB", "1 + 2 + 3 + 4 + 5", line["at_50_ft"]),
        Row("7", "Effective distance, DE", "ft", "Fig. 4-9", [prediction.effective_ft] * count),
        Row("8", "Distance NLR", "dB", "Fig. 4-10", [prediction.distance_db] * count),
        Row("9", "Unshielded component Ldn", "dB", "6 − 8", line["unshielded"]),
        *shielding_rows(line["shielding"]),
        Row("19", "Shielded component Ldn", "dB", "9 − 18", line["shielded"]),
    ]
