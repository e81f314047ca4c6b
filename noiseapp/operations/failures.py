"""What a user is told when a request fails, and the way to send it again with nothing lost."""

import sys
from collections.abc import Callable
from typing import Any

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from noiseapp.errors import NO_ROOM, is_disk_fault
from noiseapp.operations.buffers import LostBody

MESSAGES = {
    500: "Something went wrong. The fault is Daynight's, and is in its log.",
    503: "The database is busy or cannot be reached. Try again in a moment.",
    507: f"{NO_ROOM} This was not done. Send it again once there is room.",
}
RETRY_SECONDS = {503: 5, 507: 60}


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls it while it handles the exception, wherever that arose."""
    if is_disk_fault(error := sys.exception()):
        return _answer(request, 507)
    return _answer(request, 503 if isinstance(error, OperationalError | InterfaceError) else 500)


def refuse_lost_bodies(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        return _answer(request, 507) if isinstance(request.META.get("wsgi.input"), LostBody) else get_response(request)

    return respond


def _answer(request: HttpRequest, status: int) -> HttpResponse:
    headers = {"Cache-Control": "no-store"} | ({"Retry-After": RETRY_SECONDS[status]} if status != 500 else {})
    if request.path.startswith("/api/"):
        body = {"detail": MESSAGES[status], "errors": [{"field": "", "message": MESSAGES[status]}]}
        return JsonResponse(body, status=status, headers=headers)
    if status == 500:
        return HttpResponse(render_to_string("500.html"), status=status, headers=headers)
    context = {"is_disk_fault": status == 507, "was_sent": request.method == "POST"} | _form_again(request)
    return HttpResponse(render_to_string("503.html", context), status=status, headers=headers)


def _form_again(request: HttpRequest) -> dict[str, Any]:
    """The answers that were sent, unless they did not arrive whole or hold a password, which is never put in a page.

    Its token against forgery is the one that came with it, so a forged form gains nothing.
    """
    if "_post" not in vars(request) or any("password" in name for name in request.POST):
        return {}
    answers = [(name, value) for name, values in request.POST.lists() for value in values]
    return {"answers": answers, "files": [(name, str(file)) for name, file in request.FILES.items()]}
