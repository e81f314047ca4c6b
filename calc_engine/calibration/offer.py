"""Which correction the measurements support: slopes, a constant, or none."""

from collections.abc import Sequence
from typing import NamedTuple

from calc_engine.calibration.fit import Fit, Gain, Sample
from calc_engine.common.text import level_text, list_text, plural

FEWEST_FOR_CONSTANT, FEWEST_FOR_SLOPES = 5, 10  # locations
STEEPEST_DB = 20  # for a doubling, 100 trucks or 10 mph: more is a fault in the data
VARIABLES = ("distance", "truck volume", "car speed")


class Trial(NamedTuple):
    """A form of correction, and its mean error at locations left out of its fit."""

    title: str
    fit: Fit
    left_out_db: float
    gain: Gain


class Offer(NamedTuple):
    trials: list[Trial]
    chosen: Trial | None
    why: str


def offer(sample: Sample) -> Offer:
    count = sample.locations
    if count < FEWEST_FOR_CONSTANT:
        why = (
            f"No correction is offered. With {count} {plural('location', count)}, a bias of the method cannot be "
            f"told from what is peculiar to a place. A constant needs {FEWEST_FOR_CONSTANT} locations, and slopes need "
            f"{FEWEST_FOR_SLOPES}."
        )
        return Offer([], None, why)
    constant = _trial(sample, "A constant", [])
    sloped, remarks = _trial_with_slopes(sample)
    chosen = constant if constant.gain.is_significant else None
    if sloped and sloped.gain.is_significant:
        # The simpler form stands unless the other is better by a standard error.
        over_constant = sample.gain(constant.fit, sloped.fit)
        if not chosen or (over_constant.t > 1 and over_constant.mean_db > 0.01):
            chosen = sloped
    if sloped and chosen is constant:
        remarks.insert(0, f"Slopes do not do clearly better ({level_text(sloped.left_out_db)} dB).")
    trials = [constant, sloped] if sloped else [constant]
    return Offer(trials, chosen, " ".join([_offer_sentences(sample, trials, chosen), *remarks]))


def _trial(sample: Sample, title: str, variables: Sequence[int]) -> Trial:
    fit = sample.fit(variables)
    return Trial(title, fit, float(sample.errors_db(fit).mean()), sample.gain(None, fit))


def _trial_with_slopes(sample: Sample) -> tuple[Trial | None, list[str]]:
    """The variables are chosen without a look at the errors, so the choice cannot flatter the left-out error."""
    if sample.locations < FEWEST_FOR_SLOPES:
        return None, [f"Slopes need {FEWEST_FOR_SLOPES} locations, and there are {sample.locations}."]
    kept: list[int] = []
    remarks = []
    for variable, name in enumerate(VARIABLES):
        if not sample.varies(variable):
            remarks.append(f"The {name} varies too little, or at only one location, to have a slope.")
        elif not sample.are_distinct([*kept, variable]):
            remarks.append(
                f"The {name} goes so closely with {_variable_names(kept)} that it can have no slope of its own."
            )
        else:
            kept.append(variable)
    if not kept:
        return None, remarks
    trial = _trial(sample, f"A fit on {_variable_names(kept)}", kept)
    if max(map(abs, trial.fit.slopes)) > STEEPEST_DB:
        return None, [*remarks, "The slopes come out too steep to believe. Check the measurements."]
    return trial, remarks


def _variable_names(variables: Sequence[int]) -> str:
    return list_text([VARIABLES[variable] for variable in variables])


def _offer_sentences(sample: Sample, trials: Sequence[Trial], chosen: Trial | None) -> str:
    before = level_text(float(sample.errors_db(None).mean()))
    if chosen:
        return (
            f"{chosen.title} is offered. At locations left out of the fit, it brings the mean error from {before} dB "
            f"to {level_text(chosen.left_out_db)} dB, which is significantly smaller."
        )
    return (
        f"No correction is offered. The mean error is {before} dB without one. At locations left out of the fit, the "
        f"best one gives {level_text(min(trial.left_out_db for trial in trials))} dB, which over {sample.locations} "
        "locations is not significantly smaller."
    )
