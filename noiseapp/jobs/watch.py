"""What goes on beside the work itself: sending again what has stalled, and clearing away what is over."""

import logging
import threading
import time
from collections.abc import Callable

from django.apps import apps
from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone

from noiseapp.jobs import messages
from noiseapp.jobs.models import LongWork, lease_start
from noiseapp.jobs.sweep import sweep

log = logging.getLogger(__name__)


def revive(everything: bool = False) -> None:
    """Sends again all work that has shown no life for a lease. The only worker there is revives `everything`."""
    for table in settings.LONG_WORK:
        now = timezone.now()
        running = apps.get_model(table).objects.filter(status=LongWork.Status.RUNNING)
        stalled = running.filter(heartbeat_at__lte=now if everything else lease_start())
        for work in stalled.order_by("pk"):
            if everything:
                work.release_claims()
            if stalled.filter(pk=work.pk).update(heartbeat_at=timezone.now()):
                messages.send(work)


def repeat(chore: Callable[[], None], at_once: bool = False) -> None:
    """Four times in each lease, in a thread of its own."""

    def keep_repeating() -> None:
        time.sleep(0 if at_once else settings.LEASE_SECONDS / 4)
        while True:
            try:
                close_old_connections()
                chore()
            except Exception as error:
                log.warning("The watch could not %s: %s", chore.__name__, error)
            time.sleep(settings.LEASE_SECONDS / 4)

    threading.Thread(target=keep_repeating, name=chore.__name__, daemon=True).start()


def start_watch() -> None:
    repeat(revive)
    repeat(sweep)
