"""A GeoPackage. GDAL sees a new one that holds one plain table, since a view or a virtual table can open files."""

import errno
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pyproj

from calc_engine.common.errors import quoted
from calc_engine.map.scene import MAX_FEATURES
from noiseapp.exchange.gis.crs import declared_crs
from noiseapp.exchange.gis.formats import gdal
from noiseapp.exchange.gis.layer import Layer, Listing, check_size, input_error, shape_named

MAGIC = b"SQLite format 3\0"
_MAX_LAYERS = 10_000
_PAGE_BYTES, _SPARE_BYTES = 4096, 100 * 2**20
_PLAIN_TYPE = re.compile(r"[A-Z0-9]+( ?\([0-9]+\))?", re.I)
_COMPUTED_AS_READ = 2  # the `hidden` of PRAGMA table_xinfo
_NEW_FILE = f"""
PRAGMA page_size = {_PAGE_BYTES}; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
PRAGMA application_id = {int.from_bytes(b"GPKG")}; PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition, description);
CREATE TABLE gpkg_contents (table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id);
CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);
INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('layer', 'features', 0);
"""


def listings(data: bytes) -> dict[str, Listing]:
    with _opened(data) as (_, database):
        layers = database.execute(
            "SELECT table_name, geometry_type_name FROM given.gpkg_geometry_columns LIMIT ?", [_MAX_LAYERS]
        )
        return {str(name): Listing(partial(_read, data, str(name)), shape_named(str(kind))) for name, kind in layers}


def _read(data: bytes, table: str) -> Layer:
    with _opened(data) as (path, database):
        if not (columns := _plain_columns(database, table)):
            raise input_error(
                "file", f"The layer {quoted(table)} is a view or a link to other data. Export it as a table."
            )
        rows = f"FROM given.{_name(table)} NOT INDEXED LIMIT {MAX_FEATURES + 1}"
        check_size(database.execute(f"SELECT count(*) FROM (SELECT 1 {rows})").fetchone()[0], len(columns) - 2)
        crs = _crs(database, table)
        database.executescript(_NEW_FILE)
        # Default values, or rows that share their pages, would let a small file be read as a huge one.
        database.execute(f"PRAGMA max_page_count = {(2 * len(data) + _SPARE_BYTES) // _PAGE_BYTES}")
        database.execute(
            "INSERT INTO main.gpkg_geometry_columns SELECT 'layer', column_name, 'GEOMETRY', 0, 2, 2 "
            "FROM given.gpkg_geometry_columns WHERE table_name = ? LIMIT 1",
            [table],
        )
        database.execute(f"CREATE TABLE main.layer ({', '.join(columns)})")
        database.execute(f"INSERT INTO main.layer SELECT * {rows}")
        database.close()
        return gdal.read(path, "GPKG", crs, layer="layer")


def _plain_columns(database: sqlite3.Connection, table: str) -> list[str]:
    """The table's columns as they are declared in the copy, or none if it is anything but a plain table."""
    named = database.execute(
        "SELECT sql FROM given.sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ('table', 'view')", [table]
    ).fetchall()
    if not named or not all(str(sql).upper().startswith("CREATE TABLE ") for (sql,) in named):
        return []
    columns = database.execute(f"PRAGMA given.table_xinfo({_name(table)})").fetchall()
    if any(hidden == _COMPUTED_AS_READ for *_, hidden in columns):
        raise input_error("file", "It has a column that is computed as it is read. Export it with plain values.")
    keys = [name for _, name, kind, _, _, is_key, _ in columns if is_key and kind.upper() == "INTEGER"]
    return [
        f"{_name(name)} {kind if _PLAIN_TYPE.fullmatch(kind) else ''}{' PRIMARY KEY' if [name] == keys else ''}"
        for _, name, kind, *_ in columns
    ]


def _name(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _crs(database: sqlite3.Connection, table: str) -> pyproj.CRS | None:
    """It is read here and kept from GDAL, since a definition can name a file."""
    if not _plain_columns(database, "gpkg_spatial_ref_sys"):
        return None
    cursor = database.execute(
        "SELECT * FROM given.gpkg_spatial_ref_sys WHERE srs_id > 0 AND srs_id = "  # 0 and -1 stand for no system
        "(SELECT srs_id FROM given.gpkg_geometry_columns WHERE table_name = ?) LIMIT 1",
        [table],
    )
    row = dict(zip((column[0].lower() for column in cursor.description), cursor.fetchone() or (), strict=False))
    code = f"{row.get('organization')}:{row.get('organization_coordsys_id')}"
    texts = code, row.get("definition"), row.get("definition_12_063")
    return next(filter(None, (declared_crs(str(text)) for text in texts)), None)


@contextmanager
def _opened(data: bytes) -> Iterator[tuple[Path, sqlite3.Connection]]:
    """A new database, to which the upload is attached as `given`. That is only read, so no trigger of it can run."""
    with TemporaryDirectory() as folder:
        given, path = Path(folder, "given"), Path(folder, "layer.gpkg")
        given.write_bytes(data)
        try:
            with closing(sqlite3.connect(path.as_uri(), uri=True, isolation_level=None)) as database:
                database.executescript("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")
                database.execute("ATTACH ? AS given", [f"{given.as_uri()}?mode=ro&immutable=1"])
                database.set_authorizer(_refuse_views)
                if not _plain_columns(database, "gpkg_geometry_columns"):
                    raise input_error(
                        "file",
                        "It is a database, but not a GeoPackage of points, lines or polygons. It may hold tiles, or "
                        "be a SpatiaLite or mobile geodatabase. Export the layer as a GeoPackage.",
                    )
                yield path, database
        except (sqlite3.Error, UnicodeError) as error:
            if "full" in str(error) and shutil.disk_usage(folder).free < 2 * len(data) + _SPARE_BYTES:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from None
            raise gdal.damaged("GPKG") from None


def _refuse_views(action: int, _: str | None, __: str | None, ___: str | None, view: str | None) -> int:
    return sqlite3.SQLITE_DENY if view or action == sqlite3.SQLITE_RECURSIVE else sqlite3.SQLITE_OK
