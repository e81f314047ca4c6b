"""Long reads of the database. The commands import this before Django has loaded any model."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

_thread = threading.local()  # as each connection is


@contextmanager
def read_snapshot() -> Iterator[None]:
    """Every table is read as it was at one instant, and no writer waits. `atomic` would take SQLite's write lock.

    Within a transaction or another snapshot it changes nothing.
    """
    if connection.in_atomic_block or getattr(_thread, "is_in_snapshot", False):
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        _thread.is_in_snapshot = True
        try:
            yield
        finally:
            _thread.is_in_snapshot = False
            cursor.execute("ROLLBACK")
