"""The worker of an agency's server."""

import threading

from celery.signals import worker_ready

from noiseapp import celery
from noiseapp.jobs.presence import announce
from noiseapp.jobs.watch import repeat, start_watch

# Threads are enough, since the kernel does not hold the GIL and other work is done in processes of its own.
OPTIONS = {"pool_cls": "threads", "without_heartbeat": True, "without_mingle": True, "without_gossip": True}


def start_background_threads(**unused: object) -> None:
    from calc_engine.map.model import warm_up

    start_watch()
    repeat(announce, at_once=True)
    threading.Thread(target=warm_up, name="warm_up", daemon=True).start()


def run_worker(threads: int) -> None:
    """Until it is told to stop, when it first finishes the tiles that it has. Its threads share one copy of a scene."""
    worker_ready.connect(start_background_threads)
    celery.app.Worker(concurrency=threads, quiet=True, redirect_stdouts=False, **OPTIONS).start()
