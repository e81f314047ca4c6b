"""Whether any worker is alive. One that has been silent for a lease is taken to be gone.

They say so to the broker, or on a laptop through a pipe, and so are still heard when the database's disk is full.
"""

import logging

from django.conf import settings

from noiseapp import celery
from noiseapp.jobs.messages import local_worker

KEY = "daynight:worker"
log = logging.getLogger(__name__)


def announce() -> None:
    with celery.redis_client() as redis:
        redis.set(KEY, 1, ex=settings.LEASE_SECONDS)


def has_workers() -> bool | None:
    """None if the broker does not answer."""
    if not settings.HAS_BROKER:
        return not local_worker.is_gone()
    try:
        with celery.redis_client() as redis:
            return bool(redis.exists(KEY))
    except Exception as error:
        log.warning("The broker does not answer: %s", error)
        return None
