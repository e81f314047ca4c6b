"""Whether the disks that this process relies on can be written, and waiting until they can."""

import logging
import os
import sqlite3
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TypeVar

from django.db import connection

from noiseapp.errors import if_there_is_room, is_disk_fault

TRIAL_BYTES = 2**18
RETRY_SECONDS = 2
# Its 20,000 rows do not fit in that memory, so PostgreSQL writes them to a file beside its tables. Unlike a change to
# a table, this always needs new room, and leaves nothing to vacuum.
POSTGRESQL_TRIAL = "SET LOCAL work_mem = '64kB'; SELECT count(*) FROM generate_series(1, 20000)"
Result = TypeVar("Result")
log = logging.getLogger(__name__)


def can_be_written() -> bool:
    """That of the database, and that of temporary files. It finds out by writing. Raises if the database is down."""
    with if_there_is_room():
        _try_folder(None)
        return _try_sqlite() if connection.vendor == "sqlite" else _try_postgresql()
    return False


def _try_folder(folder: Path | None) -> None:
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(os.urandom(TRIAL_BYTES))  # which no file system can compress


def _try_sqlite() -> bool:
    """A new file needs room that the database may not yet need, and the database may be read-only by itself."""
    path = Path(connection.settings_dict["NAME"])
    try:
        _try_folder(path.parent)
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as database:
            database.executescript("PRAGMA synchronous = NORMAL; PRAGMA user_version = 0")
    except PermissionError:
        return False
    except sqlite3.OperationalError as error:
        return error.sqlite_errorname.startswith("SQLITE_BUSY")  # another is writing just now
    return True


def _try_postgresql() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(POSTGRESQL_TRIAL)  # statements that are sent together are one transaction
        cursor.execute("SHOW transaction_read_only")
        return bool(cursor.fetchone()[0] == "off")


def once_there_is_room(write: Callable[[], Result], is_wanted: Callable[[], bool] = lambda: True) -> Result | None:
    """What `write` gives, which is tried again for as long as the disk refuses it. None once it is no longer wanted."""
    is_logged = False
    while True:
        try:
            return write()
        except Exception as error:
            if not is_disk_fault(error):
                raise
            if not is_logged:
                log.warning("Waiting for room on the disk: %s", error)
                is_logged = True
        time.sleep(RETRY_SECONDS)
        if not is_wanted():
            return None
