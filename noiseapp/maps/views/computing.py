from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseGone
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_POST, require_safe

from calc_engine import InputError
from noiseapp.access import get_for_edit, get_from_query
from noiseapp.jobs.responses import run_or_warn
from noiseapp.jobs.services import cancel
from noiseapp.maps import results, runs
from noiseapp.maps.exporting import DOWNLOADS, ExportMap
from noiseapp.maps.models import Run
from noiseapp.maps.replacing import REPLACED, get_run
from noiseapp.maps.views.viewpoint import MapRequest
from noiseapp.projects.models import Project, Role

DEEPEST_ZOOM = 24


def _back(request: HttpRequest, project: Project, query: str) -> HttpResponse:
    """With htmx only the status is fetched again, so that the map stays where it is."""
    return redirect(f"{reverse('map-status' if 'HX-Request' in request.headers else 'map', args=[project.pk])}?{query}")


@require_POST
def start(request: HttpRequest, pk: int) -> HttpResponse:
    view = MapRequest(request, get_for_edit(request, Project, pk))
    if not (form := view.settings).is_valid():
        messages.warning(request, str(next(iter(form.errors.values()))[0]))
    else:
        try:
            runs.start(view.project, view.scenario, **form.values())
        except InputError as error:
            messages.warning(request, form.units.render(error.problems[0].message))
    return _back(request, view.project, view.query)


@require_POST
def change(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    run = get_run(request, pk, Role.EDITOR)
    try:
        (cancel if action == "cancel" else runs.retry)(run)
    except InputError as error:
        messages.warning(request, error.problems[0].message)
    return _back(request, run.project, f"scenario={run.scenario_id or ''}")


@require_safe
def tile(request: HttpRequest, pk: int, zoom: int, column: int, row: int) -> HttpResponse:
    run = get_run(request, pk)
    against = get_from_query(request, "against", Run.everything.filter(project=run.project, status=Run.Status.DONE))
    if run.is_gone or (against and against.is_gone):
        return HttpResponseGone(REPLACED, content_type="text/plain")
    if zoom > DEEPEST_ZOOM or max(column, row) >= 2**zoom or (against and not against.matches(run)):
        raise Http404
    response = HttpResponse(results.web_tile(run, against, zoom, column, row), "image/png")
    patch_cache_control(response, private=True, max_age=600 if run.status == Run.Status.DONE else 0)
    return response


@require_safe
def download(request: HttpRequest, pk: int, extension: str) -> HttpResponseBase:
    run = get_run(request, pk)
    if extension not in DOWNLOADS:
        raise Http404
    if run.is_gone:
        messages.warning(request, f"{REPLACED} This is the newer one.")
        return redirect(run)
    if run.status != Run.Status.DONE:
        messages.warning(request, "That map is not complete, so it cannot be downloaded.")
        return redirect(run)
    return run_or_warn(request, ExportMap(project=run.project_id, map=pk, extension=extension))
