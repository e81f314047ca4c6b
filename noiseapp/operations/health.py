"""Whether the server can do its work."""

from collections.abc import Callable

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from noiseapp.jobs import disk, presence
from noiseapp.projects.models import Project


def health() -> JsonResponse:
    """The state of the database and the broker, and of the disk and the workers if they are at fault.

    With its database alone Daynight still shows all that is stored, so a load balancer should keep it. Workers also
    start only once this answers 200.
    """
    parts = {"database": "ok"}
    try:
        Project.everything.exists()
        parts |= {} if disk.can_be_written() else {"disk": "down"}
    except Error:
        parts["database"] = "down"
    has_workers = presence.has_workers()
    if settings.HAS_BROKER:
        parts["broker"] = "down" if has_workers is None else "ok"
    if has_workers is False:
        parts["workers"] = "down"
    status = "down" if parts["database"] == "down" else "degraded" if "down" in parts.values() else "ok"
    code = 503 if status == "down" else 200
    return JsonResponse({"status": status} | parts, status=code, headers={"Cache-Control": "no-store"})


class Health:
    """/health is answered here, before any other middleware, since probes come by plain HTTP and by any host name."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return health() if request.path == "/health" else self.get_response(request)
