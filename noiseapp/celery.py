"""The Celery application. Its one task carries an id, and takes that map or job one step on."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery import Celery
from celery.signals import setup_logging
from django.conf import settings
from django.db import close_old_connections
from django.utils.module_loading import import_string

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "noiseapp.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # Django's checks would load every page into each worker
app = Celery("daynight")
app.config_from_object("django.conf:settings", namespace="CELERY")
log = logging.getLogger(__name__)
NICENESS = 10


@app.task(name="daynight.advance")  # type: ignore[untyped-decorator]
def advance(table: str, pk: int) -> None:
    """Going to the back of the queue after each step is what lets a small map pass a big one."""
    lower_priority()
    close_old_connections()
    if import_string(settings.LONG_WORK[table])(pk):
        publish(table, pk)


def lower_priority() -> None:
    """Pages come first on a machine that also does long work. Only Linux gives each thread a priority of its own."""
    if sys.platform == "linux":
        os.nice(max(0, NICENESS - os.nice(0)))


def publish(table: str, pk: int, times: int = 1) -> None:
    """A message that cannot be sent is as good as one that the broker lost: the watch sends another."""
    try:
        with app.producer_or_acquire() as producer:
            producer.connection.ensure_connection(max_retries=0)  # or it would keep a request waiting while it retries
            for _ in range(times):
                advance.apply_async([table, pk], retry=False, producer=producer)
    except Exception as error:
        log.warning("The broker did not take %s %s, which will be sent again: %s", table, pk, error)


@contextmanager
def redis_client() -> Iterator[Any]:
    """Kombu's own, so that it has the broker's time-outs and checks its certificate. Raises if it does not answer."""
    with app.connection_for_write() as connection:
        yield connection.ensure_connection(max_retries=0).default_channel.client


@setup_logging.connect  # type: ignore[untyped-decorator]
def keep_logging(**unused: object) -> None:
    """That something listens here is what keeps Celery from adding handlers of its own, which would hide no secret."""
