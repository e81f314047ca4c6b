"""Field measurements: typed, or from a table."""

from io import BytesIO
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from calc_engine import InputError
from calc_engine.calibration.measurement import METHODS
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.calibration import measurements
from noiseapp.calibration.importing import ImportMeasurements
from noiseapp.downloads import download
from noiseapp.exchange.measurements import template
from noiseapp.exchange.sheets.writing import CONTENT_TYPES
from noiseapp.exchange.uploads import uploaded
from noiseapp.jobs.responses import run_or_show_job
from noiseapp.pages import editing
from noiseapp.projects.models import Measurement, Project
from noiseapp.questions.measurement import DESCRIPTORS, MEASUREMENT_STEPS


def index(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_view(request, Project, pk)
    counts = dict(project.measurements.order_by().values_list("details__descriptor").annotate(Count("pk")))
    methods = [
        (
            key,
            method.title,
            DESCRIPTORS[method.descriptor],
            counts.get(method.descriptor, 0),
            project.corrections.get(key),
        )
        for key, method in METHODS.items()
        if method.descriptor in counts or key in project.corrections
    ]
    page = Paginator(project.measurements.all(), 50).get_page(request.GET.get("page"))
    rows = [
        (it, DESCRIPTORS[it.details["descriptor"]], project.units.length(it.details["near_lane_ft"])) for it in page
    ]
    return render(
        request, "measurements/index.html", {"project": project, "page": page, "rows": rows, "methods": methods}
    )


def _edit(request: HttpRequest, measurement: Measurement, heading: str) -> HttpResponse:
    project, back = measurement.project, reverse("measurements", args=[measurement.project_id])
    context = {"heading": heading, "project": project, "back": back, "next": back}
    return editing.edit(
        request,
        measurement,
        MEASUREMENT_STEPS,
        project.units,
        context,
        "measurements/edit.html",
        save=measurements.save,
    )


def new(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = Measurement(project=get_for_edit(request, Project, pk))
    if request.method == "GET" and "measured" in request.GET:  # from a meter's log
        editing.carry(request, {name: request.GET.get(name, "")[:20] for name in ("descriptor", "measured", "minutes")})
    return _edit(request, measurement, "New measurement")


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_for_edit(request, Measurement, pk)
    return _edit(request, measurement, f"Measurement at {measurement}")


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_for_edit(request, Measurement, pk)
    back = reverse("measurements", args=[measurement.project_id])
    return editing.delete(request, measurement, back, back, "A correction that is applied stays as it is.")


def from_table(request: HttpRequest, pk: int) -> HttpResponseBase:
    context: dict[str, Any] = {"project": (project := get_for_edit(request, Project, pk))}
    if request.method == "POST":
        try:
            name, data = uploaded(request.FILES.get("file"))
            return run_or_show_job(request, ImportMeasurements(project=project.pk, name=name), BytesIO(data))
        except InputError as error:
            context["problems"] = error.problems
    return render(request, "measurements/table.html", context)


def blank(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    get_for_view(request, Project, pk)
    if extension not in CONTENT_TYPES:
        raise Http404
    return download(template(extension), CONTENT_TYPES[extension], "measurements", extension)
