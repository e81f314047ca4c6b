from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme

from noiseapp.access import get_for_edit
from noiseapp.pages import editing
from noiseapp.projects.models import Project, Roadway
from noiseapp.questions.evening import about_cnel
from noiseapp.questions.roadway import ROADWAY_STEPS
from noiseapp.storage import levels


def _edit(request: HttpRequest, roadway: Roadway, heading: str) -> HttpResponse:
    project, back = roadway.project, request.GET.get("next", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)):
        back = project.get_absolute_url()
    sites = levels.sites_hearing(roadway).filter(deleted_at=None) if roadway.pk else []
    context = {"heading": heading, "project": project, "back": back, "next": back, "sites": sites}
    known = about_cnel(project.evening_pct, roadway.evening_pct)
    return editing.edit(request, roadway, ROADWAY_STEPS, project.units, context, "projects/roadway.html", known=known)


def new(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, Roadway(project=get_for_edit(request, Project, pk)), "New roadway")


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    roadway = get_for_edit(request, Roadway, pk)
    return _edit(request, roadway, roadway.name)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    roadway = get_for_edit(request, Roadway, pk)
    if sites := levels.sites_hearing(roadway):
        return render(request, "projects/roadway_in_use.html", {"roadway": roadway, "sites": sites}, status=409)
    is_on_map = hasattr(roadway, "line")
    loses = "Its line goes from the map too, and the map will be quieter without it." if is_on_map else ""
    return editing.delete(request, roadway, roadway.get_absolute_url(), roadway.project.get_absolute_url(), loses)
