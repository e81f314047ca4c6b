"""One class of vehicle on one element, and the curves that turn its steady flow into percentile levels."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from calc_engine.common.decibels import decibels
from calc_engine.common.tables import read_table
from calc_engine.l10.document import Element

AUTOS, MEDIUM_TRUCKS, TRUCKS = "Autos", "Medium trucks", "Trucks"
FEWEST_PER_HOUR = 1e-9  # fewer are no traffic, and would underflow the curves
SPACING = 0.00119  # 2π / 5,280: with it, A is the distance to the road in vehicle spacings, as an angle
EVENLY_SPACED_BELOW_A = 300
_SPREAD = [(math.log(float(row["a"])), float(row["db"])) for row in read_table("l10_spread")]
SPREAD_FROM_A = 20


class Flow(NamedTuple):
    vehicle: str
    per_hour: float
    speed_mph: float

    @property
    def is_heard(self) -> bool:
        return self.per_hour >= FEWEST_PER_HOUR

    def parameter_a(self, distance_ft: float) -> float:
        """A = V D / S, in feet per mile."""
        return self.per_hour * distance_ft / self.speed_mph


def flows(element: Element, medium_apart: bool = False) -> list[Flow]:
    autos = Flow(AUTOS, element.autos_per_hour, element.auto_speed_mph)
    if not medium_apart:
        return [autos, Flow(TRUCKS, element.all_trucks_per_hour, element.truck_speed_mph)]
    medium = Flow(MEDIUM_TRUCKS, element.medium_trucks_per_hour, element.truck_speed_mph)
    return [autos, medium, Flow(TRUCKS, element.trucks_per_hour, element.truck_speed_mph)]


def interpolate(points: Sequence[tuple[float, float]], at: float) -> float:
    """Straight between the points, and level beyond the first and last."""
    for (x1, y1), (x2, y2) in pairwise(points):
        if at <= x2:
            return y1 + (y2 - y1) * max(0.0, at - x1) / (x2 - x1)
    return points[-1][1]


def spread_db(a: float) -> float:
    """L10 − L50 of the NCHRP 117 worksheet (Kentucky, Fig. A11, reconstructed)."""
    return interpolate(_SPREAD, math.log(a))


def median_db(a: float) -> float:
    """M(A): L50 − Leq for evenly spaced vehicles (Anderson, Fig. 3)."""
    return decibels(math.tanh(SPACING * a))


def _deviation_db(a: float) -> float:
    return 4.343 * math.sqrt(math.log(1 + 2.336 / (SPACING * a)))


def gaussian_median_db(a: float) -> float:
    """L50 − Leq where the level is normally distributed."""
    return -0.115 * _deviation_db(a) ** 2


def gaussian_l10_db(a: float) -> float:
    """G(A): L10 − Leq where the level is normally distributed (Anderson, Fig. 3, the TSC curve)."""
    return 1.28 * _deviation_db(a) + gaussian_median_db(a)


def patched_l10_db(a: float) -> float:
    """R(A): the same, but for sparse traffic no more than evenly spaced vehicles give (Fig. 3, the RDG curve)."""
    if a >= EVENLY_SPACED_BELOW_A:
        return gaussian_l10_db(a)
    return min(gaussian_l10_db(a), decibels(math.sinh(SPACING * a) / (math.cosh(SPACING * a) - 0.951)))
