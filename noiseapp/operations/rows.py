"""A table's rows as JSON that either database can take, and the ids that it has given out."""

import base64
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, connections
from django.db.models import AutoField, BinaryField, JSONField, Model

BATCH_BYTES = 4_000_000


def columns_of(model: type[Model]) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, datetime) else str(value)


def json_lines(model: type[Model]) -> Iterator[bytes]:
    has_files = any(isinstance(field, BinaryField) and field.name != "wkb" for field in model._meta.concrete_fields)
    for row in model._base_manager.order_by("pk").values_list(*columns_of(model)).iterator(4 if has_files else 2000):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def insert(model: type[Model], columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Adds the rows in SQL, because saving a model would stamp it with the time of the restore."""
    database, quote = connections["default"], connection.ops.quote_name
    fields: list[Any] = [model._meta.get_field(column) for column in columns]
    names, placeholders = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({placeholders})"

    def database_value(field: Any, value: object) -> Any:
        return field.get_db_prep_save(value if isinstance(field, JSONField) else field.to_python(value), database)

    batch, size = [], 0
    with database.cursor() as cursor:
        for line in lines:
            batch.append([database_value(field, value) for field, value in zip(fields, json.loads(line), strict=True)])
            if (size := size + len(line)) > BATCH_BYTES:
                cursor.executemany(statement, batch)
                batch, size = [], 0
        cursor.executemany(statement, batch)


def last_id(model: type[Model]) -> int:
    """The last id that the table gave out, which may be of a row that is gone.

    A report's number holds its project's id, so no id may be given out twice.
    """
    if not isinstance(model._meta.pk, AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", [model._meta.db_table])
        return int((cursor.fetchone() or [0])[0] or 0)


def set_last_id(model: type[Model], last: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [model._meta.db_table, last])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [model._meta.db_table, last])
