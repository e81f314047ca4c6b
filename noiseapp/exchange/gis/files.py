"""Which format a file is, by its content and never by its name, and which layers it holds."""

import re
from functools import partial
from pathlib import PurePosixPath

from calc_engine.common.errors import quoted, suggest
from calc_engine.map.features import KINDS
from calc_engine.map.scene import some
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.gis.formats import geojson, geopackage, kml, shapefile
from noiseapp.exchange.gis.formats.osm import layers as osm_layers
from noiseapp.exchange.gis.formats.osm import pbf, text
from noiseapp.exchange.gis.layer import Layer, Listing, input_error

Openers = dict[str, Listing]
FORMATS = "Give GeoJSON, a zipped shapefile, a GeoPackage, KML or KMZ."
_SINGLE_FILES = (".geojson", ".json", ".gpkg", ".kml", ".osm", ".pbf")
_LINES_OR_POLYGONS = "barrier", "airport_contour"  # the kinds that are published as either


def layer_names(data: bytes, filename: str) -> list[str]:
    """The names of the file's layers, of which there is at least one. Raises InputError."""
    return list(_layers(data, filename))


def open_layer(data: bytes, filename: str, layer: str | None = None, kind: str | None = None) -> Layer:
    """One layer of the file. Raises InputError.

    `layer` may be left out where there is only one, or only one that suits `kind`.
    """
    layers = _layers(data, filename)
    if layer is not None and layer not in layers:
        raise input_error("file", f"It has no layer {quoted(layer)}. {suggest(layer, list(layers)[:50])}")
    name = _only_layer(layers, kind if kind in KINDS else None) if layer is None else layer
    opened = layers[name].read()
    opened.name = name
    if layer is None and len(layers) > 1 and not layers[name].kind:
        others = some([quoted(other) for other in layers if other != name])
        opened.warnings = [f"The layer {quoted(name)} was read, and not {others}.", *opened.warnings]
    return opened


def _only_layer(layers: Openers, kind: str | None) -> str:
    if len(layers) == 1 and not any(it.kind for it in layers.values()):
        return next(iter(layers))
    suited = [name for name, listing in layers.items() if not kind or _suits(listing, kind)]
    suited = [name for name in suited if not layers[name].is_table] or suited
    if len(suited) == 1:
        return suited[0]
    names = some(list(map(quoted, layers)), 20)
    if kind and not suited:
        raise input_error("file", f"It has no {KINDS[kind].noun} layer, only {names}. Choose one.")
    raise input_error("file", f"It has {len(layers):,} layers: {names}. Choose one.")


def _suits(listing: Listing, kind: str) -> bool:
    if listing.kind:
        return listing.kind == kind
    return listing.shape in (None, KINDS[kind].shape) or (kind in _LINES_OR_POLYGONS and listing.shape != "point")


def _layers(data: bytes, filename: str) -> Openers:
    stem = PurePosixPath(filename.replace("\\", "/")).stem
    layers = _layers_in_archive(Archive(data), stem) if data.startswith(b"PK") else _layers_in_file(data, stem)
    if not layers:
        raise input_error("file", f"It holds no layer of points, lines or polygons. {FORMATS}")
    return layers


def _layers_in_file(data: bytes, stem: str) -> Openers:
    if data.startswith(geopackage.MAGIC):
        return {name: Listing(partial(geopackage.read, data, name)) for name in geopackage.tables(data)}
    if data.startswith(shapefile.MAGIC):
        raise input_error("file", "This is one part of a shapefile. Zip the .shp with its .shx, .dbf and .prj files.")
    if pbf.is_pbf(data):
        return osm_layers.listings(pbf.read(data))
    if re.search(rb"<osm[\s>]", data[:4096]):
        return osm_layers.listings(text.read_xml(data))
    start = data[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
    if start == b"{":
        return {stem: Listing(partial(geojson.read, data))}
    if start == b"<":
        return {name: Listing(folder.as_layer) for name, folder in kml.folders(data, stem).items()}
    raise input_error(
        "file", f"{'It is not a kind of file that we read' if data.strip() else 'It is empty'}. {FORMATS}"
    )


def _layers_in_archive(archive: Archive, stem: str) -> Openers:
    found: list[tuple[PurePosixPath, str, Listing]] = []
    for path in archive.paths:
        suffix = path.suffix.lower()
        if suffix == ".shp":
            found.append((path, path.stem, Listing(partial(shapefile.read, archive, path))))
        elif suffix in _SINGLE_FILES:
            data = archive.read(path)
            if suffix != ".json" or b'"Feature' in data:  # portals add their metadata as JSON
                inside = _layers_in_file(data, stem if path.name == "doc.kml" else path.stem)
                found += [(path, name, opener) for name, opener in inside.items()]
    are_distinct = len({name for _, name, _ in found}) == len(found)
    return {name if are_distinct else f"{path}: {name}": opener for path, name, opener in found}
