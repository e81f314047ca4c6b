"""A method checked against the project's measurements."""

import hashlib

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from calc_engine import InputError
from calc_engine.calibration.measurement import METHODS
from calc_engine.common.fields import one_line
from calc_engine.sources.correction import Correction
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.calibration import measurements
from noiseapp.downloads import pdf_download
from noiseapp.projects.models import Project


def _correction_digest(correction: Correction | None) -> str:
    """Stands for its figures, so that a page that is out of date can never apply other ones."""
    return hashlib.sha256(correction.model_dump_json(exclude={"study"}).encode()).hexdigest() if correction else ""


def detail(request: HttpRequest, pk: int, method: str, as_pdf: bool = False) -> HttpResponse:
    from noiseapp.reports.calibration import build_calibration_report

    project = get_for_view(request, Project, pk)
    if method not in METHODS:
        raise Http404
    try:
        result = measurements.calibration_of(project, method)
    except InputError as error:
        messages.warning(request, error.problems[0].message)
        return redirect("measurements", pk)
    report = build_calibration_report(result, project.units, project=project.name, preparer=project.preparer)
    if as_pdf:
        return pdf_download(report)
    applied = Correction.model_validate(project.corrections[method]) if method in project.corrections else None
    context = {
        "project": project,
        "method": method,
        "title": METHODS[method].title,
        "report": report,
        "applied": applied,
    }
    context |= {
        "offered": result.correction,
        "key": _correction_digest(result.correction),
        "is_current": _correction_digest(applied) == _correction_digest(result.correction),
    }
    return render(request, "measurements/calibration.html", context)


@require_POST
def apply(request: HttpRequest, pk: int, method: str) -> HttpResponse:
    project = get_for_edit(request, Project, pk)
    if method not in METHODS:
        raise Http404
    if "remove" in request.POST:
        measurements.apply(project, method, None)
        messages.success(request, "The correction is no longer applied.")
        return redirect("measurements", pk)
    try:
        offered = measurements.calibration_of(project, method, one_line(request.POST.get("name", ""))[:100]).correction
    except InputError:
        offered = None
    if offered is None or _correction_digest(offered) != request.POST.get("key"):
        messages.warning(request, "The measurements have changed, so nothing was applied. This is the calibration now.")
    else:
        measurements.apply(project, method, offered)
        messages.success(request, "The correction is applied to every site of this project that uses this method.")
    return redirect("calibration", pk, method)
