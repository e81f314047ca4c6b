"""The report of a calibration, in the order in which it is read."""

from collections.abc import Iterator

from calc_engine.calibration.calibrate import Calibration
from calc_engine.calibration.measurement import DESCRIPTORS, METHODS
from calc_engine.calibration.prediction import LANE_FT
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.text import level_text, plural
from noiseapp.reports.blocks import Block, Bullets, Paragraph, Report, filled_sections
from noiseapp.reports.calibration import tables
from noiseapp.reports.calibration.charts import agreement_chart, error_chart
from noiseapp.reports.units import FEET, Units

PANELS_TO_A_FIGURE = 4
_DISTANCE_TO = {
    "road_direct": "the centerline",
    "road_hud": "the centerline",
    "road_component": "the road's nearest edge",
}
EQUATION_IN_FEET = " The equation is in feet: 1 ft is 0.3048 m."
ABOUT = Sentence(
    "The calibration follows Kentucky's study of 1973, which held the NCHRP 117 method against 270 recordings. Each "
    "prediction is for a long, straight, level road in open view, with normal pavement, steady traffic and lanes ",
    feet(LANE_FT), " wide. A correction holds for roads and traffic like those measured, and for this method alone.",
)  # fmt: skip


def build_calibration_report(
    result: Calibration, units: Units = FEET, *, project: str = "", preparer: str = ""
) -> Report:
    method, points, variables = METHODS[result.method], result.points, result.variables
    groups = [variables[start : start + PANELS_TO_A_FIGURE] for start in range(0, len(variables), PANELS_TO_A_FIGURE)]
    sections: dict[tuple[str, str], list[Block]] = {
        ("correction", "The correction"): list(_correction(result, units)),
        ("warnings", "Warnings"): [Bullets(result.warnings, "warnings")] if result.warnings else [],
        ("agreement", "Predicted against measured"): [agreement_chart(points, DESCRIPTORS[method.descriptor])],
        ("errors", "The error against each variable"): [
            Paragraph(_about_errors(result), "note"),
            *(error_chart(points, group, units) for group in groups),
        ],
        ("ranges", "Mean error by ranges"): [
            Paragraph("The mean size of the error, whatever its sign, as in Kentucky's App. G.", "note"),
            *(tables.range_table(variable, units) for variable in variables),
        ],
        ("distribution", "Distribution of errors"): [tables.distribution_table(result)],
        ("tests", "Statistical tests"): [
            tables.tests_table(result) if result.tests else Paragraph("The tests need at least two locations.")
        ],
        ("measurements", "The measurements"): [
            Paragraph(units.render(ABOUT), "note"),
            tables.measurements_table(result, units),
        ],
    }
    shown = filled_sections(sections)
    return Report(result.name, None, shown, [], project, preparer, kind="Calibration", lead=_lead(result))


def _lead(result: Calibration) -> str:
    title, descriptor = METHODS[result.method]
    count, bias = len(result.points), level_text(abs(result.bias_db))
    way = "neither high nor low" if bias == "0.0" else f"{bias} dB too {'high' if result.bias_db > 0 else 'low'}"
    outcome = "No correction is offered."
    if result.correction:
        outcome = (
            f"A correction is offered, which brings the mean error from {level_text(result.mean_error_db)} dB to "
            f"{level_text(result.left_out_error_db)} dB."
        )
    return (
        f"{title}: against {count:,} {plural('measurement', count)} of {DESCRIPTORS[descriptor]} at "
        f"{result.locations:,} {plural('location', result.locations)}, its predictions are on average {way}. "
        f"{outcome}"
    )


def _correction(result: Calibration, units: Units) -> Iterator[Block]:
    yield Paragraph(result.why)
    if result.correction:
        yield Paragraph(result.correction.note())
        in_feet = "" if units == FEET else EQUATION_IN_FEET
        is_daily = METHODS[result.method].descriptor == "ldn"
        trucks = "Trucks are those of the day's average hour." if is_daily else "Trucks include medium ones."
        yield Paragraph(f"It is added to the predicted level. {_about_distance(result)} {trucks}{in_feet}")
    if result.trials:
        yield tables.trials_table(result)


def _about_distance(result: Calibration) -> str:
    return f"The distance is to {_DISTANCE_TO.get(result.method, 'the middle of the near lane')}."


def _about_errors(result: Calibration) -> str:
    text = f"An error is the predicted level less the measured one. {_about_distance(result)}"
    if METHODS[result.method].descriptor == "ldn":
        text += " Traffic is that of the day's average hour."
    if result.correction:
        text += " Each corrected figure in this report comes from a fit that left out its own location."
    return text
