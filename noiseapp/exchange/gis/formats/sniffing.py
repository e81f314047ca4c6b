"""What a file is, from its first bytes."""

import re
from typing import Literal

from noiseapp.exchange import archive
from noiseapp.exchange.gis.formats import geopackage

START_BYTES = 65_536
Format = Literal["zip", "packed", "geopackage", "pbf", "osm", "overpass", "kml", "json", "workbook", "text"]
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_BEFORE_TEXT = b"\xef\xbb\xbf\xff\xfe\x1e \t\r\n"
_XML_ROOTS: dict[str | None, Format] = {"osm": "osm", "kml": "kml", "Document": "kml", "Folder": "kml", None: "kml"}
_NOT_TEXT = re.compile(rb"[\x01-\x08\x0e-\x19]")
_JSON = re.compile(rb"((#|//|```)[^\n]*\n\s*)*(\{|\[\s*[][{])")  # also under comments, to be refused for those
_COMMENT = re.compile(rb"<!--.*?(-->|\Z)", re.S)


def format_of(data: bytes) -> Format | None:
    """None for what we do not read. Text and workbooks may yet be something other than a table."""
    if re.match(rb"PK[\1-\7]|PK00", data):
        return "zip"
    if archive.is_packed(data):
        return "packed"
    if data.startswith(geopackage.MAGIC):
        return "geopackage"
    if archive.is_pbf(data):
        return "pbf"
    if data.startswith(OLD_OFFICE):
        names = "Workbook", "Book\0", "EncryptedPackage"
        return "workbook" if any(name.encode("utf-16-le") in data for name in names) else None
    start = text_start(data)
    if _JSON.match(start):
        first_key = re.search(rb'"(elements|features|geometry|properties)"\s*:', start)
        return "overpass" if first_key and first_key[1] == b"elements" else "json"
    if start.startswith(b"<"):
        return _XML_ROOTS.get(xml_root(data))
    return "text" if start and not _NOT_TEXT.search(start) else None


def text_start(data: bytes) -> bytes:
    """Its first letters, whether they are in UTF-8 or UTF-16."""
    return data[:START_BYTES].replace(b"\0", b"").lstrip(_BEFORE_TEXT)


def xml_root(data: bytes) -> str | None:
    found = re.search(rb"<(?:[\w.-]{1,40}:)?([A-Za-z_][\w.-]*)", _COMMENT.sub(b"", text_start(data)))
    return found[1].decode() if found else None
