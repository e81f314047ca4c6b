"""GeoJSON. It is read without GDAL, which would fetch a `crs` that is a link."""

import json
import re
from typing import Any, NamedTuple

import pyproj
from shapely.geometry.base import BaseGeometry

from calc_engine.document.reading import check_value_count
from calc_engine.document.site import GROUNDS
from noiseapp.exchange.gis import positions
from noiseapp.exchange.gis.crs import WGS_84, declared_crs
from noiseapp.exchange.gis.layer import Layer, as_array, as_columns, check_size, input_error

_PARTS = {"point": positions.point, "linestring": positions.line, "polygon": positions.polygon}


class _Feature(NamedTuple):
    properties: dict[str, Any]
    geometry: BaseGeometry | None
    is_unreadable: bool
    crs: Any


def read(data: bytes) -> Layer:
    text, warnings = _decode(data)
    check_size(sum(1 for _ in re.finditer(r'"type"\s*:\s*"Feature"', text)))
    check_value_count(text, "file")
    document = _parse(text)
    if isinstance(document, dict) and ("coordinates" in document or "geometries" in document):
        document = _feature({"geometry": document})
    if isinstance(document, _Feature):
        document = {"features": [document]}
    if not isinstance(items := document.get("features"), list):
        raise input_error("file", "It is JSON, but not GeoJSON: it has no list of features.")
    if "geometryType" in document or "spatialReference" in document:
        raise input_error("file", "It is Esri's JSON, not GeoJSON. Export it as GeoJSON (f=geojson in a query).")
    check_size(len(items))
    if any(isinstance(it, dict) and it.get("exceededTransferLimit") for it in (document, document.get("properties"))):
        warnings.append("The server that wrote this file stopped at its limit, so features are missing from it.")
    features = [item if isinstance(item, _Feature) else _feature(item) for item in items]
    settings = document.get("daynight")
    ground = settings.get("ground") if isinstance(settings, dict) else None
    return Layer(
        name="",
        geometries=as_array([feature.geometry for feature in features]),
        columns=as_columns([feature.properties for feature in features]),
        crs=_common_crs([feature.crs or document.get("crs") for feature in features]),
        unreadable=frozenset(place for place, feature in enumerate(features) if feature.is_unreadable),
        warnings=warnings,
        ground=ground if ground in list(GROUNDS) else None,
    )


def _decode(data: bytes) -> tuple[str, list[str]]:
    try:
        return data.decode(json.detect_encoding(data)), []
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace"), ["Its text is not UTF-8, and was read as Windows-1252. Check names."]


def _parse(text: str) -> Any:
    """Each feature is packed as soon as it is read, since coordinates take ten times the memory as lists."""
    try:
        return json.loads(
            text,
            strict=False,
            object_hook=lambda it: _feature(it) if it.get("type") == "Feature" and "geometry" in it else it,
            parse_constant=lambda word: None if word == "NaN" else word,
        )
    except json.JSONDecodeError as error:
        where = f"line {error.lineno:,}, column {error.colno:,}"
        raise input_error("file", f"It is not valid JSON, or it is cut short. {error.msg}: {where}.") from None
    except (RecursionError, ValueError):
        raise input_error(
            "file", "It is not GeoJSON: it is nested too deeply, or a number in it is too long."
        ) from None


def _feature(item: Any) -> _Feature:
    if not isinstance(item, dict):
        return _Feature({}, None, item is not None, None)
    given, geometry = item.get("properties"), item.get("geometry", item if "coordinates" in item else None)
    properties = given if isinstance(given, dict) else {}
    crs = (geometry.get("crs") if isinstance(geometry, dict) else None) or item.get("crs")
    try:
        return _Feature(properties, _geometry(geometry) if geometry else None, False, crs)
    except positions.GEOMETRY_ERRORS:
        return _Feature(properties, None, True, crs)


def _geometry(given: Any) -> BaseGeometry:
    kind = str(given["type"]).lower()
    if kind == "geometrycollection":
        return positions.combine([_geometry(part) for part in given["geometries"] if part])
    part, coordinates = _PARTS[kind.removeprefix("multi")], given["coordinates"] or []
    return positions.combine(list(map(part, coordinates))) if kind.startswith("multi") else part(coordinates)


def _common_crs(members: list[Any]) -> pyproj.CRS | None:
    """RFC 7946 has only WGS 84. The specification of 2008 has a `crs` member, on any object."""
    systems = [declared_crs(name) for name in set(map(_crs_name, members))] or [WGS_84]
    if any(crs != systems[0] for crs in systems):
        raise input_error("file", "Its features are in different coordinate systems. Export them in one.")
    return systems[0]


def _crs_name(member: Any) -> str | None:
    if not member:
        return "EPSG:4326"
    about = member.get("properties") if isinstance(member, dict) else {"name": member}
    name = str(about.get("name") or about.get("code") or about.get("href")) if isinstance(about, dict) else None
    return "EPSG:4326" if name and name.endswith("CRS84") else name
