"""A site's hourly L10, a project's measurements, and the calibrations made of them."""

from typing import Annotated, Any

from django.db import transaction
from pydantic import Field
from rest_framework.request import Request

from calc_engine import InputError, assess_l10
from calc_engine.calibration import measurement
from calc_engine.common.errors import Problem
from calc_engine.common.fields import Part
from calc_engine.sources.correction import Correction, MethodKey
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.api.resources import STAMPS, Id, InProject, Resource, Values, parent_or_400
from noiseapp.api.routes import endpoint, reference
from noiseapp.api.sites import PDF
from noiseapp.calibration import measurements
from noiseapp.downloads import pdf_download
from noiseapp.errors import InUse
from noiseapp.projects.models import Measurement, Project, Site
from noiseapp.storage import hourly
from noiseapp.storage.documents import sources_of
from noiseapp.storage.schemas import NAME, check, make_schema


class Measurements(Resource[Measurement]):
    model, address, noun, query, fixed = Measurement, "measurements", "measurement", InProject, ("project",)
    searched_in = "location"
    given = make_schema("GivenMeasurement", measurement.Measurement, project=Id)
    shown = make_schema("StoredMeasurement", given, **STAMPS)

    def values(self, thing: Measurement) -> Values:
        return thing.values() | {"project": thing.project_id}

    def write(self, request: Request, thing: Measurement | None, values: Values) -> Measurement:
        project = parent_or_400(request, "project", Project, values.pop("project"))
        return measurements.save(thing or Measurement(project=project), values)


def _with_elements(request: Request, pk: int) -> Site:
    if not sources_of(site := get_for_view(request, Site, pk), hourly=True):
        raise InUse([Problem("", "The site has no source of the type l10_element.")])
    return site


@endpoint("A stored site's hourly L10", reference("L10Result"))
def l10(request: Request, pk: int) -> Values:
    site = _with_elements(request, pk)
    result = assess_l10(hourly.read_hourly(site)).as_json()
    return result | {"warnings": result["warnings"] + hourly.cautions(site, sources_of(site, hourly=True))}


@endpoint("A stored site's L10 report", media_types=PDF)
def l10_report(request: Request, pk: int) -> Any:
    return pdf_download(hourly.hourly_report(_with_elements(request, pk)))


class OfMethod(Part):
    method: MethodKey = "worksheet_117"


Applying = make_schema(
    "Applying", OfMethod, "Applies what the calibration offers now, or takes it off.", name=(NAME | None, None),
    apply=(Annotated[bool, Field(strict=True)], True),
)  # fmt: skip
Calibration = make_schema("Study", OfMethod, why=str, offered=Correction | None, applied=Correction | None)


def _calibration(project: Project, method: str) -> Values:
    applied = {"method": method, "applied": project.corrections.get(method)}
    try:
        result = measurements.calibration_of(project, method)
    except InputError as error:
        return applied | {"why": error.problems[0].message, "offered": None}
    return applied | {"why": result.why, "offered": result.correction and result.correction.model_dump(mode="json")}


@endpoint("Check a method against the measurements", reference(Calibration), query=OfMethod)
def calibration(request: Request, pk: int, query: OfMethod) -> Values:
    return _calibration(get_for_view(request, Project, pk), query.method)


@endpoint(
    "Apply a calibration's correction",
    reference(Calibration),
    takes=reference(Applying),
)
@transaction.atomic
def apply(request: Request, pk: int, body: Values) -> Values:
    project, asked = get_for_edit(request, Project, pk), check(Applying, body)
    result = measurements.calibration_of(project, asked.method, asked.name or "") if asked.apply else None
    if result and result.correction is None:
        raise InUse([Problem("", result.why)])
    measurements.apply(project, asked.method, result.correction if result else None)
    return _calibration(project, asked.method)
