from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_POST

from calc_engine import InputError
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.jobs.responses import run_or_show_job, run_or_warn
from noiseapp.projects.models import Project, Roadway, Site
from noiseapp.transfer.copies import CopyProject, CopyRoadway, CopySite
from noiseapp.transfer.exporting import ExportProject
from noiseapp.transfer.opening import OpenProject, uploaded_project


@require_POST
def copy_project(request: HttpRequest, pk: int) -> HttpResponseBase:
    return run_or_warn(request, CopyProject(project=get_for_view(request, Project, pk).pk))


@require_POST
def copy_site(request: HttpRequest, pk: int) -> HttpResponseBase:
    return run_or_warn(request, CopySite(project=get_for_edit(request, Site, pk).project_id, original=pk))


@require_POST
def copy_roadway(request: HttpRequest, pk: int) -> HttpResponseBase:
    return run_or_warn(request, CopyRoadway(project=get_for_edit(request, Roadway, pk).project_id, original=pk))


def export(request: HttpRequest, pk: int) -> HttpResponseBase:
    return run_or_warn(request, ExportProject(project=get_for_view(request, Project, pk).pk))


def from_file(request: HttpRequest) -> HttpResponseBase:
    problem = ""
    if request.method == "POST":
        try:
            return run_or_show_job(request, OpenProject(), uploaded_project(request.FILES.get("file")))
        except InputError as error:
            problem = " ".join(map(str, error.problems[:5])).removeprefix("file: ")
    return render(request, "projects/from_file.html", {"problem": problem})
