"""Listing, reading, creating, changing and deleting, which every stored thing does alike."""

from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from typing import Annotated, Any, ClassVar, Generic

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.common.fields import WHOLE, Part
from noiseapp.access import Kept, get_for_edit, get_for_view, visible
from noiseapp.api.routes import Endpoint, Refusal, Route, Schema, answer_header, etag, partial_reference, reference
from noiseapp.projects.models import Role
from noiseapp.projects.searching import LONGEST_SEARCH, matching
from noiseapp.storage import schemas, services
from noiseapp.storage.locks import lock_and_reload

LARGEST_ID = 2**53
Id = Annotated[int, Field(ge=1, le=LARGEST_ID, strict=True), WHOLE]
IdInQuery = Annotated[int | None, Field(ge=1, le=LARGEST_ID)]
Values = dict[str, Any]
STAMPS: Values = {"id": int, "created_at": datetime, "updated_at": datetime}
STALE = {412: "It has changed since the ETag in If-Match was read."}
ETAG = "Send it as If-Match to change the thing."


class Paging(Part):
    page: Annotated[int, Field(title="Page", ge=1, le=1_000_000)] = 1
    page_size: Annotated[int, Field(title="Page size", ge=1, le=1000)] = 100

    def order(self) -> tuple[Any, ...]:
        return ("pk",)


class InProject(Paging):
    project: IdInQuery = None


class InSite(Paging):
    site: IdInQuery = None


def page_of(item: Schema) -> Schema:
    address = {"type": ["string", "null"]}
    properties = {"count": {"type": "integer"}, "next": address, "previous": address}
    properties["results"] = {"type": "array", "items": item}
    return {"type": "object", "properties": properties, "required": list(properties)}


def paged(request: Request, things: QuerySet, query: Paging, show: Any) -> Values:
    things = things.order_by(*query.order())
    count, end, address = things.count(), query.page * query.page_size, request.build_absolute_uri()
    return {
        "count": count,
        "next": replace_query_param(address, "page", query.page + 1) if end < count else None,
        "previous": replace_query_param(address, "page", query.page - 1) if query.page > 1 else None,
        "results": [show(thing) for thing in things[end - query.page_size : end]],
    }


def parent_or_400(request: Request, field: str, model: type[Kept], pk: int, need: Role = Role.EDITOR) -> Kept:
    """The thing that a body names as the place for something new."""
    try:
        return get_for_edit(request, model, pk, need)
    except Http404:
        raise InputError([Problem(field, f"There is no {field} {pk} in your projects.")]) from None


def related_or_400(things: Any, field: str, pk: int | None) -> Any:
    """Any other id in a body must be of the same project or site."""
    found = None if pk is None else things.filter(pk=pk).first()
    if pk is not None and found is None:
        raise InputError([Problem(field, f"{pk} is not the id of one that belongs here.")])
    return found


class Resource(Generic[Kept]):
    """A collection, whose `routes` urls.py lists. `given` can be written, and `shown` adds what can only be read."""

    model: type[Kept]
    address: ClassVar[str]
    noun: ClassVar[str]
    given: ClassVar[Any] = None
    shown: ClassVar[Any]
    query: ClassVar[Any] = Paging
    searched: ClassVar[tuple[str, ...]] = ("name",)  # the fields of the model in which `search` looks
    searched_in: ClassVar[str] = "name"  # and what the API calls them
    fixed: ClassVar[tuple[str, ...]] = ()  # given once, when it is made
    methods: ClassVar[tuple[str, ...]] = ("POST", "PATCH", "DELETE")
    created: ClassVar[int] = 201
    may_be_job: ClassVar[bool] = False  # its `create` answers with `jobs.answer_work`
    create_headers: ClassVar[tuple[OpenApiParameter, ...]] = ()
    other_answers: ClassVar[dict[int, OpenApiResponse]] = {}  # to reading one
    may_change: ClassVar[Role] = Role.EDITOR
    may_delete: ClassVar[Role] = Role.EDITOR

    def values(self, thing: Kept) -> Values:
        """In the shape of `given`."""
        raise NotImplementedError

    def read_only_values(self, thing: Kept) -> Values:
        return {}

    def write(self, request: Request, thing: Kept | None, values: Values) -> Kept:
        raise NotImplementedError

    def delete(self, thing: Kept) -> None:
        services.delete(thing)

    def listed(self, request: Request, query: Any) -> QuerySet[Kept]:
        """By default each field of the query is a field of the model."""
        filters = query.model_dump(exclude={"page", "page_size", "search"}, exclude_none=True)
        return visible(request, self.model).filter(**filters)

    def found(self, request: Request, query: Any) -> QuerySet[Kept]:
        things = self.listed(request, query)
        return matching(things, query.search, *self.searched) if self.searched else things

    @cached_property
    def list_query(self) -> Any:
        if not self.searched:
            return self.query
        about = f"Words that must all be in its {self.searched_in}, in any letter case and with any accents."
        search = Field("", title="Search", description=about, max_length=LONGEST_SEARCH)
        return schemas.make_schema(self.query.__name__, self.query, search=(str, search))

    def show(self, thing: Kept) -> Values:
        stamps = {name: getattr(thing, name) for name in STAMPS if name in self.shown.model_fields}
        defaults = {name: it.default for name, it in self.shown.model_fields.items() if not it.is_required()}
        return stamps | defaults | self.values(thing) | self.read_only_values(thing)

    def answer(self, request: Request, pk: int, status: int = 200) -> Response:
        return self.answer_with(get_for_view(request, self.model, pk), status)

    def answer_with(self, thing: Kept, status: int) -> Response:
        shown, pk = self.show(thing), thing.pk
        headers = {"ETag": etag(shown)} | ({"Location": f"/api/v1/{self.address}/{pk}"} if status > 200 else {})
        return Response(shown, status, headers=headers)

    def checked(self, body: Values) -> Values:
        """What can only be read is passed over, so that a thing can be sent back as it came."""
        only_read = self.shown.model_fields.keys() - self.given.model_fields.keys()
        given = {key: value for key, value in body.items() if key not in only_read and value is not None}
        return schemas.values_of(schemas.check(self.given, given))

    def _get_if_unchanged(self, request: Request, pk: int, need: Role) -> Kept:
        lock_and_reload(thing := get_for_edit(request, self.model, pk, need))
        # A proxy that compresses marks the tag as weak.
        tags = [tag.strip().removeprefix("W/") for tag in request.headers.get("If-Match", "*").split(",")]
        if "*" not in tags and etag(self.show(thing)) not in tags:
            raise Refusal(412, f"The {self.noun} has changed since you read it. Read it again.")
        return thing

    def _list(self, request: Request, query: Paging) -> Values:
        return paged(request, self.found(request, query), query, self.show)

    def create(self, request: Request, body: Values) -> HttpResponseBase:
        return self.answer(request, self.write(request, None, self.checked(body)).pk, self.created)

    @transaction.atomic
    def _change(self, request: Request, pk: int, body: Values) -> Response:
        thing = self._get_if_unchanged(request, pk, self.may_change)
        if "If-Match" not in request.headers:
            raise Refusal(428, "Send the ETag that you read as If-Match, or * to overwrite whatever is there.")
        values = self.checked((before := self.values(thing)) | body)
        if moved := [name for name in self.fixed if values.get(name) != before.get(name)]:
            raise InputError(Problem(name, "This cannot be changed.") for name in moved)
        self.write(request, thing, values)
        return self.answer(request, pk)

    @transaction.atomic
    def _delete(self, request: Request, pk: int) -> None:
        self.delete(self._get_if_unchanged(request, pk, self.may_delete))

    def routes(self) -> Iterator[Route]:
        """GET for the list and for one thing, and then those of `methods`."""
        many, one, shown, noun = self.address, f"{self.address}/<int:pk>", reference(self.shown), self.noun
        tagged = (answer_header("ETag", ETAG, 200),)
        yield "GET", many, Endpoint(self._list, f"List {noun}s", page_of(shown), query=self.list_query)
        yield (
            "GET",
            one,
            Endpoint(self.answer, f"Read one {noun}", shown, headers=tagged, other_answers=self.other_answers),
        )
        if "POST" in self.methods:
            declared = f"Create one {noun}", shown, self.created, reference(self.given)
            headers = answer_header("ETag", ETAG, self.created), *self.create_headers
            yield "POST", many, Endpoint(self.create, *declared, headers=headers, may_be_job=self.may_be_job)
        if "PATCH" in self.methods:
            change = Endpoint(
                self._change, f"Change one {noun}", shown, takes=partial_reference(self.given),
                description="A field that is left out stays as it is. One that is sent takes the place of the stored "
                "one, whole, even if it is a list or an object, and null clears it.",
                errors=STALE | {428: "If-Match is missing."}, headers=tagged,
            )  # fmt: skip
            yield "PATCH", one, change
        if "DELETE" in self.methods:
            yield "DELETE", one, Endpoint(self._delete, f"Delete one {noun}", status=204, errors=STALE)
