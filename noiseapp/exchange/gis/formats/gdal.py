"""The only call to GDAL. It is given nothing but a shapefile or a GeoPackage that we have checked and written out."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapely

from calc_engine.map.geometry import Array
from noiseapp.exchange.gis.layer import Layer, check_size, input_error


def read(path: Path, driver: str, crs: pyproj.CRS | None, **options: Any) -> Layer:
    import pyogrio  # here, because it is slow to load and the text formats do without it
    from pyogrio.errors import DataLayerError, DataSourceError

    damaged = input_error("file", f"It cannot be read as {driver} data, and seems damaged. Export it again.")
    try:
        with warnings.catch_warnings(action="ignore"):  # such as that M values are dropped
            info = pyogrio.read_info(path, **options)
            if info["driver"] != driver:
                raise damaged
            check_size(info["features"], len(info["fields"]))
            meta, _, blobs, values = pyogrio.raw.read(path, datetime_as_string=True, **options)
    except (DataSourceError, DataLayerError):
        raise damaged from None
    if blobs is None:
        raise input_error("file", "It is a table with no geometry.")
    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(blobs, on_invalid="fix")
    unreadable = frozenset(
        int(place) for place in np.flatnonzero(shapely.is_missing(geometries)) if blobs[place] is not None
    )
    columns = {str(name): _python_values(column) for name, column in zip(meta["fields"], values, strict=True)}
    return Layer(path.stem, geometries, columns, crs, unreadable)


def _python_values(column: Array) -> list[Any]:
    """A column as plain values, with None for a null number, which pyogrio gives as NaN."""
    values = (value.tolist() if isinstance(value, np.ndarray) else value for value in column.tolist())
    return [None if value != value or isinstance(value, bytes) else value for value in values]
