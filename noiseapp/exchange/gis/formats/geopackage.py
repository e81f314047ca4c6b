"""A GeoPackage. GDAL sees a copy cut down to plain tables, since a view or a virtual table can open other files."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pyproj

from calc_engine.common.errors import quoted
from noiseapp.exchange.gis.crs import declared_crs
from noiseapp.exchange.gis.formats import gdal
from noiseapp.exchange.gis.layer import Layer, check_size, input_error

MAGIC = b"SQLite format 3\0"


def tables(data: bytes) -> list[str]:
    with _plain_copy(data) as (_, database):
        return [str(name) for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns")]


def read(data: bytes, table: str) -> Layer:
    with _plain_copy(data) as (path, database):
        if not database.execute("SELECT 1 FROM pragma_table_info(?)", [table]).fetchone():
            raise input_error(
                "file", f"The layer {quoted(table)} is a view or a link to other data. Export it as a table."
            )
        escaped = table.replace('"', '""')
        check_size(database.execute(f'SELECT count(*) FROM "{escaped}"').fetchone()[0])
        crs = _crs(database, table)
        database.execute("DELETE FROM gpkg_contents WHERE lower(table_name) != lower(?)", [table])
        database.execute("DELETE FROM gpkg_spatial_ref_sys")  # a definition can name a file
        database.execute("UPDATE gpkg_geometry_columns SET srs_id = 0")
        database.close()
        try:
            return gdal.read(path, "GPKG", crs, layer=table)
        except UnicodeDecodeError:
            raise input_error(
                "file", "Its text is not UTF-8, as that of a GeoPackage must be. Export it again."
            ) from None


def _crs(database: sqlite3.Connection, table: str) -> pyproj.CRS | None:
    cursor = database.execute(
        "SELECT s.* FROM gpkg_spatial_ref_sys s JOIN gpkg_geometry_columns USING (srs_id) "
        "WHERE table_name = ? AND srs_id > 0",  # 0 and -1 stand for no system
        [table],
    )
    row = dict(zip((column[0].lower() for column in cursor.description), cursor.fetchone() or (), strict=False))
    code = f"{row.get('organization')}:{row.get('organization_coordsys_id')}"
    texts = code, row.get("definition"), row.get("definition_12_063")
    return next(filter(None, (declared_crs(str(text)) for text in texts)), None)


@contextmanager
def _plain_copy(data: bytes) -> Iterator[tuple[Path, sqlite3.Connection]]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "layer.gpkg")
        path.write_bytes(data)
        try:
            with _connect(path) as database:
                database.execute("PRAGMA writable_schema = ON")
                database.execute(
                    "DELETE FROM sqlite_master WHERE sql NOT LIKE 'CREATE TABLE %' "
                    "AND sql NOT LIKE 'CREATE INDEX %' AND sql NOT LIKE 'CREATE UNIQUE INDEX %'"
                )
            with _connect(path) as database:  # anew, so that the schema is read again
                if database.execute(
                    "SELECT 1 FROM sqlite_master t, pragma_table_xinfo(t.name) c WHERE c.hidden = 2"
                ).fetchone():
                    raise input_error(
                        "file", "It has a column that is computed as it is read. Export it with plain values."
                    )
                yield path, database
        except (sqlite3.Error, UnicodeDecodeError):
            raise input_error("file", "It is a database, but not a GeoPackage of features, or it is damaged.") from None


def _connect(path: Path) -> closing[sqlite3.Connection]:
    database = sqlite3.connect(path, isolation_level=None)
    try:
        database.executescript("PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF")
    except sqlite3.Error:
        database.close()
        raise
    return closing(database)
