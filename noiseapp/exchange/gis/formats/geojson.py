"""GeoJSON, its lines, and Esri's JSON. They are read without GDAL, which would fetch a `crs` that is a link."""

import json
from itertools import islice
from typing import Any, NamedTuple

import pyproj
from shapely.geometry.base import BaseGeometry

from calc_engine.common.errors import InputError
from calc_engine.document.site import GROUNDS
from noiseapp.exchange.gis import positions
from noiseapp.exchange.gis.crs import WGS_84, declared_crs
from noiseapp.exchange.gis.formats import domains, esri_json, json_text
from noiseapp.exchange.gis.layer import Layer, as_array, as_columns, check_size, input_error

CUT_OFF = "The server that wrote this file stopped at its limit, so features are missing from it."
_PARTS = {"point": positions.point, "linestring": positions.line, "polygon": positions.polygon}
_MAX_CRS_SPELLINGS = 20
_ESRI_SHAPES = {"x", "points", "paths", "rings", "curvePaths", "curveRings", "xmin"}


class _Feature(NamedTuple):
    properties: dict[str, Any]
    geometry: BaseGeometry | None
    is_unreadable: bool
    crs: Any = None
    is_esri: bool = False


def read(data: bytes) -> Layer:
    """The features of all the values in the file, which may be collections, features or bare geometries."""
    text, warnings = json_text.decode(data)
    reader = _Reader(warnings)
    for number, value in enumerate(json_text.values(text, reader.pack), 1):
        check_size(number)
        reader.add(value)
    return reader.layer()


class _Reader:
    def __init__(self, warnings: list[str]) -> None:
        self.warnings = warnings
        self.features: list[_Feature] = []
        self.systems: set[tuple[bool, str]] = set()
        self.domains: dict[str, domains.Domain] = {}
        self.ground: Any = None
        self.packed, self.esri_shapes = 0, esri_json.Shapes()

    def pack(self, item: dict[str, Any]) -> Any:
        """Each feature is packed as soon as it is read, since coordinates take ten times the memory as lists."""
        if "geometry" not in item or not (item.get("type") == "Feature" or _is_esri(item)):
            return item
        self.packed += 1
        check_size(self.packed)
        return self._feature(item)

    def add(self, value: Any) -> None:
        if isinstance(value, list):
            if not any(isinstance(item, _Feature) for item in value):
                raise input_error("file", "It is a JSON list, but not of features. Export it as GeoJSON or CSV.")
            value = {"features": value}
        elif not isinstance(value, dict) or _is_single(value):
            value = {"features": [value]}
        if not isinstance(items := value.get("features"), list):
            raise json_text.why_no_features(value)
        if "transform" in value and "geometryType" in value:
            raise input_error("file", "Its coordinates are rounded to a screen. Ask without quantizationParameters.")
        check_size(len(self.features) + len(items))
        flagged = (isinstance(it, dict) and it.get("exceededTransferLimit") for it in (value, value.get("properties")))
        if any(flagged) and CUT_OFF not in self.warnings:
            self.warnings.append(CUT_OFF)
        features = [item if isinstance(item, _Feature) else self._feature(item) for item in items]
        placed = [it for it in features if it.geometry is not None]
        members = {id(crs): (it.is_esri, crs) for it in placed for crs in [it.crs or _crs_member(value, it.is_esri)]}
        self.systems |= {(is_esri, json.dumps(crs, default=str)) for is_esri, crs in members.values()}
        self.features += features
        self.domains |= esri_json.coded_domains(value.get("fields", []))
        if isinstance(settings := value.get("daynight"), dict):
            self.ground = settings.get("ground")

    def layer(self) -> Layer:
        layer = Layer(
            name="",
            geometries=as_array([feature.geometry for feature in self.features]),
            columns=as_columns([feature.properties for feature in self.features]),
            crs=_common_crs(self.systems),
            unreadable=frozenset(place for place, feature in enumerate(self.features) if feature.is_unreadable),
            warnings=self.warnings,
            ground=self.ground if self.ground in list(GROUNDS) else None,
        )
        domains.decode(layer, {name: [it] * layer.count for name, it in self.domains.items() if name in layer.columns})
        return layer

    def _feature(self, item: Any) -> _Feature:
        if not isinstance(item, dict):
            return _Feature({}, None, item is not None)
        is_esri = _is_esri(item)
        given = item.get("attributes" if is_esri else "properties")
        geometry = item.get("geometry", item if _is_geometry(item) else None)
        properties = given if isinstance(given, dict) else {}
        crs = _crs_member(geometry, is_esri) or _crs_member(item, is_esri)
        if not geometry:
            return _Feature(properties, None, False)
        try:
            shape = self.esri_shapes.read(geometry) if is_esri else _geometry(geometry)
        except InputError:
            raise
        except positions.GEOMETRY_ERRORS:
            return _Feature(properties, None, True)
        return _Feature(properties, shape, False, crs, is_esri)


def _is_single(item: dict[str, Any]) -> bool:
    """Whether it is one feature or one geometry."""
    return "features" not in item and (item.get("type") == "Feature" or "geometry" in item or _is_geometry(item))


def _is_geometry(item: dict[str, Any]) -> bool:
    return "coordinates" in item or "geometries" in item


def _is_esri(item: dict[str, Any]) -> bool:
    geometry = item.get("geometry")
    if isinstance(geometry, dict) and geometry:
        return "type" not in geometry and not _ESRI_SHAPES.isdisjoint(geometry)
    return "attributes" in item and "properties" not in item


def _crs_member(item: Any, is_esri: bool) -> Any:
    return item.get("spatialReference" if is_esri else "crs") if isinstance(item, dict) else None


def _geometry(given: Any) -> BaseGeometry:
    kind = str(given["type"]).lower()
    if kind == "geometrycollection":
        return positions.combine([_geometry(part) for part in given["geometries"] if part])
    part, coordinates = _PARTS[kind.removeprefix("multi")], given["coordinates"] or []
    return positions.combine(list(map(part, coordinates))) if kind.startswith("multi") else part(coordinates)


def _common_crs(members: set[tuple[bool, str]]) -> pyproj.CRS | None:
    """Each member is given as whether it is Esri's, and its JSON."""
    names = (esri_json.crs_name(json.loads(it)) if is_esri else _crs_name(json.loads(it)) for is_esri, it in members)
    systems = list(map(declared_crs, islice(names, _MAX_CRS_SPELLINGS))) or [WGS_84]
    if len(members) > _MAX_CRS_SPELLINGS or any(crs != systems[0] for crs in systems):
        raise input_error("file", "Its features are in different coordinate systems. Export them in one.")
    return systems[0]


def _crs_name(member: Any) -> str | None:
    """RFC 7946 has only WGS 84. The specification of 2008 has a `crs` member, on any object."""
    if not member:
        return "EPSG:4326"
    about = member.get("properties") if isinstance(member, dict) else {"name": member}
    name = str(about.get("name") or about.get("code") or about.get("href")) if isinstance(about, dict) else None
    return "EPSG:4326" if name and name.endswith("CRS84") else name
