"""One method against a set of measurements. An error is predicted less measured: positive where the method is loud."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median, stdev
from typing import Any, NamedTuple

import numpy as np

from calc_engine.calibration.fit import Sample
from calc_engine.calibration.measurement import DESCRIPTORS, METHODS, Measurement
from calc_engine.calibration.offer import Trial, offer
from calc_engine.calibration.prediction import predict
from calc_engine.calibration.statistics import (
    Band,
    Range,
    Significance,
    by_ranges,
    distribution,
    f_test,
    percent_error,
    t_test_of,
)
from calc_engine.common.decibels import round_half_up
from calc_engine.common.errors import InputError, Problem, quoted, suggest
from calc_engine.common.fields import MAX_NAME_LENGTH, one_line
from calc_engine.common.text import amount_text, level_text, list_text
from calc_engine.sources.correction import Correction, regression_terms
from calc_engine.sources.counts import DEFAULT_NIGHT_PCT

ODD_ERROR_DB = 10  # from the median error
LARGEST_PLAUSIBLE_BIAS_DB = 10  # twice what Kentucky found
FEWEST_VEHICLES = 30


class Point(NamedTuple):
    """A measurement and its predictions. `left_out_db` is corrected by a fit that did not see its location."""

    measurement: Measurement
    distance_ft: float  # as the method measures it
    predicted_db: float
    left_out_db: float | None

    @property
    def error_db(self) -> float:
        return self.predicted_db - self.measurement.measured_db

    @property
    def left_out_error_db(self) -> float | None:
        return None if self.left_out_db is None else self.left_out_db - self.measurement.measured_db


class Variable(NamedTuple):
    """One of App. G's. A value is None where it has no meaning, as the ratio has with no trucks."""

    title: str
    unit: str
    values: list[float | None]
    ranges: list[Range]


@dataclass(frozen=True)
class Calibration:
    """The means count each location once. What is "after" is of left-out errors, and only of an offered correction."""

    name: str
    method: str
    points: list[Point]
    locations: int
    bias_db: float
    mean_error_db: float
    left_out_error_db: float | None
    correction: Correction | None
    why: str
    trials: list[Trial]
    chosen: Trial | None
    variables: list[Variable]
    distribution_before: list[Band]
    distribution_after: list[Band]
    tests: list[Significance]
    warnings: list[str]


def calibrate(name: str, method: str, measurements: Sequence[Measurement]) -> Calibration:
    """A method's errors against the measurements of its descriptor, and any correction they support.

    Raises InputError.
    """
    name = one_line(name)
    used = _usable_measurements(name, method, measurements)
    predictions = [predict(method, it) for it in used]
    sample = Sample(
        [it.location.casefold() for it in used],
        [regression_terms(*it.variables) for it in predictions],
        [it.measured_db - prediction.level_db for it, prediction in zip(used, predictions, strict=True)],
    )
    trials, chosen, why = offer(sample)
    changes: Sequence[float | None] = chosen.fit.left_out.tolist() if chosen else [None] * len(used)
    points = [
        Point(it, variables[0], level_db, None if change is None else level_db + change)
        for it, (level_db, variables), change in zip(used, predictions, changes, strict=True)
    ]
    correction = _correction(name, method, chosen, used, [it.variables for it in predictions]) if chosen else None
    after = [error for point in points if (error := point.left_out_error_db) is not None]
    return Calibration(
        name=name,
        method=method,
        points=points,
        locations=sample.locations,
        bias_db=-float(sample.means(sample.shortfall_db).mean()),
        mean_error_db=float(sample.errors_db(None).mean()),
        left_out_error_db=chosen.left_out_db if chosen else None,
        correction=correction,
        why=why,
        trials=trials,
        chosen=chosen,
        variables=list(_variables(points)),
        distribution_before=distribution([point.error_db for point in points]),
        distribution_after=distribution(after) if after else [],
        tests=list(_tests(sample, points)),
        warnings=[*_data_warnings(points), *(_correction_warnings(correction, points) if correction else ())],
    )


def _usable_measurements(name: str, method: str, measurements: Sequence[Measurement]) -> list[Measurement]:
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise InputError([Problem("name", f"A calibration needs a name, of at most {MAX_NAME_LENGTH} characters.")])
    if method not in METHODS:
        raise InputError([Problem("method", f"{quoted(method)} is not a method. {suggest(method, METHODS)}")])
    title, descriptor = METHODS[method]
    if used := [it for it in measurements if it.descriptor == descriptor]:
        return used
    message = f"There are no measurements of {DESCRIPTORS[descriptor]}, which is what this method ({title}) predicts."
    raise InputError([Problem("method", message)])


def _correction(
    name: str, method: str, trial: Trial, used: Sequence[Measurement], variables: Sequence[Sequence[float]]
) -> Correction:
    """Rounded as its equation is written, so that a reviewer gets the same figure."""
    keys = ("constant_db", "per_doubling_db", "per_100_trucks_db", "per_10_mph_db")
    values = (trial.fit.constant_db, *trial.fit.slopes)
    fields: dict[str, Any] = {key: round_half_up(value, 2) for key, value in zip(keys, values, strict=True)}
    ends = (
        ("nearest_ft", "farthest_ft"),
        ("fewest_trucks_per_hour", "most_trucks_per_hour"),
        ("slowest_mph", "fastest_mph"),
    )
    for (least_field, most_field), measured in zip(ends, zip(*variables, strict=True), strict=True):
        fields |= {least_field: round_half_up(min(measured), 2), most_field: round_half_up(max(measured), 2)}
    if len({it.ground for it in used}) == 1:
        fields["ground"] = used[0].ground
    return Correction.model_validate({"study": name, "method": method, **fields})


def _variables(points: Sequence[Point]) -> Iterator[Variable]:
    """The ranges are those of Tables G1 to G8, carried further where Kentucky's roads did not go."""
    flows, speeds = (400, 700, 1000, 1500, 2000, 2500, 3000), range(30, 70, 5)

    def each(value: Callable[[Measurement], float | None]) -> list[float | None]:
        return [value(point.measurement) for point in points]

    found: list[tuple[str, str, list[float | None], Sequence[float]]] = [
        ("Distance", "ft", [point.distance_ft for point in points], (50, 100, 150, 200, 300, 400, 500, 1000)),
        ("All vehicles", "an hour", each(lambda it: it.per_hour(it.vehicles)), flows),
        ("Autos", "an hour", each(lambda it: it.per_hour(it.autos)), flows),
        ("Heavy trucks", "an hour", each(lambda it: it.per_hour(it.trucks)), (100, 200, 300, 400)),
        ("Autos to a heavy truck", "", each(lambda it: it.autos / it.trucks if it.trucks else None), range(5, 35, 5)),
        ("Speed of autos", "mph", each(lambda it: it.auto_speed_mph), speeds),
        ("Speed of trucks", "mph", each(lambda it: it.truck_speed_mph), speeds),
        ("Share of heavy trucks", "%", each(lambda it: 100 * it.trucks / it.vehicles), (5, 10, 15, 20)),
    ]
    for title, unit, values, edges in found:
        if known := [(value, point) for value, point in zip(values, points, strict=True) if value is not None]:
            before = [point.error_db for _, point in known]
            after = [error for _, point in known if (error := point.left_out_error_db) is not None]
            yield Variable(title, unit, values, by_ranges([value for value, _ in known], edges, before, after))


def _tests(sample: Sample, points: Sequence[Point]) -> Iterator[Significance]:
    """App. C's four, on percent errors and at its levels of significance, with one value for each location."""
    if sample.locations < 2:
        return
    before = np.array([percent_error(it.predicted_db, it.measurement.measured_db) for it in points])
    means_before = sample.means(before).tolist()
    yield t_test_of("Do predictions differ from measurements?", means_before, 0.01)
    after = np.array(
        [percent_error(it.left_out_db, it.measurement.measured_db) for it in points if it.left_out_db is not None]
    )
    if after.size:
        means_after = sample.means(after).tolist()
        yield t_test_of("Do corrected predictions differ from them?", means_after, 0.1)
        yield t_test_of("Does the size of the error change?", sample.means(abs(before) - abs(after)).tolist(), 0.01)
        yield f_test("Does the error vary less?", stdev(means_before), stdev(means_after), sample.locations, 0.01)


def _locations(points: Sequence[Point]) -> str:
    names = list(dict.fromkeys(f"“{point.measurement.location}”" for point in points))
    return list_text(names if len(names) <= 6 else [*names[:5], f"{len(names) - 5:,} other locations"])


def _data_warnings(points: Sequence[Point]) -> Iterator[str]:
    usual = median(point.error_db for point in points)
    if abs(usual) > LARGEST_PLAUSIBLE_BIAS_DB:
        yield (
            f"The predictions are typically {level_text(abs(usual))} dB too {'high' if usual > 0 else 'low'}, which is "
            "more than a method usually errs. Check the length of the counts, the units and the meter's A-weighting."
        )
    if odd := [point for point in points if abs(point.error_db - usual) > ODD_ERROR_DB]:
        yield (
            f"At {_locations(odd)} an error is more than {ODD_ERROR_DB} dB from the usual one. It is counted like the "
            "rest. Check for a slip, for shielding, or for another source of noise."
        )
    if few := [point for point in points if point.measurement.vehicles < FEWEST_VEHICLES]:
        yield (
            f"At {_locations(few)} fewer than {FEWEST_VEHICLES} vehicles were counted, so one loud one sets the level."
        )
    days = [point for point in points if point.measurement.descriptor == "ldn"]
    if unknown := [point for point in days if point.measurement.night_pct is None]:
        yield f"At {_locations(unknown)} no night share was given, so {amount_text(DEFAULT_NIGHT_PCT, '%')} is assumed."
    if doubtful := [point for point in days if 0 < (point.measurement.night_pct or 0) < 1]:
        yield f"At {_locations(doubtful)} the night share is under 1%. Check that it is a percentage, not a fraction."


def _correction_warnings(correction: Correction, points: Sequence[Point]) -> Iterator[str]:
    if correction.ground:
        yield f"Every measurement was over {correction.ground} ground. The correction may not hold over other ground."
    if correction.per_doubling_db > 0 and fmean(_rises_db(correction, points)) >= 0:
        yield (
            "With this correction the level does not fall with distance. The farther measurements may be of other "
            "noise than the road's. Check them before you use it for a setback."
        )


def _rises_db(correction: Correction, points: Sequence[Point]) -> Iterator[float]:
    """The change in each corrected level a tenth farther out."""
    for point in points:
        farther = point.measurement.model_copy(update={"near_lane_ft": 1.1 * point.measurement.near_lane_ft})
        level_db, variables = predict(correction.method, farther)
        doublings = regression_terms(*variables)[0] - regression_terms(point.distance_ft, *variables[1:])[0]
        yield level_db - point.predicted_db + correction.per_doubling_db * doublings
