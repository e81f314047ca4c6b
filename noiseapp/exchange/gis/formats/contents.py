"""Which layers a file holds. Its format is told by its content and never by its name, in a zip too."""

import re
from functools import partial
from pathlib import PurePosixPath

from calc_engine.common.errors import InputError, quoted
from calc_engine.common.fields import one_line
from noiseapp.exchange.archive import Archive, unpack
from noiseapp.exchange.gis.formats import geodatabase, geojson, geopackage, kml, others, shapefile, sniffing, table
from noiseapp.exchange.gis.formats.osm import layers as osm_layers
from noiseapp.exchange.gis.formats.osm import pbf, text
from noiseapp.exchange.gis.layer import Listing, input_error

Listings = dict[str, Listing]
NO_LAYER = f"It holds no layer of points, lines or polygons. {others.FORMATS}"
MAX_GEODATABASES = 50
_READ_WHOLE = ".geojson", ".gpkg", ".kml"  # what is wrong with one of these is said, and it is not passed over
_PARTS_OF_A_LAYER = re.compile(r"\.(shx|prj|cpg|sb[nx]|qix|gdb\w+|atx|spx|freelist|horizon)")
_JSON_FEATURES = re.compile(rb'"Feature(Collection)?"|"features"\s*:\s*\[\s*\{\s*"(attributes|geometry)"')
_OSM = "pbf", "osm", "overpass"


def listings(data: bytes, filename: str) -> Listings:
    """By their names. Raises InputError if there is none."""
    name = PurePosixPath(filename.replace("\\", "/"))
    if sniffing.format_of(data) == "packed":
        data, name = unpack(data), PurePosixPath(name.stem)
    if sniffing.format_of(data) != "zip":
        found = _in_file(data, name.stem)
    elif _is_workbook(archive := Archive(data)):
        found = _table(data, name.stem)
    else:
        found = _in_archive(archive, name.stem)
    if not found:
        raise input_error("file", NO_LAYER)
    return found


def _is_workbook(archive: Archive) -> bool:
    return any(PurePosixPath(it) in archive.paths for it in ("xl/workbook.xml", "xl/workbook.bin", "content.xml"))


def _table(data: bytes, stem: str) -> Listings:
    return {stem: Listing(partial(table.read, data), is_table=True)}


def _in_file(data: bytes, stem: str) -> Listings:
    match sniffing.format_of(data):
        case "geopackage":
            return geopackage.listings(data)
        case "pbf":
            return osm_layers.listings(pbf.read(data))
        case "osm":
            return osm_layers.listings(text.read_xml(data))
        case "overpass":
            return osm_layers.listings(text.read_json(data))
        case "kml":
            return kml.listings(data, stem)
        case "json":
            return {stem: Listing(partial(geojson.read, data))}
        case "workbook":
            return _table(data, stem)
        case "text" if not others.cause(data):
            return _table(data, stem)
    raise input_error("file", _cause(data) or others.UNKNOWN)


def _cause(data: bytes) -> str | None:
    if sniffing.format_of(data) in ("zip", "packed"):
        return "It is packed within another packed file. Unpack the outer one, and give this one."
    return others.cause(data)


def _in_archive(archive: Archive, stem: str) -> Listings:
    if why := others.zip_cause(archive.paths):
        raise input_error("file", why)
    if sum(path.name.lower() == geodatabase.CATALOG for path in archive.paths) > MAX_GEODATABASES:
        raise input_error("file", f"The zip holds more than the limit of {MAX_GEODATABASES} geodatabases.")
    members = _Members(archive, stem)
    found = [(path, name, listing) for path in archive.paths for name, listing in members.layers_in(path).items()]
    if not found:
        found = [(path, path.stem, members.table(path)) for path in members.other_tables]
    if not found and archive.paths:
        raise input_error("file", members.why_none())
    names = [name for _, name, listing in found if not listing.is_table]
    is_plain = len(set(names)) == len(names)
    named: Listings = {}
    for path, name, listing in sorted(found, key=lambda it: it[2].is_table):
        named[name if is_plain and name not in named else f"{path}: {name}"] = listing
    return named


class _Members:
    """The files in a zip. Those that are no layer, such as metadata, are passed over, with the reason kept."""

    def __init__(self, archive: Archive, stem: str) -> None:
        self.archive, self.stem = archive, stem
        self.other_tables: list[PurePosixPath] = []
        self._causes: dict[PurePosixPath, str] = {}
        self._has_osm = False

    def layers_in(self, path: PurePosixPath) -> Listings:
        suffix = path.suffix.lower()
        if suffix == ".shp":
            return {path.stem: shapefile.listing(self.archive, path)}
        if path.name.lower() == geodatabase.CATALOG:
            return geodatabase.listings(self.archive, path)
        if _PARTS_OF_A_LAYER.fullmatch(suffix):
            if suffix.startswith(".gdb"):
                self._causes[path] = f"It is part of a geodatabase that lacks {geodatabase.CATALOG}. Zip all of it."
            return {}
        if suffix in _READ_WHOLE:
            return self._read(path)
        try:
            start = self.archive.read(path, sniffing.START_BYTES)
        except InputError as error:
            self._causes[path] = error.problems[0].message
            return {}
        return self._layers_by_start(path, start)

    def _layers_by_start(self, path: PurePosixPath, start: bytes) -> Listings:
        found = sniffing.format_of(start)
        if found in _OSM:
            if self._has_osm:  # each may take all the memory that one import is allowed
                raise input_error("file", "The zip holds several OpenStreetMap files. Give one at a time.")
            self._has_osm = True
            return self._read(path)
        if found == "json" and _JSON_FEATURES.search(self.archive.read(path).replace(b"\0", b"")):
            return self._read(path)
        if found == "text" and not others.cause(start) and table.may_be_placed(start):
            return {path.stem: self.table(path)}
        if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods", ".csv"):
            self.other_tables.append(path)
            return {}
        try:
            if found in ("geopackage", "kml"):
                return self._read(path)
            if found == "json" and len(start) < sniffing.START_BYTES:
                geojson.read(start)  # to learn why it has no features
            elif why := _cause(start):
                self._causes[path] = why
        except InputError as error:
            self._causes[path] = error.problems[0].message
        return {}

    def _read(self, path: PurePosixPath) -> Listings:
        return _in_file(self.archive.read(path), self.stem if path.name == "doc.kml" else path.stem)

    def table(self, path: PurePosixPath) -> Listing:
        return Listing(lambda: table.read(self.archive.read(path)), is_table=True)

    def why_none(self) -> str:
        """The largest file is the likeliest to be the one that was meant."""
        if not self._causes:
            return NO_LAYER
        path = max(self._causes, key=self.archive.size)
        return f"The zip holds no layer that we read. In it is {quoted(one_line(path.name))}. {self._causes[path]}"
