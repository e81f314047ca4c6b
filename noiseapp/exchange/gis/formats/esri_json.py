"""The geometry, coordinate system and coded domains of Esri's JSON, as the ArcGIS REST API defines them."""

import cmath
import math
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from noiseapp.exchange.gis import positions
from noiseapp.exchange.gis.crs import declared_crs
from noiseapp.exchange.gis.formats import domains
from noiseapp.exchange.gis.layer import check_points

_NONE = None, "NaN"
_STEP = math.radians(4)  # along an arc, as GDAL takes it


class Shapes:
    """Reads the geometries of one file, and counts the points that its curves become."""

    def __init__(self) -> None:
        self._curve_points = 0

    def read(self, given: dict[str, Any]) -> BaseGeometry:
        """Raises one of `positions.GEOMETRY_ERRORS`."""
        if "x" in given:
            return positions.point([] if given["x"] in _NONE else [given["x"], given["y"]])
        if "points" in given:
            return positions.combine(list(map(positions.point, given["points"] or [])))
        if "xmin" in given:
            corners = [[given[f"x{end}"], given[f"y{end}"]] for end in ("min", "max") if given["xmin"] not in _NONE]
            return shapely.envelope(positions.line(corners))
        if paths := given.get("curvePaths") or given.get("paths"):
            return positions.combine([positions.line(self._points(path)) for path in paths])
        rings = given.get("curveRings") or given.get("rings") or []
        return positions.nested_rings([self._points(ring) for ring in rings])

    def _points(self, path: list[Any]) -> list[Any]:
        """Each curve goes on from the point before it, and is made into straight pieces."""
        points: list[Any] = []
        for step in path:
            if not isinstance(step, dict):
                points.append(step)
                continue
            [(kind, (end, *rest))] = step.items()
            with np.errstate(all="ignore"):  # what is not a number is refused as a point
                between = _CURVES[kind](_complex(points[-1]), _complex(end), *rest)
            self._curve_points += len(between)
            check_points(self._curve_points)
            points += [*((it.real, it.imag) for it in between), end]
        return points


def crs_name(reference: Any) -> str | None:
    """A number is of either authority: 2263 is EPSG's, and 102718 is Esri's for the same system."""
    if not isinstance(reference, dict):
        return None
    codes = [f"{by}:{reference[key]}" for key in ("latestWkid", "wkid") if key in reference for by in ("EPSG", "ESRI")]
    return next(filter(declared_crs, [*codes, str(reference.get("wkt")), str(reference.get("wkt2"))]), None)


def coded_domains(fields: Any) -> dict[str, domains.Domain]:
    """By the name of their column."""
    try:
        coded = {it["name"]: (it.get("domain") or {}).get("codedValues") for it in fields}
        return {
            str(name): {domains.code_text(it["code"]): str(it["name"]) for it in values}
            for name, values in coded.items()
            if values
        }
    except (LookupError, TypeError, AttributeError):
        return {}


def _complex(point: Any) -> complex:
    return complex(float(point[0]), float(point[1]))


def _arc_through(start: complex, end: complex, interior: Any) -> Any:
    to_middle, to_end = _complex(interior) - start, end - start
    if not to_end:  # a whole circle, whose interior point is opposite its start
        return _arc(start, end, start + to_middle / 2, is_clockwise=False)
    turn = (to_middle.conjugate() * to_end).imag
    if abs(turn) <= 1e-9 * abs(to_end) ** 2:
        return []
    centre = start + (abs(to_middle) ** 2 * to_end - abs(to_end) ** 2 * to_middle) / (2j * turn)
    return _arc(start, end, centre, is_clockwise=turn < 0)


def _arc_around(start: complex, end: complex, centre: Any, is_minor: int, is_clockwise: int, *ellipse: float) -> Any:
    if ellipse and ellipse[-1] != 1:
        raise ValueError("An arc of an ellipse is not read.")
    return [] if start == end and is_minor else _arc(start, end, _complex(centre), bool(is_clockwise))


def _arc(start: complex, end: complex, centre: complex, is_clockwise: bool) -> Any:
    sign = -1 if is_clockwise else 1
    sweep = sign * (cmath.phase(end - centre) - cmath.phase(start - centre)) % math.tau or math.tau
    angles = np.linspace(0, sign * sweep, math.ceil(sweep / _STEP) + 1)[1:-1]
    return centre + (start - centre) * np.exp(1j * angles)


def _bezier(start: complex, end: complex, first: Any, second: Any) -> Any:
    share = np.linspace(0, 1, 33)[1:-1]
    rest = 1 - share
    return rest**3 * start + 3 * rest * share * (rest * _complex(first) + share * _complex(second)) + share**3 * end


_CURVES: dict[str, Any] = {"c": _arc_through, "a": _arc_around, "b": _bezier}
