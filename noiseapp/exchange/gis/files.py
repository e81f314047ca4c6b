"""The layers of a file, and the choice of one of them."""

import shapely

from calc_engine.common.errors import quoted, suggest
from calc_engine.map.features import KINDS
from calc_engine.map.geometry import without_empty_holes
from calc_engine.map.scene import some
from noiseapp.exchange.gis.formats.contents import Listings, listings
from noiseapp.exchange.gis.layer import Layer, Listing, as_array, input_error

_LINES_OR_POLYGONS = "barrier", "airport_contour"  # the kinds that are published as either


def layer_names(data: bytes, filename: str) -> list[str]:
    """The names of the file's layers, of which there is at least one. Raises InputError."""
    return list(listings(data, filename))


def open_layer(data: bytes, filename: str, layer: str | None = None, kind: str | None = None) -> Layer:
    """One layer of the file. Raises InputError.

    `layer` may be left out where there is only one, or only one that suits `kind`.
    """
    layers = listings(data, filename)
    if layer is not None and layer not in layers:
        raise input_error("file", f"It has no layer {quoted(layer)}. {suggest(layer, list(layers)[:50])}")
    name = _only_layer(layers, kind if kind in KINDS else None) if layer is None else layer
    opened = layers[name].read()
    opened.name = name
    is_area = shapely.get_dimensions(opened.geometries) == 2
    opened.geometries[is_area] = as_array(list(map(without_empty_holes, opened.geometries[is_area])))
    if layer is None and len(layers) > 1 and not layers[name].kind:
        others = some([quoted(other) for other in layers if other != name])
        opened.warnings = [f"The layer {quoted(name)} was read, and not {others}.", *opened.warnings]
    return opened


def _only_layer(layers: Listings, kind: str | None) -> str:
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
