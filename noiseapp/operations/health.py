"""Whether the server can do its work, and what a user is told while it cannot."""

import sys
from collections.abc import Callable

from django.conf import settings
from django.db import Error, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from noiseapp import celery
from noiseapp.projects.models import Project

UNAVAILABLE = "The database is busy or cannot be reached. Try again in a moment."


def _database_answers() -> bool:
    try:
        Project.everything.exists()
    except Error:
        return False
    return True


def health() -> JsonResponse:
    """The state of the database and the broker.

    Without its broker Daynight still serves everything but new maps, so a load balancer should keep it.
    """
    parts = {"database": _database_answers()} | ({"broker": celery.broker_answers()} if settings.HAS_BROKER else {})
    status = "ok" if all(parts.values()) else "degraded" if parts["database"] else "down"
    body = {"status": status} | {name: "ok" if answers else "down" for name, answers in parts.items()}
    return JsonResponse(body, status=503 if status == "down" else 200, headers={"Cache-Control": "no-store"})


class Health:
    """/health is answered here, before any other middleware, since probes come by plain HTTP and by any host name."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return health() if request.path == "/health" else self.get_response(request)


def server_error(request: HttpRequest) -> HttpResponse:
    """The answer to a request that failed: 503 if the database is at fault, and otherwise 500.

    Django calls it while it handles the exception, wherever that arose.
    """
    is_temporary = isinstance(sys.exception(), OperationalError | InterfaceError)
    status, headers = (503, {"Retry-After": "5"}) if is_temporary else (500, {})
    if request.path.startswith("/api/"):
        message = UNAVAILABLE if is_temporary else "Something went wrong. The fault is Daynight's, and is in its log."
        return JsonResponse(
            {"detail": message, "errors": [{"field": "", "message": message}]}, status=status, headers=headers
        )
    return HttpResponse(render_to_string(f"{status}.html"), status=status, headers=headers)
