"""From a layer's coordinates to WGS 84, with the checks that catch a wrong coordinate system."""

from typing import Any

import numpy as np
import pyproj
import shapely
from pyproj.exceptions import ProjError

from calc_engine.common.errors import quoted
from calc_engine.map.geometry import Array
from calc_engine.map.scene import WIDEST_DEG
from noiseapp.exchange.gis.choices import Choices
from noiseapp.exchange.gis.crs import WGS_84, area_of_use, read_crs, to_wgs_84
from noiseapp.exchange.gis.layer import Layer, input_error
from noiseapp.exchange.gis.notes import ImportLog

ANTARCTIC_DEG = -60  # and a longitude in the fifty states, taken as a latitude, is below this
# Agencies stretch a zone over a whole county, and a UTM zone over a whole state. Feet for metres throws data farther.
MARGIN_DEG, UTM_MARGIN_DEG, NEAR_DEG = 0.75, 4.0, 0.1
TROPICS_DEG = 20  # state-plane coordinates, read as UTM, land nearer than this to the equator
MAX_DISTORTION = 0.01
LOCAL_GRID_SIZE = 50_000  # feet or metres. In a layer that is nearer than this to its origin, 0, 0 may be a true place.
_UNITED_STATES = [  # west, south, east, north
    (-125, 24, -66, 50), (-180, 51, -129, 72), (172, 51, 180, 54), (-161, 18, -154, 23), (-68, 17, -64, 19),
    (144, 13, 147, 21), (-172, -15, -168, -11),
]  # fmt: skip


def to_longitude_latitude(geometries: Array, layer: Layer, choices: Choices, log: ImportLog) -> tuple[Array, str]:
    """The geometries in WGS 84, and a sentence on where they are. Raises InputError."""
    if choices.swap_axes:
        geometries = shapely.transform(geometries, lambda points: points[:, ::-1])
    x, y = median_corner(geometries)
    crs = _chosen_crs(layer, choices, x, y)
    try:
        transform = to_wgs_84(crs).transform
    except ProjError:
        raise input_error("crs", f"{crs.name} cannot be turned into longitude and latitude.") from None
    if crs.is_geographic:
        _check_geographic(crs, x, y, choices.swap_axes)
    else:
        _check_not_degrees(crs, geometries, layer)
        _check_projected(crs, transform, x, y, choices, log)
    longitude, latitude = transform(x, y)
    where = _place_text(longitude, latitude)
    if not _in_united_states(longitude, latitude):
        log.warnings.add_for_layer(
            f"The layer lies at {where}, outside the United States. If that is wrong, so is its coordinate system, "
            "or its latitude and longitude are swapped."
        )
    with np.errstate(invalid="ignore"):
        in_wgs_84 = shapely.transform(geometries, lambda points: np.column_stack(transform(*points.T)))
    if max(abs(x), abs(y)) > LOCAL_GRID_SIZE:  # a state plane's origin is too near to be found as an outlier
        in_wgs_84[_is_at_zero(geometries)] = shapely.Point(0, 0)
    return in_wgs_84, f"Read as {crs.name}, the layer lies around {where}."


def median_corner(geometries: Array) -> tuple[float, float]:
    """The corner of the middle feature, which strays do not move."""
    x, y = np.quantile(shapely.bounds(_without_zeros(geometries))[:, :2], 0.5, axis=0, method="lower")
    return float(x), float(y)


def _is_at_zero(geometries: Array) -> Array:
    """Which of them are at 0, 0, as a geocoder or a database writes a place that is not known."""
    return np.asarray((shapely.bounds(geometries) == 0).all(axis=1))


def _without_zeros(geometries: Array) -> Array:
    is_at_zero = _is_at_zero(geometries)
    return geometries if is_at_zero.all() else geometries[~is_at_zero]


def find_outliers(geometries: Array) -> Array:
    """Which of them, in degrees, are too far from the rest for one map. Raises InputError if most are."""
    points, counts = shapely.get_coordinates(geometries), shapely.get_num_coordinates(geometries)
    starts = np.cumsum(counts) - counts  # shapely.bounds would overlook a hole that lies outside its polygon
    bounds = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    with np.errstate(invalid="ignore"):
        off_earth = ~(np.abs(bounds) <= [180, 90, 180, 90]).all(axis=1)
        if not off_earth.any() and (bounds[:, 2:].max(axis=0) - bounds[:, :2].min(axis=0)).max() <= WIDEST_DEG:
            return np.asarray(off_earth)
        far = off_earth | ~(np.abs(bounds - median_corner(geometries) * 2) <= WIDEST_DEG / 2).all(axis=1)
    if far[~_is_at_zero(geometries)].mean() > 0.5:
        raise input_error(
            "crs",
            f"The layer spans more than {WIDEST_DEG}°, too much for one map. If its coordinates are feet or metres "
            "and not degrees, give their coordinate system. Otherwise cut it to the area you need.",
        )
    return np.asarray(far)


def _chosen_crs(layer: Layer, choices: Choices, x: float, y: float) -> pyproj.CRS:
    if choices.crs and choices.crs.strip():
        try:
            return read_crs(choices.crs)
        except ValueError as error:
            raise input_error("crs", str(error)) from None
    if layer.crs is None:
        raise input_error("crs", f"The file names no coordinate system that we can read. {_crs_hint(x, y)}")
    return layer.crs


def _check_geographic(crs: pyproj.CRS, x: float, y: float, were_swapped: bool) -> None:
    if max(abs(x), abs(y)) > 180 or min(abs(x), abs(y)) > 90:
        raise input_error("crs", f"Its coordinates are not degrees, as those of {crs.name} must be. {_crs_hint(x, y)}")
    if abs(y) > 90 or y < ANTARCTIC_DEG:
        why = "is beyond the pole" if abs(y) > 90 else "is in Antarctica"
        cause = "should not be swapped" if were_swapped else "seem swapped"
        raise input_error("swap_axes", f"A latitude of {y:.2f}° {why}, so latitude and longitude {cause}.")


def _check_not_degrees(crs: pyproj.CRS, geometries: Array, layer: Layer) -> None:
    west, south, east, north = bounds = shapely.total_bounds(_without_zeros(geometries))
    if np.abs(bounds).max() <= 180 and max(east - west, north - south) < WIDEST_DEG and max(abs(west), abs(south)) > 1:
        source = f", read from {' and '.join(map(quoted, layer.place_columns))}," if layer.place_columns else ""
        remedy = (
            "no coordinate system is needed" if source and layer.crs == WGS_84 else "the coordinate system is EPSG:4326"
        )
        raise input_error(
            "crs",
            f"Its coordinates ({west:.4f}, {south:.4f}){source} look like degrees, but those of {crs.name} are in "
            f"{_unit_name(crs)}. If they are longitude and latitude, {remedy}.",
        )


def _check_projected(crs: pyproj.CRS, transform: Any, x: float, y: float, choices: Choices, log: ImportLog) -> None:
    longitude, latitude = transform(x, y)
    area = area_of_use(crs)
    is_on_earth = bool(np.isfinite([longitude, latitude]).all())
    location_text = f"In {crs.name}, whose unit is {_unit_name(crs)}, the layer lies " + (
        f"at {_place_text(longitude, latitude)}" if is_on_earth else "nowhere on earth"
    )
    is_utm = "UTM" in crs.name
    margin = UTM_MARGIN_DEG if is_utm and abs(latitude) > TROPICS_DEG else MARGIN_DEG
    if not is_on_earth or (area and not _is_within(area, longitude, latitude, margin)):
        east, north = transform(y, x)
        if area and _is_within(area, east, north, NEAR_DEG) and not (is_utm and x < 1e6):
            raise input_error("swap_axes", f"{location_text}, outside that system's area. Its x and y seem swapped.")
        raise input_error(
            "crs", f"{location_text}, outside that system's area. Feet and metres may be mixed up. {_crs_hint(x, y)}"
        )
    if area and not _is_within(area, longitude, latitude, NEAR_DEG):
        log.warnings.add_for_layer(f"{location_text}, somewhat outside that system's area. Check its place on a map.")
    # Any numbers at all land somewhere in a system for the whole world, so its area proves nothing.
    is_worldwide = area is not None and area[2] - area[0] > 180
    if is_worldwide and not choices.crs and not _in_united_states(longitude, latitude):
        if _in_united_states(*transform(y, x)):
            raise input_error("swap_axes", f"{location_text}. Its x and y seem swapped.")
        code = ":".join(crs.to_authority() or ["the file's own"])
        raise input_error(
            "crs", f"{location_text}, outside the United States. To confirm that, give {code}. {_crs_hint(x, y)}"
        )
    if not area and not abs(_scale_factor(crs, longitude, latitude) - 1) <= MAX_DISTORTION:
        log.warnings.add_for_layer(
            f"{location_text}, where that system distorts lengths. Feet and metres may be mixed up."
        )


def _scale_factor(crs: pyproj.CRS, longitude: float, latitude: float) -> float:
    try:
        return float(pyproj.Proj(crs).get_factors(longitude, latitude).parallel_scale)
    except ProjError:
        return 1


def _crs_hint(x: float, y: float) -> str:
    if max(abs(x), abs(y)) <= 180:
        return f"Coordinates such as ({x:.4f}, {y:.4f}) look like degrees, which are EPSG:4326."
    if -2.004e7 < x < -7e6 and 1.9e6 < y < 1.2e7:
        like = "Web Mercator, which is EPSG:3857"
    elif 1.6e5 < x < 8.4e5 and 1.9e6 < y < 8e6:
        like = "UTM metres, such as EPSG:26918 for zone 18"
    else:
        like = "state-plane feet or metres: ask the file's source for the EPSG code"
    return f"Coordinates such as ({x:.0f}, {y:.0f}) look like {like}."


def _unit_name(crs: pyproj.CRS) -> str:
    return "metres" if crs.axis_info[0].unit_conversion_factor == 1 else crs.axis_info[0].unit_name.replace("oo", "ee")


def _is_within(area: tuple[float, float, float, float], longitude: float, latitude: float, margin: float = 0) -> bool:
    """An area may cross the date line, as Alaska's does."""
    west, south, east, north = area
    width = east - west + (360 if east < west else 0)
    return (longitude - west + margin) % 360 <= width + 2 * margin and south - margin <= latitude <= north + margin


def _in_united_states(longitude: float, latitude: float) -> bool:
    return any(_is_within(area, longitude, latitude) for area in _UNITED_STATES)


def _place_text(longitude: float, latitude: float) -> str:
    north_south, east_west = "S" if latitude < 0 else "N", "W" if longitude < 0 else "E"
    return f"{abs(latitude):.2f}° {north_south}, {abs(longitude):.2f}° {east_west}"
