"""The worker that `daynight serve` starts where there is no broker.

Each line of its input is a message, and each line of its output says that it is alive.
"""

import django
from django.conf import settings

from noiseapp import celery
from noiseapp.jobs.processes import listen_to_parent


def _publish(line: str) -> None:
    table, pk, times = line.split()
    celery.publish(table, int(pk), int(times))


def announce() -> None:
    print(flush=True)


def main() -> None:
    django.setup()
    from noiseapp.jobs.watch import repeat
    from noiseapp.jobs.worker import OPTIONS

    worker = celery.app.WorkController(concurrency=settings.MAP_THREADS, **OPTIONS)
    listen_to_parent(_publish)
    repeat(announce, at_once=True)
    worker.start()


if __name__ == "__main__":
    main()
