"""The only calls to GDAL. It is given nothing but one layer's files, which we have checked and written out."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely

from calc_engine.common.errors import InputError
from calc_engine.map.geometry import Array
from noiseapp.exchange.gis.layer import Layer, as_array, check_points, check_size, input_error

_NOUNS = {"ESRI Shapefile": "shapefile", "GPKG": "GeoPackage", "OpenFileGDB": "File Geodatabase"}
_POINT_BYTES = 16  # in WKB, without Z


class Rows(NamedTuple):
    """`crs` is the file's own text, which is not to be trusted."""

    ids: Array
    columns: dict[str, list[Any]]
    blobs: Array | None
    crs: str | None
    id_name: str


def damaged(driver: str) -> InputError:
    return input_error("file", f"It is a {_NOUNS[driver]}, but is damaged or cut short. Export it again.")


def read(path: Path, driver: str, crs: pyproj.CRS | None, **options: Any) -> Layer:
    rows = read_rows(path, driver, **options)
    if rows.blobs is None:
        raise input_error("file", "It is a table with no geometry.")
    return as_layer(rows.blobs, rows.columns, crs)


def read_rows(path: Path, driver: str, **options: Any) -> Rows:
    with _calling(driver) as pyogrio:
        info = pyogrio.read_info(path, layer=options.get("layer"), encoding=options.get("encoding"))
        if info["driver"] != driver:
            raise damaged(driver)
        check_size(info["features"], len(info["fields"]))
        meta, ids, blobs, values = pyogrio.raw.read(path, datetime_as_string=True, return_fids=True, **options)
    columns = {str(name): _python_values(column) for name, column in zip(meta["fields"], values, strict=True)}
    return Rows(ids, columns, blobs, meta["crs"], info.get("fid_column", ""))


def read_blobs(path: Path, driver: str, batches: Iterable[Array]) -> Array:
    """The geometry of the features with these ids, a batch at a time, so that too many points are refused early."""
    blobs: list[bytes | None] = []
    points = 0
    with _calling(driver) as pyogrio:
        for ids in batches:
            batch = pyogrio.raw.read(path, fids=ids, columns=[], force_2d=True)[2]
            if batch is None:
                raise damaged(driver)
            check_points(points := points + sum((len(blob) - 5) // _POINT_BYTES for blob in batch if blob))
            blobs.extend(batch)
    return as_array(blobs)


def as_layer(blobs: Array, columns: dict[str, list[Any]], crs: pyproj.CRS | None) -> Layer:
    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(blobs, on_invalid="fix")
    unreadable = frozenset(
        int(place) for place in np.flatnonzero(shapely.is_missing(geometries)) if blobs[place] is not None
    )
    return Layer("", geometries, columns, crs, unreadable)


@contextmanager
def _calling(driver: str) -> Iterator[Any]:
    import pyogrio  # here, because it is slow to load and the text formats do without it
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with warnings.catch_warnings(action="ignore"):  # such as that M values are dropped
            yield pyogrio
    except InputError:
        raise
    except UnicodeDecodeError:
        noun = _NOUNS[driver]
        raise input_error("file", f"Its text is not UTF-8, as that of a {noun} must be. Export it again.") from None
    except (DataSourceError, DataLayerError, ValueError):
        raise damaged(driver) from None


def _python_values(column: Array) -> list[Any]:
    """A column as plain values, with None for a null number, which pyogrio gives as NaN."""
    values = (value.tolist() if isinstance(value, np.ndarray) else value for value in column.tolist())
    return [None if value != value or isinstance(value, bytes) else value for value in values]
