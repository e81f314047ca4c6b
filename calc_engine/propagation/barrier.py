"""How much sound a long barrier takes from a line of traffic. This replaces the 84 charts of the manual's App. A."""

import math

WAVELENGTH_FT = 2.25  # 500 Hz stands for the spectrum of traffic
GRAZING_DB = 5
MAX_RAY_LOSS_DB = 20

_GRAZING = 10 ** (-GRAZING_DB / 10)
_FLOOR = 10 ** (-MAX_RAY_LOSS_DB / 10)
_X_AT_FLOOR = 5.623267  # solves x / tanh x = 10^((20 - 5) / 20)
_WEIGHT_OF_ALL_RAYS = math.gamma(0.75) * math.gamma(0.5) / (2 * math.gamma(1.25))  # the integral of √cos φ to 90°
_GAUSS_LEGENDRE = (  # seven nodes from 0 to 1, and their weights
    (0.0254460438, 0.0647424831),
    (0.1292344072, 0.1398526957),
    (0.2970774243, 0.1909150253),
    (0.5, 0.2089795918),
    (0.7029225757, 0.1909150253),
    (0.8707655928, 0.1398526957),
    (0.9745539562, 0.0647424831),
)


def path_difference_ft(
    source_to_barrier_ft: float, barrier_to_observer_ft: float, source_ft: float, top_ft: float, observer_ft: float
) -> float | None:
    """The way over the top less the direct way, or None where the observer sees the source. Heights share a datum."""
    span = source_to_barrier_ft + barrier_to_observer_ft
    if top_ft <= source_ft + (observer_ft - source_ft) * source_to_barrier_ft / span:
        return None
    up = math.hypot(source_to_barrier_ft, top_ft - source_ft)
    down = math.hypot(barrier_to_observer_ft, top_ft - observer_ft)
    return max(0.0, up + down - math.hypot(span, observer_ft - source_ft))


def attenuation_db(path_difference: float) -> float:
    """Kurze and Anderson's loss for each ray, averaged over an endless road with the weight √cos φ.

    Rays near the perpendicular reach the 20 dB cap, and need no integrating. The rest are integrated in t, where
    φ = 90° − t²: the integrand is smooth in t, so seven points are within 0.001 dB.
    """
    x_squared = 2 * math.pi * (2 * path_difference / WAVELENGTH_FT)
    if x_squared < 1e-12:
        return GRAZING_DB
    last_t = math.sqrt(math.asin(min(1.0, _X_AT_FLOOR**2 / x_squared)))
    perpendicular_x = math.sqrt(x_squared)
    above_floor = 0.0
    for node, share in _GAUSS_LEGENDRE:
        t = node * last_t
        weight = math.sqrt(math.sin(t * t))
        x = perpendicular_x * weight
        above_floor += share * 2 * t * weight * (_GRAZING * (math.tanh(x) / x) ** 2 - _FLOOR)
    return -10 * math.log10(_FLOOR + above_floor * last_t / _WEIGHT_OF_ALL_RAYS)
