"""Least squares in which each location counts once, judged on locations that it has not seen.

Measurements at one place share its ground, pavement and surroundings. Counted as independent, ten of them would make
one odd place look like a bias of the method.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc_engine.calibration.statistics import critical_t, t_value

Array = NDArray[np.float64]
ALPHA = 0.05
LEAST_GAIN_DB = 0.1  # levels are written to a tenth
# The least standard deviation that supports a slope, in the units of `regression_terms`: a quarter of a doubling,
# 10 trucks an hour and 3 mph.
LEAST_SPREAD = (0.25, 0.1, 0.3)
MOST_INFLATION = 5  # of a slope's variance by the other variables: the usual limit, at which R² is 0.8


class Gain(NamedTuple):
    """By how much one error is smaller than another, with a one-sided paired t test over the locations."""

    mean_db: float
    t: float
    critical: float

    @property
    def is_significant(self) -> bool:
        return self.mean_db >= LEAST_GAIN_DB and self.t > self.critical


class Fit(NamedTuple):
    """`left_out` is the change that each measurement gets from a fit to the other locations."""

    constant_db: float
    slopes: tuple[float, ...]
    left_out: Array


class Sample:
    """`shortfall_db` is measured less predicted: what a perfect correction would add."""

    def __init__(self, locations: Sequence[str], terms: Sequence[Sequence[float]], shortfall_db: Sequence[float]):
        _, self._place, self._sizes = np.unique(locations, return_inverse=True, return_counts=True)
        self.locations = len(self._sizes)
        self.shortfall_db: Array = np.array(shortfall_db, dtype=float)
        self._design = np.column_stack([np.ones(len(locations)), np.array(terms, dtype=float)])
        # The normal equations of each location. Those of all the others are the total less its own.
        self._squares = self.means(self._design[:, :, None] * self._design[:, None, :])
        self._products = self.means(self._design * self.shortfall_db[:, None])

    def means(self, values: Array) -> Array:
        """One for each location."""
        sums = np.zeros((self.locations, *values.shape[1:]))
        np.add.at(sums, self._place, values)
        return sums / self._sizes.reshape(-1, *[1] * (values.ndim - 1))

    def errors_db(self, fit: Fit | None, power: int = 1) -> Array:
        """The mean size of the error at each location, with no correction or left out of a fit."""
        return self.means(np.abs(self.shortfall_db - (fit.left_out if fit else 0)) ** power)

    def gain(self, before: Fit | None, after: Fit) -> Gain:
        """Of the errors' sizes and of their squares, whichever is weaker.

        By sizes alone, lopsided noise would earn a correction that suits most places and worsens the few loud ones.
        """
        sizes, squares = (self.errors_db(before, power) - self.errors_db(after, power) for power in (1, 2))
        t = min(t_value(float(it.mean()), float(it.std(ddof=1)), self.locations) for it in (sizes, squares))
        return Gain(float(sizes.mean()), t, critical_t(ALPHA, self.locations, sides=1))

    def varies(self, variable: int) -> bool:
        """Whichever location is left out, so that no slope rests on one place."""
        return bool(self._covariances()[:, variable, variable].min() >= LEAST_SPREAD[variable] ** 2)

    def are_distinct(self, variables: list[int]) -> bool:
        """Whether variables that vary do so apart from each other, whichever location is left out."""
        covariances = self._covariances()[:, variables][:, :, variables]
        spreads = np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))
        correlations = covariances / (spreads[:, :, None] * spreads[:, None, :])
        if np.linalg.det(correlations).min() < 1e-6:
            return False
        return bool(np.diagonal(np.linalg.inv(correlations), axis1=1, axis2=2).max() <= MOST_INFLATION)

    def fit(self, variables: Sequence[int] = ()) -> Fit:
        columns = [0, *(variable + 1 for variable in variables)]
        squares, products = self._squares[:, columns][:, :, columns], self._products[:, columns]
        whole = np.zeros(self._design.shape[1])
        whole[columns] = np.linalg.solve(squares.sum(0), products.sum(0))
        others = np.linalg.solve(squares.sum(0) - squares, (products.sum(0) - products)[:, :, None])[:, :, 0]
        held = np.column_stack([self._clamped_to_other_locations(self._design[:, column]) for column in columns])
        return Fit(float(whole[0]), tuple(whole[1:].tolist()), (held * others[self._place]).sum(1))

    def _covariances(self) -> Array:
        moments = (self._squares.sum(0) - self._squares) / (self.locations - 1)
        found: Array = moments[:, 1:, 1:] - moments[:, 1:, :1] * moments[:, :1, 1:]
        return found

    def _clamped_to_other_locations(self, values: Array) -> Array:
        """As a correction holds a variable to the range that its calibration measured."""
        held = values.copy()
        for place in {self._place[values.argmin()], self._place[values.argmax()]}:
            own = self._place == place
            held[own] = values[own].clip(values[~own].min(), values[~own].max())
        return held
