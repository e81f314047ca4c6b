"""The tests and tables of Kentucky's report (App. C, Table 1 and App. G), with computed critical values."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

from scipy import special

from calc_engine.common.decibels import round_half_up

_NO_SPREAD = 1e-9  # what arithmetic leaves of nothing


class Significance(NamedTuple):
    """A t test, which has a `mean` and a `deviation`, or an F test."""

    question: str
    name: str
    number: int
    alpha: float
    statistic: float
    critical: float
    mean: float | None = None
    deviation: float | None = None

    @property
    def is_significant(self) -> bool:
        return abs(self.statistic) > self.critical


class Band(NamedTuple):
    """Errors from `from_db` to just under a decibel more, and the share that are this large or larger."""

    from_db: int
    number: int
    at_least_pct: float


class Range(NamedTuple):
    """The values from above `over` to `up_to`, with the mean size of their errors. None is an open end."""

    over: float | None
    up_to: float | None
    number: int
    before_db: float
    after_db: float | None


def percent_error(predicted_db: float, measured_db: float) -> float:
    return 100 * (predicted_db - measured_db) / measured_db


def critical_t(alpha: float, count: int, sides: int = 2) -> float:
    return float(special.stdtrit(count - 1, 1 - alpha / sides))


def t_value(mean: float, deviation: float, count: int) -> float:
    if deviation < _NO_SPREAD:
        return 0.0 if abs(mean) < _NO_SPREAD else math.copysign(math.inf, mean)
    return mean * math.sqrt(count) / deviation


def t_test(question: str, mean: float, deviation: float, count: int, alpha: float) -> Significance:
    statistic, critical = t_value(mean, deviation, count), critical_t(alpha, count)
    return Significance(question, "t", count, alpha, statistic, critical, mean, deviation)


def t_test_of(question: str, values: Sequence[float], alpha: float) -> Significance:
    return t_test(question, fmean(values), stdev(values), len(values), alpha)


def f_test(question: str, deviation_before: float, deviation_after: float, count: int, alpha: float) -> Significance:
    if deviation_after < _NO_SPREAD:
        ratio = 1.0 if deviation_before < _NO_SPREAD else math.inf
    else:
        ratio = (deviation_before / deviation_after) ** 2
    return Significance(question, "F", count, alpha, ratio, float(special.fdtri(count - 1, count - 1, 1 - alpha)))


def distribution(errors_db: Sequence[float]) -> list[Band]:
    """An error counts as it is written, to a tenth of a decibel."""
    counts = Counter(math.floor(round_half_up(abs(error), 1)) for error in errors_db)
    bands = []
    for from_db in range(max(counts) + 1):
        at_least = sum(count for band, count in counts.items() if band >= from_db)
        bands.append(Band(from_db, counts[from_db], 100 * at_least / len(errors_db)))
    return bands


def by_ranges(
    values: Sequence[float], edges: Sequence[float], before_db: Sequence[float], after_db: Sequence[float] | None
) -> list[Range]:
    """Ranges with nothing in them are left out."""
    members: dict[int, list[int]] = {}
    for index, value in enumerate(values):
        members.setdefault(bisect_left(edges, round(value, 6)), []).append(index)
    ends = [None, *edges, None]
    return [
        Range(
            ends[place],
            ends[place + 1],
            len(indices),
            fmean(abs(before_db[index]) for index in indices),
            fmean(abs(after_db[index]) for index in indices) if after_db else None,
        )
        for place, indices in sorted(members.items())
    ]
