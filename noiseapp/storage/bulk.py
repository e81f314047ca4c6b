"""`bulk_create` in two steps. Nearly all of its time goes on preparing values, which needs no write lock."""

from collections.abc import Sequence
from typing import Any

from django.db import connections
from django.db.models import DateTimeField, Model
from django.utils import timezone

BATCH = 500


class PreparedRows:
    """Unsaved things of one model. Their links and time stamps are read only when they are inserted."""

    def __init__(self, model: type[Model], things: Sequence[Model]) -> None:
        fields: list[Any] = [it for it in model._meta.concrete_fields if not it.primary_key]
        self.table, self.things, self.connection = model._meta.db_table, things, connections["default"]
        self.links = [it for it in fields if it.is_relation]
        self.stamps = [it for it in fields if isinstance(it, DateTimeField) and not it.null]
        self.plain = [it for it in fields if it not in self.links + self.stamps]
        self.rows = [
            [field.get_db_prep_save(getattr(thing, field.attname), self.connection) for field in self.plain]
            for thing in things
        ]

    def insert(self) -> None:
        """Gives each its id. What they link to must have been inserted."""
        ops, fields = self.connection.ops, self.plain + self.stamps + self.links
        head = f"INSERT INTO {ops.quote_name(self.table)} ({', '.join(ops.quote_name(it.column) for it in fields)})"
        blanks, now = f"({', '.join(['%s'] * len(fields))})", ops.adapt_datetimefield_value(timezone.now())
        with self.connection.cursor() as cursor:
            for start in range(0, len(self.things), BATCH):
                things, values = self.things[start : start + BATCH], []
                for thing, row in zip(things, self.rows[start : start + BATCH], strict=True):
                    linked = (getattr(thing, link.name) for link in self.links)
                    values += [*row, *[now] * len(self.stamps), *(it and it.pk for it in linked)]
                cursor.execute(f"{head} VALUES {', '.join([blanks] * len(things))} RETURNING id", values)
                # Ids rise in the order of the rows, whatever order they come back in.
                for thing, (key,) in zip(things, sorted(cursor.fetchall()), strict=True):
                    thing.pk = key
