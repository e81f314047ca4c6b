"""GIS files and spreadsheets into a project, and its results out."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field
from rest_framework.request import Request

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.common.fields import Name, Part
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.api.maps import Kind
from noiseapp.api.resources import Values
from noiseapp.api.routes import Endpoint, endpoint, reference
from noiseapp.downloads import download
from noiseapp.exchange import gis
from noiseapp.exchange.sheets.sites import open_table, read_sites
from noiseapp.exchange.sheets.writing import CONTENT_TYPES
from noiseapp.exchange.uploads import uploaded
from noiseapp.maps.features import add_layer
from noiseapp.projects.models import Project
from noiseapp.sheets import services as sheets
from noiseapp.storage.schemas import make_schema

PREVIEW = Annotated[bool, Field(description="Store nothing, and say what would happen.")]
MARKS = {None: None, "point": ".", "comma": ","}


class Mapping(Part):
    field: Annotated[
        str, Field(description="As for the command, with ; between: adt=AADT;name=Street", max_length=5000)
    ] = ""
    set: Annotated[str, Field(description="Values for what is missing: speed_mph=35;ground=soft", max_length=5000)] = ""
    skip_bad: Annotated[bool, Field(description="Import the rest, and not all or nothing.")] = False

    def pairs(self, name: str) -> dict[str, str]:
        pairs = [pair.partition("=") for pair in getattr(self, name).split(";") if pair.strip()]
        if not all(sign for _, sign, _ in pairs):
            raise InputError([Problem(name, "Write each as ours=theirs, with ; between them.")])
        return {key.strip(): value.strip() for key, _, value in pairs}


class TableForm(Mapping):
    decimal: Annotated[
        Literal["point", "comma"] | None, Field(description="The decimal mark, where the file does not show it.")
    ] = None
    sheet: Annotated[Name | None, Field(description="Of a workbook that has several.")] = None
    preview: PREVIEW = False


class GisForm(Mapping):
    kind: Kind
    layer: Annotated[Name | None, Field(description="Of a file that has several.")] = None
    crs: Annotated[Name | None, Field(description="In place of the file's own, such as EPSG:2263.")] = None
    swap_axes: bool = False
    leave_out: Annotated[str, Field(description="Features by number, from 1: 3,17", pattern="^([0-9]{1,6},?)*$")] = ""
    preview: PREVIEW = False


LayerImport = make_schema(
    "LayerImport", Part, "`layer` is null for a preview.", layer=int | None, features=int, summary=list[str]
)
BadRow = make_schema("BadRow", Part, field=str, message=str)
TableImport = make_schema("TableImport", Part, sites=int, skipped=list[BadRow], warnings=list[str])


@endpoint("Import a GIS file to the map", reference(LayerImport), upload=GisForm)
def import_gis(request: Request, pk: int, form: GisForm) -> Values:
    project, (name, data) = get_for_edit(request, Project, pk), uploaded(request.FILES.get("file"))
    layer = gis.open_layer(data, name, form.layer)
    left_out = frozenset(
        int(number) - 1 for number in re.findall("[0-9]{1,6}", form.leave_out) if 0 < int(number) <= layer.count
    )
    fields = gis.with_own_fields(layer, form.kind, form.pairs("field"))
    imported = gis.convert(
        layer, gis.Choices(form.kind, fields, form.pairs("set"), form.crs, form.swap_axes, left_out, form.skip_bad)
    )
    if imported.bad and not form.preview:
        raise InputError(Problem(note.key or "file", str(note)) for note in imported.bad)
    saved = (
        None
        if form.preview
        else add_layer(project, name, imported.features, imported.summary(), layer.ground or "soft")
    )
    return {"layer": saved and saved.pk, "features": len(imported.features), "summary": imported.summary()}


@endpoint("Import sites from CSV or xlsx", reference(TableImport), upload=TableForm)
def import_sites(request: Request, pk: int, form: TableForm) -> Values:
    project, (name, data) = get_for_edit(request, Project, pk), uploaded(request.FILES.get("file"))
    fields = form.pairs("field")
    found = read_sites(open_table(data, fields, form.sheet), fields, form.pairs("set"), MARKS[form.decimal])
    if form.preview:
        done = sheets.Imported(len(found.sites), found.bad, sheets.warnings_for(project, found))
    else:
        done = sheets.import_sites(project, found, name, form.skip_bad)
    return {"sites": done.sites, "skipped": [problem._asdict() for problem in done.bad], "warnings": done.warnings}


def results_as(extension: str) -> Endpoint:
    @endpoint(
        f"Every site's result as {extension}",
        media_types=(CONTENT_TYPES[extension].partition(";")[0],),
    )
    def results(request: Request, pk: int) -> Any:
        project = get_for_view(request, Project, pk)
        return download(
            sheets.export_results(project, extension), CONTENT_TYPES[extension], f"{project} results", extension
        )

    return results
