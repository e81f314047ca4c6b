"""Telling a worker that there is work: through the broker, or on a laptop through a pipe to its one worker."""

import logging
import subprocess
import threading

from noiseapp import celery
from noiseapp.jobs import processes
from noiseapp.jobs.models import LongWork

log = logging.getLogger(__name__)


class LocalWorker:
    """A process, since a thread's Python would slow every page. It starts when first needed, and again if it dies."""

    def __init__(self) -> None:
        self.is_used = False
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def send(self, table: str, pk: int, times: int) -> None:
        with self._lock:
            try:
                if self._process is None or self._process.poll() is not None:
                    self._process = processes.start("noiseapp.jobs.local_worker")
                assert self._process.stdin
                self._process.stdin.write(f"{table} {pk} {times}\n".encode())
            except OSError as error:
                log.warning("The worker did not take %s %s, which will be sent again: %s", table, pk, error)


local_worker = LocalWorker()


def send(work: LongWork) -> None:
    (local_worker.send if local_worker.is_used else celery.publish)(work._meta.label, work.pk, work.threads_wanted)
