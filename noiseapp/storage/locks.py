"""Writes to one project take turns, so each sees all that the one before it did.

SQLite has one writer at a time anyway. On PostgreSQL, two edits side by side could each leave a site's stored level or
a map's fingerprint blind to the other. One lock, always taken first, also leaves no way to a deadlock.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar, cast

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, transaction
from django.db.models import Model
from django.http import Http404

from noiseapp.access import project_of
from noiseapp.projects.models import Project

Service = TypeVar("Service", bound=Callable[..., Any])


def _lock(thing: Model) -> None:
    if connection.features.has_select_for_update:
        # Without no_key it would also hold up each new row that points to the project, such as a draft.
        list(Project.everything.filter(pk=project_of(thing).pk).select_for_update(no_key=True).values("pk"))


@contextmanager
def project_lock(thing: Model) -> Iterator[None]:
    """A transaction in which nobody else writes to the thing's project."""
    with transaction.atomic():
        _lock(thing)
        yield


def with_project_lock(service: Service) -> Service:
    """For a function whose first argument belongs to a project."""

    @wraps(service)
    def locked(thing: Model, *args: Any, **kwargs: Any) -> Any:
        with project_lock(thing):
            return service(thing, *args, **kwargs)

    return cast(Service, locked)


def lock_and_reload(thing: Model) -> None:
    """Within a transaction: wait for the project's turn, keep it to the end, and read the thing again."""
    _lock(thing)
    try:
        thing.refresh_from_db(from_queryset=type(thing)._base_manager.all())
    except ObjectDoesNotExist:
        raise Http404 from None
