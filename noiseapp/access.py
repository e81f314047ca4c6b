"""Who may reach what. Every view and route gets its objects here.

To someone outside a project its objects are simply not found. A member whose role is too low is told so.
"""

import re
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import F, Model, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from noiseapp.projects.models import Project, Restorable, Role

Kept = TypeVar("Kept", bound=Model)


def _way_to_project(model: type[Model]) -> str:
    """Everything that is kept belongs to a project, or to a site or a report of one."""
    if model is Project:
        return ""
    return next(way for name, way in _WAYS.items() if hasattr(model, name))


_WAYS = {"project": "project__", "site": "site__project__", "report": "report__project__"}


def project_of(thing: Any) -> Project:
    for name in filter(None, _way_to_project(type(thing)).split("__")):
        thing = getattr(thing, name)
    assert isinstance(thing, Project)
    return thing


def visible(request: Any, model: type[Kept], need: Role = Role.REVIEWER, deleted: bool = False) -> QuerySet[Kept]:
    """Each has the user's `user_role`. With `deleted`, they are the projects or sites that can be restored."""
    way = _way_to_project(model)
    things: Any = model._base_manager.filter(deleted_at__isnull=False) if deleted else model._default_manager.all()
    roles = [role for role in Role if role.covers(need)]
    conditions = {f"{way}members__user": request.user, f"{way}members__role__in": roles}
    conditions |= {f"{way}deleted_at": None} if way else {}
    conditions |= {"site__deleted_at": None} if way.startswith("site") else {}
    assert not deleted or issubclass(model, Restorable)
    found: QuerySet[Kept] = things.filter(**conditions).annotate(user_role=F(f"{way}members__role"))
    return found


def get_for_edit(request: Any, model: type[Kept], pk: int, need: Role = Role.EDITOR, deleted: bool = False) -> Kept:
    """For changing it, unless `need` says otherwise."""
    thing = get_object_or_404(visible(request, model, deleted=deleted), pk=pk)
    request.role = Role(vars(thing)["user_role"])
    if not request.role.covers(need):
        raise PermissionDenied(f"This needs the role of {need.value}. Yours in this project is {request.role.value}.")
    return thing


def get_for_view(request: Any, model: type[Kept], pk: int) -> Kept:
    return get_for_edit(request, model, pk, Role.REVIEWER)


def get_from_query(request: HttpRequest, name: str, things: QuerySet[Kept]) -> Kept | None:
    """The one of these things whose id the query gives under that name, if it gives any."""
    if not (text := request.GET.get(name, "")):
        return None
    if not re.fullmatch("[0-9]{1,18}", text):
        raise Http404
    return get_object_or_404(things, pk=text)


def role_flags(request: HttpRequest) -> dict[str, bool]:
    """For templates, which offer only what the user may do in the project that the view found."""
    role = getattr(request, "role", Role.REVIEWER)
    return {"may_edit": role.covers(Role.EDITOR), "is_owner": role.covers(Role.OWNER)}
