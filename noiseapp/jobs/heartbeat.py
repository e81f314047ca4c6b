"""A step may take longer than a lease, so long as the process that has it goes on saying that it is alive."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error, connection

log = logging.getLogger(__name__)


@contextmanager
def heartbeat(beat: Callable[[], object], seconds: float | None = None) -> Iterator[None]:
    """Calls `beat` from another thread, four times in each lease unless `seconds` says otherwise."""
    ended = threading.Event()

    def keep_beating() -> None:
        while not ended.wait(seconds or settings.LEASE_SECONDS / 4):
            try:
                beat()
            except Error as error:
                log.warning("A heartbeat did not reach the database: %s", error)
                connection.close()
        connection.close()

    threading.Thread(target=keep_beating, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        ended.set()
