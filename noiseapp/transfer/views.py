from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from calc_engine import InputError
from noiseapp.access import get_for_view
from noiseapp.downloads import download
from noiseapp.exchange.uploads import uploaded
from noiseapp.projects.models import Project
from noiseapp.storage import copies
from noiseapp.transfer import project_file


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    twin = copies.copy_project(get_for_view(request, Project, pk), request.user)
    messages.success(request, "This is the copy. It has roadways of its own.")
    return redirect(twin)


def export(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_view(request, Project, pk)
    exported = project_file.export_project(project)
    if "anyway" not in request.GET and project_file.is_too_large_to_open(exported):
        return render(request, "projects/too_large.html", {"project": project, "size": len(exported)})
    return download(exported, "application/json", project.name, "daynight.json")


def from_file(request: HttpRequest) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            return redirect(project_file.import_project(uploaded(request.FILES.get("file"))[1], request.user))
        except InputError as error:
            problem = " ".join(map(str, error.problems[:5])).removeprefix("file: ")
    return render(request, "projects/from_file.html", {"problem": problem})
