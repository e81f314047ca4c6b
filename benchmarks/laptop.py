"""`daynight serve` alone on SQLite, whatever database or broker the environment names."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.remote import Program
from tests.serving import Server, daynight, serving

ALONE = {"DATABASE_URL": "", "CELERY_BROKER_URL": ""}


@contextmanager
def laptop_server(account: str) -> Iterator[tuple[Server, Program]]:
    """Gives a new server, and a program that has a token of this account."""
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), **ALONE) as server:
        yield server, Program(server.url, daynight("token", account, "--data-dir", folder, **ALONE).stdout)
