"""A project's history and comments, and what can be restored."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from calc_engine import InputError
from noiseapp.access import get_for_edit, get_for_view, project_of, visible
from noiseapp.pages import editing
from noiseapp.projects.models import Project, Role, Site
from noiseapp.storage import services, teams

Kind = type[Project] | type[Site]
MAY_DELETE = {Project: Role.OWNER, Site: Role.EDITOR}


def history(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_view(request, Project, pk)
    page = Paginator(project.events.select_related("user"), 50).get_page(request.GET.get("page"))
    return render(request, "projects/history.html", {"project": project, "page": page})


@require_POST
def comment(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    thing: Project | Site = get_for_view(request, model, pk)
    text = request.POST.get("text", "")
    try:
        teams.comment(project_of(thing), thing if isinstance(thing, Site) else None, request.user, text)
    except InputError as error:
        context = {"project": project_of(thing), "thing": thing, "text": text, "problem": error.problems[0].message}
        return render(request, "projects/comment.html", context)
    return redirect(f"{thing.get_absolute_url()}#comments")


def deleted(request: HttpRequest) -> HttpResponse:
    projects = visible(request, Project, MAY_DELETE[Project], deleted=True).order_by("-deleted_at")
    sites = visible(request, Site, MAY_DELETE[Site], deleted=True).select_related("project").order_by("-deleted_at")
    page = Paginator(sites, 50).get_page(request.GET.get("page"))
    return render(request, "projects/deleted.html", {"projects": projects, "page": page})


@require_POST
def restore(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    thing = get_for_edit(request, model, pk, MAY_DELETE[model], deleted=True)
    services.restore(thing)
    messages.success(request, f"Restored {thing}.")
    return redirect(thing)


def purge(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    thing = get_for_edit(request, model, pk, Role.OWNER, deleted=True)
    loses = "Its issued reports go with it." if model is Project else "Its issued reports stay in the project."
    back = reverse("deleted")
    return editing.delete(request, thing, back, back, loses, lambda thing: services.delete(thing, for_good=True))
