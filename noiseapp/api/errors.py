"""One format for every error: the command's message, and each field at fault."""

from typing import Any

from django.http import Http404
from rest_framework.exceptions import ParseError, UnsupportedMediaType
from rest_framework.response import Response
from rest_framework.views import exception_handler

from calc_engine import InputError
from noiseapp.errors import InUse, is_disk_fault

SCHEMA = {
    "type": "object",
    "description": "What is wrong with a request.",
    "required": ["detail", "errors"],
    "properties": {
        "detail": {"type": "string", "description": "Every problem, one to a line, as the command prints them."},
        "errors": {"type": "array", "items": {"$ref": "#/components/schemas/Problem"}},
    },
}
PROBLEM_SCHEMA = {
    "type": "object",
    "required": ["field", "message"],
    "properties": {
        "field": {"type": "string", "description": "A path such as sources[0].adt, or empty for the whole request."},
        "message": {"type": "string"},
    },
}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if is_disk_fault(error):  # even if a reader took it for a fault of its file
        return None
    if isinstance(error, InputError):
        problems = [problem._asdict() for problem in error.problems]
        return Response({"detail": str(error), "errors": problems}, 409 if isinstance(error, InUse) else 400)
    if isinstance(error, UnsupportedMediaType):
        error = ParseError("Send this as multipart/form-data.")
    response = exception_handler(error, context)
    if response is not None:
        message = "There is no such thing in your projects." if isinstance(error, Http404) else str(error)
        response.data = {"detail": message, "errors": [{"field": "", "message": message}]}
    return response
