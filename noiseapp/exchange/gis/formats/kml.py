"""KML, with a layer to each folder. It is read without GDAL, and its links are never followed."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from shapely.geometry.base import BaseGeometry

from calc_engine.common.errors import InputError
from noiseapp.exchange.gis import positions
from noiseapp.exchange.gis.crs import WGS_84
from noiseapp.exchange.gis.layer import (
    Layer,
    Listing,
    as_array,
    as_columns,
    check_size,
    input_error,
    shape_named,
    too_many,
)

LINKS = "It links to other files, which are not read. Save its features in the file itself."
MAX_TAGS = 20_000_000
_MAX_DEPTH, _MAX_TAGS_IN_A_PLACEMARK, _CHUNK_BYTES = 200, 1_000_000, 16_384
_CONTAINERS = ("kml", "Document", "Folder")
# ArcGIS writes a feature's columns as a table in its description.
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>", re.I)


@dataclass
class Folder:
    warnings: list[str]
    rows: list[dict[str, Any]] = field(default_factory=list)
    geometries: list[BaseGeometry | None] = field(default_factory=list)
    unreadable: set[int] = field(default_factory=set)

    def add(self, placemark: Element) -> None:
        try:
            self.geometries.append(_geometry(placemark))
        except positions.GEOMETRY_ERRORS:
            self.unreadable.add(len(self.rows))
            self.geometries.append(None)
        self.rows.append(_values(placemark))

    def listing(self) -> Listing:
        shapes = {shape_named(it.geom_type) for it in self.geometries if it}
        return Listing(self.as_layer, shapes.pop() if len(shapes) == 1 else None)

    def as_layer(self) -> Layer:
        columns = as_columns(self.rows)
        return Layer("", as_array(self.geometries), columns, WGS_84, frozenset(self.unreadable), self.warnings)


def listings(data: bytes, default_name: str) -> dict[str, Listing]:
    check_size(data.count(b"<Placemark"))
    if data.count(b"<") > MAX_TAGS:
        raise too_many(MAX_TAGS, "tags")
    if b"<!ENTITY" in data.replace(b"\0", b""):
        raise input_error("file", "It defines XML entities, which KML does not use and we do not read.")
    try:
        return {name: folder.listing() for name, folder in _read(data.lstrip(), default_name).items()}
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:  # the last two for an encoding that expat lacks
        raise input_error("file", f"It is not valid KML, or it is cut short: {error}.") from None


def _read(data: bytes, default_name: str) -> dict[str, Folder]:
    found: dict[str, Folder] = {}
    warnings: list[str] = []
    parents: list[Element] = []
    names, held = [default_name], 0
    for event, element in _events(data):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            if not parents and element.tag not in _CONTAINERS:
                raise input_error("file", "It is XML, but not KML.")
            parents.append(element)
            if len(parents) > _MAX_DEPTH or (held := held + 1) > _MAX_TAGS_IN_A_PLACEMARK:
                raise input_error("file", "It is not valid KML: a part of it has too many tags within one another.")
            if element.tag in _CONTAINERS:
                names.append(names[-1])
            continue
        parents.pop()
        if element.tag == "Placemark":
            found.setdefault(names[-1], Folder(warnings)).add(element)
        elif element.tag == "NetworkLink":
            warnings[:] = [LINKS]
        elif element.tag in _CONTAINERS:
            names.pop()
        if parents and parents[-1].tag in _CONTAINERS:
            if element.tag == "name":
                names[-1] = (element.text or "").strip() or names[-1]
            parents[-1].remove(element)  # to free its memory
            held = 0
    if warnings and not found:
        raise input_error("file", LINKS)
    return found


def _events(data: bytes) -> Iterator[Any]:
    """Expat reads an unfinished tag anew with each chunk, so the chunks grow until it ends."""
    parser: Any = XMLPullParser(("start", "end"))
    at, size = 0, _CHUNK_BYTES
    while at < len(data):
        parser.feed(data[at : at + size])
        events = list(parser.read_events())
        at, size = at + size, _CHUNK_BYTES if events else min(2 * size, 512 * _CHUNK_BYTES)
        yield from events
    parser.close()
    yield from parser.read_events()


def _values(placemark: Element) -> dict[str, Any]:
    table = _TABLE_ROW.findall(placemark.findtext("description", ""))
    values = {"name": placemark.findtext("name")}
    values |= {html.unescape(name).strip(): html.unescape(value) for name, value in table}
    values |= {item.get("name", ""): item.findtext("value") for item in placemark.iter("Data")}
    values |= {item.get("name", ""): item.text for item in placemark.iter("SimpleData")}
    return {name: value.strip() for name, value in values.items() if value and value.strip()}


def _geometry(element: Element) -> BaseGeometry:
    match element.tag:
        case "Point":
            return positions.combine(list(map(positions.point, _positions(element))))
        case "LineString" | "LinearRing":
            return positions.line(_positions(element))
        case "Track":
            return positions.line([(item.text or "").split() for item in element.iter("coord")])
        case "Polygon":
            rings = [*element.iterfind("outerBoundaryIs/LinearRing"), *element.iterfind("innerBoundaryIs/LinearRing")]
            return positions.polygon(list(map(_positions, rings)))
        case "Placemark" | "MultiGeometry" | "MultiTrack":
            return positions.combine(list(map(_geometry, element)))
    return positions.combine([])


def _positions(element: Element) -> list[list[str]]:
    text = " ".join(element.findtext("coordinates", "").split()).replace(", ", ",").replace(" ,", ",")
    found = [position.rstrip(",").split(",") for position in text.split()]
    if any(len(position) > 3 for position in found):
        raise ValueError("Positions have run together, or have decimal commas.")
    return found
