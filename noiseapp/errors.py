import errno
from collections.abc import Iterator
from contextlib import contextmanager

from calc_engine import InputError

NO_ROOM = "The server's disk is full, or cannot be written."
_SYSTEM_CODES = errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS
# SQLite says "full" only for ENOSPC, and not even then for the index of its log. A quota is a failed write.
_SQLITE_CODES = "SQLITE_FULL", "SQLITE_READONLY", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_FSYNC", "SQLITE_IOERR_SHMSIZE"
_POSTGRESQL_CODES = "53100", "25006"  # disk_full, and read_only_sql_transaction


class InUse(InputError):
    """What was asked cannot be done as things stand, or would quietly change something else."""


def is_disk_fault(error: BaseException | None) -> bool:
    """Whether a disk that is full or cannot be written led to this error, by way of however many others."""
    while error:
        if (
            getattr(error, "errno", None) in _SYSTEM_CODES
            or getattr(error, "sqlite_errorname", "").startswith(_SQLITE_CODES)
            or getattr(error, "sqlstate", None) in _POSTGRESQL_CODES
            or (isinstance(error, FileNotFoundError) and "No usable temporary directory" in str(error))
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


@contextmanager
def if_there_is_room() -> Iterator[None]:
    """For a write that can be done without, and that is not part of a larger transaction."""
    try:
        yield
    except Exception as error:
        if not is_disk_fault(error):
            raise
