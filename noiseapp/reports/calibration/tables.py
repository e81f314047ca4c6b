"""The tables of a calibration."""

import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from calc_engine.calibration.calibrate import Calibration, Variable
from calc_engine.calibration.fit import ALPHA
from calc_engine.calibration.statistics import Band, Range
from calc_engine.common.text import NO_VALUE, change_text, level_text, number_text, plural
from noiseapp.reports.blocks import Cell, Table, TableRow, label, number
from noiseapp.reports.calibration.charts import variable_name, variable_title
from noiseapp.reports.units import Units

MOST_LISTED = 1000
TOP_BAND_DB = 20


def _cells(texts: Sequence[str]) -> list[Cell]:
    return [label(texts[0]), *map(number, texts[1:])]


def _table(
    title: str, head: Sequence[str], rows: Iterable[Sequence[str]], subtitle: str = "", notes: Sequence[str] = ()
) -> Table:
    return Table(title, _cells(head), [TableRow(_cells(row)) for row in rows], subtitle, notes)


def _statistic_text(value: float | None) -> str:
    if value is None:
        return NO_VALUE
    text = f"{round(value, 2) + 0.0:.2f}" if abs(value) < 1000 else f"{'over ' if value > 0 else 'under -'}1,000"
    return text.replace("-", "−")


def trials_table(result: Calibration) -> Table:
    rows = [TableRow(_cells(["None", level_text(result.mean_error_db), *[NO_VALUE] * 3]), result.chosen is None)]
    for trial in result.trials:
        gain = trial.gain
        texts = [trial.title, level_text(trial.left_out_db), _statistic_text(gain.t), _statistic_text(gain.critical)]
        rows.append(TableRow(_cells([*texts, "Yes" if gain.is_significant else "No"]), trial is result.chosen))
    note = (
        "Each location in turn is left out, the correction is fitted to the rest, and the error is taken where it was "
        f"left out. The t test is paired by location and one-sided, at α = {ALPHA}. It is run on the errors' "
        "sizes and on their squares, and the smaller t counts. The row in bold is the one to use."
    )
    head = ["Correction", "Mean error, dB", "t", "Critical t", "Significantly smaller"]
    return Table("Error at locations left out", _cells(head), rows, notes=[note])


def range_table(variable: Variable, units: Units) -> Table:
    is_corrected = variable.ranges[0].after_db is not None
    head = [variable_title(variable, units), "Measurements", "Uncorrected, dB"]
    rows = [
        [_range_text(it, units.scale(variable.unit)), f"{it.number:,}", level_text(it.before_db)]
        + ([] if it.after_db is None else [level_text(it.after_db), level_text(it.before_db - it.after_db)])
        for it in variable.ranges
    ]
    title = f"By {variable_name(variable).lower()}"
    return _table(title, [*head, "Corrected, dB", "Reduction, dB"] if is_corrected else head, rows)


def _range_text(it: Range, scale: float) -> str:
    over, up_to = (None if end is None else number_text(end * scale, 1) for end in (it.over, it.up_to))
    return f"Over {over}, to {up_to}" if over and up_to else f"Over {over}" if over else f"Up to {up_to}"


def distribution_table(result: Calibration) -> Table:
    sides = [
        _with_top_bands_merged(bands) for bands in (result.distribution_before, result.distribution_after) if bands
    ]
    rows = [
        [f"{from_db} to {from_db}.9" if from_db < TOP_BAND_DB else f"{from_db} or more"]
        + [text for band in bands for text in (f"{band.number:,}", f"{band.at_least_pct:.1f}%")]
        for from_db, bands in enumerate(zip_longest(*sides, fillvalue=Band(0, 0, 0)))
    ]
    head = ["Size of error, dB", "Uncorrected", "This large or larger", "Corrected", "This large or larger"]
    return _table("Measurements by size of error", head[: 1 + 2 * len(sides)], rows, "As in Kentucky's Table 1")


def _with_top_bands_merged(bands: Sequence[Band]) -> list[Band]:
    rest = bands[TOP_BAND_DB:]
    return [*bands[:TOP_BAND_DB], *([rest[0]._replace(number=sum(it.number for it in rest))] if rest else [])]


def tests_table(result: Calibration) -> Table:
    rows = [
        [
            it.question, _statistic_text(it.mean), _statistic_text(it.deviation), f"{it.alpha:g}",
            f"{it.name} = {_statistic_text(it.statistic)}" if math.isfinite(it.statistic) else "No spread",
            _statistic_text(it.critical), "Yes" if it.is_significant else "No",
        ]
        for it in result.tests
    ]  # fmt: skip
    notes = [
        "The tests are on the error as a percentage of the measured level, with one mean for each of the "
        f"{result.locations:,} locations. The t tests are two-sided. A percentage of a level in decibels has no "
        "physical meaning, and α is Kentucky's, so these tests do not decide whether a correction is offered."
    ]
    if result.correction:
        notes.append(
            "A fitted correction has almost no mean error by construction, so the second test is a weak one. In the "
            "third, a positive mean is a smaller error. The F test takes its two samples as independent, which they "
            "are not, and a constant cannot pass it."
        )
    head = ["Question", "Mean, %", "Standard deviation", "α", "Statistic", "Critical value", "Significant"]
    return _table("The t and F tests", head, rows, "As in Kentucky's App. C, with computed critical values", notes)


def measurements_table(result: Calibration, units: Units) -> Table:
    is_daily = result.points[0].measurement.descriptor == "ldn"
    rows = []
    for point in result.points[:MOST_LISTED]:
        it = point.measurement
        counts = [it.autos, it.medium_trucks, it.trucks]
        traffic = " / ".join(NO_VALUE if count is None else number_text(count, 0) for count in counts)
        speeds = "/".join(number_text(speed, 1) for speed in (it.auto_speed_mph, it.truck_speed_mph) if speed)
        facts = f"{traffic} in {'a day' if is_daily else f'{number_text(it.minutes)} min'}, {speeds} mph"
        facts += f", {number_text(it.night_pct)}% at night" if is_daily and it.night_pct is not None else ""
        place = f"{units.length(it.near_lane_ft)}, {it.lanes} {plural('lane', it.lanes)}, {it.ground}"
        place += f", {units.length(it.observer_height_ft)} high" if it.observer_height_ft != 5 else ""
        levels = [level_text(it.measured_db), level_text(point.predicted_db), change_text(point.error_db)]
        levels += [] if point.left_out_error_db is None else [change_text(point.left_out_error_db)]
        rows.append(TableRow([label(it.location), Cell(place), Cell(facts), *map(number, levels)]))
    head = [label("Location"), Cell("Near lane and ground"), Cell("Traffic")]
    head += map(number, ["Meas., dB", "Pred., dB", "Error, dB"])
    if result.correction:
        head.append(number("Error left out"))
    notes = ["Traffic is autos / medium trucks / heavy trucks as counted, then the speed of autos and of trucks."]
    if len(result.points) > MOST_LISTED:
        notes.append(f"These are the first {MOST_LISTED:,} of {len(result.points):,}. The calibration uses them all.")
    return Table("Measured and predicted levels", head, rows, notes=notes)
