"""Telling a worker that there is work: through the broker, or on a laptop through a pipe to its one worker."""

import logging
import math
import subprocess
import threading
import time
from typing import IO

from django.conf import settings

from noiseapp import celery
from noiseapp.jobs import processes
from noiseapp.jobs.models import LongWork

log = logging.getLogger(__name__)


class LocalWorker:
    """A process, since a thread's Python would slow every page. It starts when first needed, and again if it dies."""

    def __init__(self) -> None:
        self.is_used = False
        self._process: subprocess.Popen[bytes] | None = None
        self._heard_at = 0.0
        self._lock = threading.Lock()

    def send(self, table: str, pk: int, times: int) -> None:
        with self._lock:
            try:
                pipe = self._running().stdin
                assert pipe
                pipe.write(f"{table} {pk} {times}\n".encode())
            except OSError as error:
                log.warning("The worker did not take %s %s, which will be sent again: %s", table, pk, error)

    def restart(self) -> None:
        """If it has died."""
        with self._lock:
            if self._process:
                self._running()

    def is_gone(self) -> bool:
        if self._process is None:
            return False
        return self._process.poll() is not None or time.monotonic() - self._heard_at > settings.LEASE_SECONDS

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._process.poll() is not None:
            # The first is given a lease to start in. A later one may die as that did, so it must first be heard.
            self._heard_at = -math.inf if self._process else time.monotonic()
            self._process = processes.start("noiseapp.jobs.local_worker", stdout=subprocess.PIPE)
            threading.Thread(target=self._listen, args=[self._process.stdout], name="worker", daemon=True).start()
        return self._process

    def _listen(self, output: IO[bytes]) -> None:
        with output:
            for _ in output:
                self._heard_at = time.monotonic()


local_worker = LocalWorker()


def send(work: LongWork) -> None:
    (local_worker.send if local_worker.is_used else celery.publish)(work._meta.label, work.pk, work.threads_wanted)
