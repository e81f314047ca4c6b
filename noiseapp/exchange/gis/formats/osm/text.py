"""OpenStreetMap's XML, and the JSON of the Overpass API. GDAL would drop a way's missing nodes without a word."""

import sys
from itertools import islice
from typing import Any
from xml.parsers import expat

from calc_engine.common.errors import InputError
from calc_engine.common.fields import one_line
from noiseapp.exchange.gis.formats import json_text
from noiseapp.exchange.gis.formats.osm.extract import NO_ID, Extract
from noiseapp.exchange.gis.formats.osm.tags import Tags
from noiseapp.exchange.gis.layer import input_error, too_many

MAX_ELEMENTS = 20_000_000
_CHUNK_BYTES = 2**20
_MAX_DEPTH, _MAX_NAMES, _MAX_CHILDREN = 10, 1000, 1_000_000
_ERRORS = LookupError, TypeError, ValueError, OverflowError, AttributeError
_RINGS = "outer", "inner", ""  # the roles of a multipolygon's ways
Item = dict[str, Any]


def read_json(data: bytes) -> Extract:
    text, extract = json_text.decode(data)[0], Extract()
    document, *more = islice(json_text.values(text, lambda item: item), 2)
    if more or not isinstance(document, dict) or not isinstance(document.get("elements"), list):
        raise input_error("file", "It is JSON, but neither one reply of the Overpass API nor GeoJSON.")
    _add_remark(extract, str(document.get("remark") or ""))
    for number, item in enumerate(document["elements"], 1):
        try:
            tags = {key: str(value) for key, value in (item.get("tags") or {}).items()}
            _add(extract, item["type"], item, tags)
        except InputError:
            raise
        except _ERRORS:
            raise input_error("file", f"Its element {number:,} is not valid OpenStreetMap data.") from None
    return extract


def read_xml(data: bytes) -> Extract:
    if data.count(b"<") > MAX_ELEMENTS:
        raise too_many(MAX_ELEMENTS, "XML tags")
    reader, data = _XmlReader(), data.lstrip()
    parser = reader.parser
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            parser.Parse(data[start : start + _CHUNK_BYTES])
            # Expat reads an unfinished element anew with each chunk, and remembers every name that it meets.
            if start - parser.CurrentByteIndex > 2 * _CHUNK_BYTES or len(parser.intern) > _MAX_NAMES:
                raise ValueError("An element is too large.")
        parser.Parse(b"", True)
    except InputError:
        raise
    except expat.ExpatError as error:
        raise input_error("file", f"It is not valid OpenStreetMap XML, or it is cut short: {error}.") from None
    except _ERRORS:
        raise input_error("file", f"Line {parser.CurrentLineNumber:,} is not valid OpenStreetMap XML.") from None
    _add_remark(reader.extract, reader.remark)
    return reader.extract


def _add_remark(extract: Extract, remark: str) -> None:
    """Overpass answers a query that ran out of time or memory with what it had so far, and a remark."""
    if "error" in remark:
        extract.warnings.append(
            f"The server that wrote this file stopped early, so features are missing from it: {one_line(remark)[:200]}"
        )


def _add(extract: Extract, element_type: str, item: Item, tags: Tags) -> None:
    """One element, in the shape of Overpass's JSON."""
    if element_type == "node":
        if "lat" in item:
            extract.add_node(int(item["id"]), float(item["lon"]), float(item["lat"]))
        if tags:
            extract.add_tags(("node", _id(item["id"])), tags)
    elif element_type == "way":
        extract.add_way(_id(item["id"]), _nodes(extract, item), tags)
    elif element_type == "relation":
        members = (it for it in item.get("members", []) if it["type"] == "way" and it.get("role", "") in _RINGS)
        ways = [
            extract.add_way(extract.new_id(), _nodes(extract, it), {}) if it.get("geometry") else _id(it["ref"])
            for it in (members if tags.get("type") == "multipolygon" else [])
        ]
        extract.add_relation(_id(item["id"]), ways, tags)


def _id(given: Any) -> int:
    if not NO_ID < (number := int(given)) < -NO_ID:
        raise ValueError("An id is too long.")
    return number


def _nodes(extract: Extract, way: Item) -> list[int]:
    """With "out geom", a way carries its own points, and null for those outside the query's box."""
    if not any(points := way.get("geometry") or []):
        return [int(it) for it in way.get("nodes", [])]
    return [extract.add_node(extract.new_id(), float(it["lon"]), float(it["lat"])) if it else NO_ID for it in points]


class _XmlReader:
    def __init__(self) -> None:
        self.extract, self.remark = Extract(), ""
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._depth = self._children = 0
        self._item: Item = {}
        self._way: Item = {}  # the item, or its latest member
        self._tags: Tags = {}

    def _refuse_doctype(self, *_: object) -> None:
        raise input_error("file", "It has a DOCTYPE, which OpenStreetMap's XML does not use and we do not read.")

    def _start(self, name: str, attributes: Item) -> None:
        self._depth += 1
        self._children += 1
        if self._depth == 2:
            self._item = self._way = attributes
            self._tags, self._children = {}, 0
            if name == "remark":
                self.parser.CharacterDataHandler = self._add_to_remark
        elif self._depth > _MAX_DEPTH or self._children > _MAX_CHILDREN:
            raise ValueError("An element is too large.")
        elif name == "nd":
            self._way.setdefault("nodes", []).append(attributes.get("ref", NO_ID))
            self._way.setdefault("geometry", []).append(attributes if "lat" in attributes else None)
        elif name == "tag":
            self._tags[sys.intern(attributes["k"])] = sys.intern(attributes.get("v", ""))
        elif name == "member":
            self._item.setdefault("members", []).append(attributes)
            self._way = attributes

    def _end(self, name: str) -> None:
        self._depth -= 1
        if self._depth != 1:
            return
        if name == "remark":
            self.parser.CharacterDataHandler = None
        elif self._item.get("action") != "delete" and self._item.get("visible") != "false":  # as editors save them
            _add(self.extract, name, self._item, self._tags)

    def _add_to_remark(self, text: str) -> None:
        self.remark = (self.remark + text)[:1000]
