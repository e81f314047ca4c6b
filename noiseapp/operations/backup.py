"""Everything that is stored, as one zip: manifest.json, and for each table a file with a row of JSON to a line.

The manifest names the migrations that the tables had. A restore builds those very tables, and then migrates them.
"""

import os
import tempfile
import zipfile
import zlib
from datetime import datetime
from pathlib import Path
from typing import IO

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import DataError as DatabaseDataError
from django.db import IntegrityError, connection, transaction
from django.utils import timezone
from pydantic import BaseModel

from calc_engine import __version__
from noiseapp.operations import rows, schema
from noiseapp.operations.schema import DataError
from noiseapp.snapshot import read_snapshot

FORMAT, VERSION, MANIFEST = "daynight-backup", 1, "manifest.json"
_DAMAGE_ERRORS = zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, FieldDoesNotExist, ValidationError


class Table(BaseModel):
    columns: list[str]
    rows: int = 0
    last_id: int


class FormatHeader(BaseModel):
    format: str = FORMAT
    version: int = VERSION


class Manifest(FormatHeader):
    daynight: str
    made_at: datetime
    migrations: list[schema.MigrationKey]
    tables: dict[str, Table] = {}

    def __str__(self) -> str:
        nouns = {"accounts_user": "account", "projects_project": "project", "projects_site": "site"}
        nouns["issued_issuedreport"] = "issued report"
        counts = {noun: self.tables[name].rows for name, noun in nouns.items() if name in self.tables}
        return ", ".join(f"{count:,} {noun}{'' if count == 1 else 's'}" for noun, count in counts.items())


def write(file: IO[bytes]) -> Manifest:
    with read_snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        manifest = Manifest(daynight=__version__, made_at=timezone.now(), migrations=schema.applied())
        schema.check_known(manifest.migrations, "The database")
        for name, model in schema.tables_after(manifest.migrations).items():
            table = manifest.tables[name] = Table(columns=rows.columns_of(model), last_id=rows.last_id(model))
            with archive.open(f"{name}.jsonl", "w", force_zip64=True) as member:
                for line in rows.json_lines(model):
                    member.write(line)
                    table.rows += 1
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def save(path: Path) -> Manifest:
    """Writes a backup to `path`, and gives its manifest.

    The file gets its name only once it is whole. Only its owner may read it, since it holds password hashes.
    """
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".daynight-") as folder:
        (partial := Path(folder, "partial")).touch(mode=0o600)
        with partial.open("wb") as file:
            manifest = write(file)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    return manifest


def restore(file: IO[bytes]) -> Manifest:
    """Fills a database that nobody has used, and gives the backup's manifest. Raises DataError.

    It is all or nothing, and the database is left at the backup's migrations.
    """
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = _read_manifest(archive)
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_unused_tables()
                schema.build(manifest.migrations)
                _load_tables(archive, manifest)
    except (*_DAMAGE_ERRORS, IntegrityError):
        raise DataError("This is not a Daynight backup, or it is damaged. Nothing was restored.") from None
    return manifest


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    header = FormatHeader.model_validate_json(text := archive.read(MANIFEST))
    if header.format != FORMAT:
        raise ValueError(header.format)
    if header.version > VERSION:
        raise DataError(f"The backup is of version {header.version}. This Daynight reads {VERSION}, so upgrade it.")
    manifest = Manifest.model_validate_json(text)
    schema.check_known(manifest.migrations, "The backup")
    return manifest


def _drop_unused_tables() -> None:
    """Starting the server once makes today's tables, which may not be the backup's."""
    present = set(connection.introspection.table_names())
    ours = present & {"django_migrations", *connection.introspection.django_table_names()}
    with connection.cursor() as cursor:
        if "accounts_user" in present:
            cursor.execute("SELECT 1 FROM accounts_user")
            if cursor.fetchone():
                new = "--data-dir" if connection.vendor == "sqlite" else "database"
                raise DataError(f"There are already accounts here, and a restore overwrites nothing. Use a new {new}.")
        cascade = "" if connection.vendor == "sqlite" else " CASCADE"
        for name in ours:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")


def _load_tables(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    if connection.vendor == "postgresql":  # a migration leaves each link that it adds checked at once
        connection.cursor().execute("SET CONSTRAINTS ALL DEFERRED")
    for name, model in schema.tables_after(manifest.migrations).items():
        table = manifest.tables[name]
        with archive.open(f"{name}.jsonl") as member:
            try:
                rows.insert(model, table.columns, member)
            except DatabaseDataError as error:
                raise DataError(f"This database cannot hold a row of {name}: {error}. Nothing was restored.") from None
        if model._base_manager.count() != table.rows:
            raise ValueError(name)
        if table.last_id:
            rows.set_last_id(model, table.last_id)
    connection.check_constraints()
