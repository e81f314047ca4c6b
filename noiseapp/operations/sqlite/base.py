"""SQLite as it is built by default, which takes at most 32,766 variables in a statement.

Debian's build takes more. Every connection is held to the stock limit, so that what works here works everywhere.
"""

import sqlite3
from typing import Any

from django.db.backends.sqlite3 import base
from django.db.models import Field, ForeignObject
from django.db.models.fields.related_lookups import RelatedIn
from django.db.models.fields.tuple_lookups import TupleIn
from django.db.models.lookups import In

MOST_VARIABLES = 32_766  # SQLITE_MAX_VARIABLE_NUMBER, since SQLite 3.32


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        connection: sqlite3.Connection = super().get_new_connection(conn_params)
        connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, MOST_VARIABLES)
        return connection


class InAnyNumber(In):
    """Whole numbers are written into the statement, so that a list of ids takes no variables, however long it is.

    Django makes such lists unasked and of any length, for a prefetch and for the links that a deletion empties.
    """

    def process_rhs(self, compiler: Any, connection: Any) -> Any:
        sql, values = super().process_rhs(compiler, connection)
        if connection.vendor == "sqlite" and self.rhs_is_direct_value() and all(type(it) is int for it in values):
            return sql % tuple(values), []
        return sql, values


class RelatedInAnyNumber(InAnyNumber, RelatedIn):
    pass


def _one_list(lookup: Any, compiler: Any, connection: Any) -> Any:
    """To prefetch a link, Django joins a test for each id with OR, and SQLite refuses a chain of 1,000."""
    if len(lookup.lhs) == 1 and lookup.rhs_is_direct_value():
        return compiler.compile(InAnyNumber(lookup.lhs.get_cols()[0], [value for (value,) in lookup.rhs]))
    return lookup.as_sql(compiler, connection)


TupleIn.as_sqlite = _one_list  # type: ignore[attr-defined]
Field.register_lookup(InAnyNumber)
ForeignObject.register_lookup(RelatedInAnyNumber)
