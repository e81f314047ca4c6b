"""An endpoint is a function with a declaration, which both checks what comes in and writes its OpenAPI schema.

A route gives an endpoint its method and address. `urls.py` lists them all.
"""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.http.response import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from pydantic import BaseModel
from rest_framework.exceptions import APIException
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.document.reading import MAX_DOCUMENT_BYTES, parse_json
from noiseapp.storage.schemas import check

Schema = dict[str, Any]
MODELS: dict[str, type[BaseModel]] = {}  # those that routes refer to, for the schema
CHANGEABLE: dict[str, type[BaseModel]] = {}  # and those that a PATCH takes
FILE = {"type": "string", "format": "binary"}
ANY_FILE = "application/octet-stream"
ERRORS = {
    400: "Bad input, with each field at fault.",
    401: "No token, or one that is not known.",
    403: "The token is read-only, or its user's role is too low.",
    404: "There is no such thing in any of the user's projects.",
    409: "It cannot be done as things stand.",
    429: "Too many requests. Retry-After says how many seconds to wait.",
    503: "The server cannot answer for now. Retry-After says how many seconds to wait.",
    507: "The server's disk is full, so nothing was stored. Send it again once there is room.",
}


class Refusal(APIException):
    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status_code = status


def reference(model: type[BaseModel] | str) -> Schema:
    if not isinstance(model, str):
        MODELS[model.__name__] = model
    return {"$ref": f"#/components/schemas/{model if isinstance(model, str) else model.__name__}"}


def partial_reference(model: type[BaseModel]) -> Schema:
    """To a twin of the model in which nothing is required."""
    CHANGEABLE[model.__name__] = model
    return reference(f"Partial{model.__name__}")


def answer_header(name: str, description: str, status: int) -> OpenApiParameter:
    return OpenApiParameter(name, str, "header", description=description, response=[status])


def _file_schema(media_type: str) -> Schema:
    if media_type.endswith("json"):
        return {"type": "object"}
    return {"type": "string", "contentMediaType": media_type} if media_type.startswith("text/") else FILE


@dataclass
class Endpoint:
    """The function gets the request and the path's ids, and `query`, `body` and `form` if they are declared."""

    function: Callable[..., Any]
    summary: str
    gives: Schema | None = None
    status: int = 200
    takes: Schema | None = None
    query: type[BaseModel] | None = None
    upload: type[BaseModel] | None = None  # the fields of a form that come with its `file`
    media_types: tuple[str, ...] = ()  # of a file that it gives
    description: str = ""
    errors: dict[int, str] = field(default_factory=dict)
    other_answers: dict[int, OpenApiResponse] = field(default_factory=dict)  # whose body is not an Error
    headers: tuple[OpenApiParameter, ...] = ()  # of the request, or of the answers that each names
    may_be_job: bool = False  # it answers with `jobs.answer_work`

    def handler(self, method: str, address: str) -> Any:
        """A method for a view of Django REST framework."""

        def handler(view: APIView, request: Request, **ids: Any) -> HttpResponseBase:
            ids |= {"query": check(self.query, _single_values(request.query_params))} if self.query else {}
            ids |= {"body": read_body(request)} if self.takes else {}
            ids |= {"form": check(self.upload, _single_values(request.POST))} if self.upload else {}
            result = self.function(request, **ids)
            return result if isinstance(result, HttpResponseBase) else Response(result, self.status)

        return self._schema(method, address)(handler)

    def _responses(self) -> dict[Any, OpenApiResponse]:
        files = {kind: _file_schema(kind) for kind in self.media_types}
        if FILE in files.values():  # some generators read a file only under this type, and drop any other
            files[ANY_FILE] = FILE
        responses: dict[Any, OpenApiResponse] = {
            (self.status, kind): OpenApiResponse(about, "The file.") for kind, about in files.items()
        } or {self.status: OpenApiResponse(self.gives, "Done.")}
        responses |= {code: OpenApiResponse(reference("Error"), why) for code, why in (ERRORS | self.errors).items()}
        if self.may_be_job:
            responses[202] = OpenApiResponse(reference("Job"), "With Prefer: respond-async, the job at Location.")
        return responses | self.other_answers

    def _schema(self, method: str, address: str) -> Any:
        query = self.query.model_json_schema() if self.query else {"properties": {}}
        parameters = [
            OpenApiParameter(
                name,
                _without_null(about),
                required=name in query.get("required", ()),
                description=about.get("description", ""),
            )
            for name, about in query["properties"].items()
        ]
        parameters += self.headers
        if 412 in self.errors:
            about = "The ETag that was last read, or *."
            parameters.append(OpenApiParameter("If-Match", str, "header", 428 in self.errors, about))
        if self.may_be_job:
            parameters.append(OpenApiParameter("Prefer", str, "header", description="respond-async, to get a job."))
            parameters.append(answer_header("Location", "The address of the job.", 202))
        request: Any = {"application/json": self.takes} if self.takes else None
        if self.upload:
            form = self.upload.model_json_schema()
            properties = {name: _without_null(about) for name, about in form["properties"].items()}
            properties["file"] = FILE
            required = ["file", *form.get("required", ())]
            request = {"multipart/form-data": {"type": "object", "properties": properties, "required": required}}
        name = "_".join(
            [
                method.lower(),
                *re.findall("[a-z]+", re.sub("<int:pk>", "one", re.sub("<slug:.*>", "", address))),
            ]
        )
        return extend_schema(
            operation_id=name, summary=self.summary, description=self.description, request=request,
            responses=self._responses(), parameters=parameters, tags=[re.split("[/.]", address)[0]],
        )  # fmt: skip


def endpoint(*declaration: Any, **more: Any) -> Callable[[Callable[..., Any]], Endpoint]:
    """A decorator that takes the fields of an Endpoint, from `summary` on."""
    return lambda function: Endpoint(function, *declaration, **more)


Route = tuple[str, str, Endpoint]  # a method, an address under /api/v1/, and what answers there


class _FixedNegotiation(BaseContentNegotiation):
    """Each route has one kind of answer, whatever Accept says."""

    def select_parser(self, request: Request, parsers: Any) -> Any:
        return parsers[0] if request.content_type.startswith("multipart/form-data") else None

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def patterns(routes: Iterable[Route]) -> list[URLPattern]:
    handlers: dict[str, dict[str, Any]] = defaultdict(dict)
    for method, address, answering in routes:
        handlers[address][method.lower()] = answering.handler(method, address)
    common = {"content_negotiation_class": _FixedNegotiation, "parser_classes": [MultiPartParser]}
    views: dict[str, Any] = {address: type("View", (APIView,), common | it) for address, it in handlers.items()}
    return [
        path(f"v1/{address}", view.as_view(), name=f"api {address.replace(':', ' ')}")
        for address, view in views.items()
    ]


def _without_null(schema: Schema) -> Schema:
    options = [option for option in schema.get("anyOf", [schema]) if option != {"type": "null"}]
    return {key: value for key, value in (schema | options[0]).items() if key != "anyOf" and value is not None}


def _single_values(given: Any) -> dict[str, Any]:
    if twice := [name for name, values in given.lists() if len(values) > 1]:
        raise InputError(Problem(name, "This is given twice.") for name in twice)
    return {name: value for name, value in given.items() if name != "file"}


def read_bytes(request: Request) -> bytes:
    """Whatever their stated type, so that the messages are the command's."""
    if len(body := bytes(request.read(MAX_DOCUMENT_BYTES + 1))) > MAX_DOCUMENT_BYTES:
        raise InputError([Problem("", "A request may hold at most 1 MB.")])
    return body


def read_body(request: Request) -> dict[str, Any]:
    if not isinstance(body := parse_json(read_bytes(request)), dict):
        raise InputError([Problem("", "The body must be a JSON object, in braces.")])
    return body


def etag(shown: object) -> str:
    return f'"{hashlib.sha256(json.dumps(shown, sort_keys=True, default=str).encode()).hexdigest()[:32]}"'
