"""Which format a file is, by its content and never by its name, and which layers it holds."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath

from calc_engine.common.errors import quoted, suggest
from calc_engine.map.scene import some
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.gis import geojson, geopackage, kml, shapefile
from noiseapp.exchange.gis.layer import Layer, input_error

Openers = dict[str, Callable[[], Layer]]
FORMATS = "Give GeoJSON, a zipped shapefile, a GeoPackage, KML or KMZ."
_SINGLE_FILES = (".geojson", ".json", ".gpkg", ".kml")


def layer_names(data: bytes, filename: str) -> list[str]:
    """The names of the file's layers, of which there is at least one. Raises InputError."""
    return list(_layers(data, filename))


def open_layer(data: bytes, filename: str, layer: str | None = None) -> Layer:
    """One layer of the file. `layer` may be left out where there is only one. Raises InputError."""
    layers = _layers(data, filename)
    if layer is None and len(layers) > 1:
        raise input_error("file", f"It has {len(layers):,} layers: {some(list(map(quoted, layers)), 20)}. Choose one.")
    if layer is not None and layer not in layers:
        raise input_error("file", f"It has no layer {quoted(layer)}. {suggest(layer, list(layers)[:50])}")
    name = next(iter(layers)) if layer is None else layer
    opened = layers[name]()
    opened.name = name
    return opened


def _layers(data: bytes, filename: str) -> Openers:
    stem = PurePosixPath(filename.replace("\\", "/")).stem
    layers = _layers_in_archive(Archive(data), stem) if data.startswith(b"PK") else _layers_in_file(data, stem)
    if not layers:
        raise input_error("file", f"It holds no layer of points, lines or polygons. {FORMATS}")
    return layers


def _layers_in_file(data: bytes, stem: str) -> Openers:
    if data.startswith(geopackage.MAGIC):
        return {name: partial(geopackage.read, data, name) for name in geopackage.tables(data)}
    if data.startswith(shapefile.MAGIC):
        raise input_error("file", "This is one part of a shapefile. Zip the .shp with its .shx, .dbf and .prj files.")
    start = data[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
    if start == b"{":
        return {stem: partial(geojson.read, data)}
    if start == b"<":
        return {name: folder.as_layer for name, folder in kml.folders(data, stem).items()}
    raise input_error(
        "file", f"{'It is not a kind of file that we read' if data.strip() else 'It is empty'}. {FORMATS}"
    )


def _layers_in_archive(archive: Archive, stem: str) -> Openers:
    found: list[tuple[PurePosixPath, str, Callable[[], Layer]]] = []
    for path in archive.paths:
        suffix = path.suffix.lower()
        if suffix == ".shp":
            found.append((path, path.stem, partial(shapefile.read, archive, path)))
        elif suffix in _SINGLE_FILES:
            data = archive.read(path)
            if suffix != ".json" or b'"Feature' in data:  # portals add their metadata as JSON
                inside = _layers_in_file(data, stem if path.name == "doc.kml" else path.stem)
                found += [(path, name, opener) for name, opener in inside.items()]
    are_distinct = len({name for _, name, _ in found}) == len(found)
    return {name if are_distinct else f"{path}: {name}": opener for path, name, opener in found}
