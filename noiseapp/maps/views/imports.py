"""From an uploaded GIS file, through its preview, to a layer of the map."""

import re
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.common.fields import one_line
from calc_engine.map.features import KINDS
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.exchange import gis
from noiseapp.exchange.uploads import uploaded
from noiseapp.maps import features, importing
from noiseapp.maps.importing import ImportStep
from noiseapp.maps.models import Upload
from noiseapp.pages import editing
from noiseapp.projects.models import Layer, Project
from noiseapp.storage.services import InUse

MOST_LISTED = 25


def _first_answers(upload: Upload, layer: str) -> None:
    """Raises InputError."""
    upload.answers = {"layer": layer, "layers": upload.answers["layers"]}
    upload.answers |= importing.suggested(importing.layer_of(upload))
    upload.leave_out = []
    upload.save(update_fields=["answers", "leave_out"])


def new(request: HttpRequest, pk: int) -> HttpResponse:
    project, problem = get_for_edit(request, Project, pk), ""
    if request.method == "POST":
        try:
            name, data = uploaded(request.FILES.get("file"))
            names = gis.layer_names(data, name)
            upload = Upload.objects.create(project=project, name=name, data=data, answers={"layers": names})
            try:
                _first_answers(upload, names[0])
            except InputError:
                upload.delete()
                raise
            return redirect(upload)
        except InputError as error:
            problem = " ".join(it.message for it in error.problems)
    return render(request, "maps/upload.html", {"project": project, "problem": problem})


def _places(texts: list[str], count: int) -> set[int]:
    return {int(it) for text in texts for it in re.findall("[0-9]{1,7}", text) if int(it) < count}


def _record(request: HttpRequest, upload: Upload) -> bool:
    """Keeps what was typed. False if that changed which questions there are."""
    posted, layer = request.POST, importing.layer_of(upload)
    if (name := posted.get("layer")) in upload.answers["layers"] and name != upload.answers["layer"]:
        _first_answers(upload, str(name))
        return False
    kind = upload.answers["kind"]
    upload.answers |= ImportStep(upload.answers, layer).typed_in(posted) | {
        "find": one_line(posted.get("find", ""))[:100]
    }
    if not (is_same := upload.answers["kind"] == kind):
        upload.answers |= importing.suggested(
            layer, upload.answers["kind"] if upload.answers["kind"] in KINDS else kind
        )
    kept = set(upload.leave_out) - _places(posted.getlist("listed"), layer.count)
    upload.leave_out = sorted(kept | _places(posted.getlist("leave_out"), layer.count))
    upload.save(update_fields=["answers", "leave_out"])
    return bool(is_same)


def _listing(upload: Upload, layer: gis.Layer, choices: gis.Choices | None) -> dict[str, Any]:
    """Those that match the search, or else those that are left out and the first few."""
    words, left_out = upload.answers.get("find", "").casefold(), set(upload.leave_out)
    texts = (" ".join(map(str, cells)).casefold() for cells in zip(*layer.columns.values(), strict=True))
    matches = [place for place, text in enumerate(texts) if words in text] if words else []
    if re.fullmatch("[1-9][0-9]{0,6}", words) and int(words) <= layer.count:
        matches = list(dict.fromkeys([int(words) - 1, *matches]))
    places = list(dict.fromkeys(matches if words else [*upload.leave_out, *range(min(5, layer.count))]))[:MOST_LISTED]
    columns = (choices and list(dict.fromkeys(choices.fields.values()))[::-1][:3]) or list(layer.columns)[:3]
    rows = [(place, place in left_out, [layer.columns[name][place] for name in columns]) for place in places]
    return {"rows": rows, "columns": columns, "matches": len(matches)}


@never_cache
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_for_edit(request, Upload, pk)
    try:
        importing_now = request.method == "POST" and _record(request, upload) and request.POST.get("action") == "import"
    except InputError as error:
        messages.warning(request, error.problems[0].message)
        return redirect(upload)
    if request.method == "POST" and not importing_now:
        return redirect(upload)
    layer, imported, choices, problem = importing.layer_of(upload), None, None, ""
    form = ImportStep(upload.answers, layer)
    if form.is_valid():
        try:
            imported = gis.convert(layer, choices := form.choices(upload.leave_out))
            if importing_now and imported.bad:
                raise InputError(
                    [Problem("skip_bad", "Some features cannot be used. Fill in what they lack, or tick this.")]
                )
            if importing_now:
                return _finish(upload, layer, imported)
        except InputError as error:
            keys = {key: target.key for target in form.targets for key in target.keys}
            problem = " ".join(
                it.message for it in error.problems if not form.claim(it._replace(field=keys.get(it.field, it.field)))
            )
    context: dict[str, Any] = {
        "project": upload.project,
        "upload": upload,
        "layer": layer,
        "form": form,
        "checked": [form],
    }
    if imported:
        context |= {"imported": imported, "sketch": importing.sketch(imported)}
        context["notes"] = {"Cannot be used": imported.bad, "Check": imported.warnings, "Filled": imported.filled}
        context["notes"] |= {"Repaired": imported.repaired, "Skipped": imported.skipped}
    return render(request, "maps/preview.html", context | _listing(upload, layer, choices) | {"problem": problem})


def _finish(upload: Upload, layer: gis.Layer, imported: gis.Imported) -> HttpResponse:
    project, ground = upload.project, layer.ground or "soft"
    name = upload.name if len(upload.answers["layers"]) == 1 else f"{upload.name}: {layer.name}"
    try:
        saved = features.add_layer(project, name, imported.features, imported.summary(), ground, upload)
    except InUse:  # the button was pressed twice
        return redirect("map", project.pk)
    return redirect("layer", saved.pk)


def discard(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_for_edit(request, Upload, pk)
    return editing.delete(
        request,
        upload,
        upload.get_absolute_url(),
        reverse("map", args=[upload.project_id]),
        "It has not been imported.",
        Upload.delete,
    )


def layer(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_for_view(request, Layer, pk)
    twins = found.project.layers.filter(name=found.name).exclude(pk=pk).exists()
    return render(request, "maps/layer.html", {"project": found.project, "layer": found, "is_repeated": twins})


def delete_layer(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_for_edit(request, Layer, pk)
    loses = f"Its {found.features.count():,} features go. Roadways and sites in a worksheet stay in the project."
    back = reverse("map", args=[found.project_id])
    return editing.delete(request, found, back, back, loses, features.delete_layer)
