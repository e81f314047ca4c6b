"""The side panel of the map: drawing, changing and deleting one feature."""

from typing import Any

import shapely
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calc_engine import InputError
from calc_engine.map.features import KINDS
from noiseapp.access import get_for_edit
from noiseapp.jobs.responses import look_up
from noiseapp.maps import features, points, runs
from noiseapp.maps.forms import NEW, feature_steps
from noiseapp.maps.lookups import SiteOnMap, state_of
from noiseapp.maps.views.viewpoint import MapRequest
from noiseapp.pages import editing
from noiseapp.projects.models import Feature, Project, Roadway, Site, Source
from noiseapp.questions.step import Values
from noiseapp.wizard.services import start_copy

MOST_HANDLES = 400


def _changed(view: MapRequest) -> str:
    return f"{reverse('map-changed', args=[view.project.pk])}?{view.query}"


@never_cache
def changed(request: HttpRequest, pk: int) -> HttpResponse:
    """The panel after any change, which tells the rest of the page to catch up."""
    response = render(request, "maps/panel.html", MapRequest(request, get_for_edit(request, Project, pk)).context())
    response["HX-Trigger"] = "map-changed"
    return response


def _save(feature: Feature, values: Values) -> None:
    owner, new = values.pop("owner", NEW), values.pop("new", {})
    if feature.kind == "road" and not feature.pk:
        feature.roadway = (
            Roadway(project=feature.project, **new) if new else get_object_or_404(feature.project.roadways, pk=owner)
        )
    elif feature.kind == "receiver" and not feature.pk:
        feature.site = (
            Site(project=feature.project, **new) if new else get_object_or_404(feature.project.sites, pk=owner)
        )
    geometry = values.pop("geometry", None) or (feature.geometry.__geo_interface__ if feature.pk else None)
    # What is typed in is no longer assumed.
    assumed = [key for key in feature.details.get("assumed", []) if values.get(key) == feature.details.get(key)]
    features.save_feature(feature, values | ({"assumed": assumed} if assumed else {}), geometry)


def _edit(request: HttpRequest, view: MapRequest, feature: Feature, more: dict[str, Any]) -> HttpResponse:
    context = view.context() | more | {"next": _changed(view), "shape": request.POST.get("geometry", "")}
    response = editing.edit(
        request, feature, feature_steps(feature), view.project.units, context, "maps/feature.html", save=_save
    )
    if response.status_code == 302:
        runs.refresh_if_quick(view.project, view.scenario)
    return response


@never_cache
def draw(request: HttpRequest, pk: int) -> HttpResponse:
    view = MapRequest(request, get_for_edit(request, Project, pk))
    if (kind := request.GET.get("kind", "road")) not in KINDS:
        raise Http404
    return _edit(request, view, Feature(project=view.project, kind=kind, scenario=view.scenario), {})


def _site_on_map(request: HttpRequest, place: Feature, view: MapRequest) -> dict[str, Any]:
    """Its `level` and `stretches`, or else a `fault`, or that they are pending, with what the level assumes."""
    assert place.site
    scenario, own = view.scenario, points.setting_of(place.site)
    drawn = points.setting_of(view.complete) if view.complete and points.setting_of(view.complete) != own else None
    project, edited_at = place.project, max(place.updated_at, place.site.updated_at).isoformat()
    try:
        asked = SiteOnMap(
            project=project.pk, scenario=scenario.pk if scenario else None, state=state_of(project, scenario),
            place=place.pk, edited_at=edited_at, drawn=drawn,
        )  # fmt: skip
        found = look_up(request, asked) or {"is_pending": True}
    except InputError as error:
        return {"fault": error.problems[0].message}
    for stretch in found.get("stretches", ()):
        stretch["near"] = project.units.length(stretch["fields"]["near_lane_ft"])
    about = f"On the map{f', in “{scenario.name}”' if scenario else ''}, {points.setting_text(own, project.units)}"
    return found | {"about": about, "drawn_about": drawn and points.setting_text(drawn, project.units)}


@never_cache
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    feature = get_for_edit(request, Feature, pk)
    view, geometry = MapRequest(request, feature.project), feature.geometry
    more: dict[str, Any] = {
        "saved_shape": shapely.to_geojson(geometry) if shapely.get_num_coordinates(geometry) <= MOST_HANDLES else "",
        "is_shared": view.scenario and not feature.scenario_id and feature.kind not in features.IN_EVERY_SCENARIO,
        "is_left_out": view.scenario and feature.left_out_of.contains(view.scenario),
    }
    if feature.site:
        more |= _site_on_map(request, feature, view)
    return _edit(request, view, feature, more)


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    """Off the map, or with `scenario_only` out of one scenario or back into it."""
    feature = get_for_edit(request, Feature, pk)
    view = MapRequest(request, feature.project)
    if view.scenario and "scenario_only" in request.POST:
        features.set_left_out(feature, view.scenario, request.POST["scenario_only"] == "out")
    else:
        kept = " It is still in the project." if feature.roadway or feature.site else ""
        messages.success(request, f"Took {feature} off the map.{kept}")
        features.delete_feature(feature)
    runs.refresh_if_quick(view.project, view.scenario)
    return redirect(_changed(view))


@require_POST
def worksheet(request: HttpRequest, pk: int) -> HttpResponse:
    """A draft of a Component source for a site, with what the map can measure filled in."""
    place = get_for_edit(request, Feature, pk)
    found = _site_on_map(request, place, MapRequest(request, place.project)) if place.site else {}
    for stretch in found.get("stretches", ()):
        if place.site and request.POST.get("stretch") == stretch["key"]:
            source = Source(site=place.site, roadway=get_object_or_404(place.project.roadways, pk=stretch["roadway"]))
            source.assign(stretch["fields"] | {"type": "road_component", "name": f"to the {stretch['direction']}"})
            messages.success(request, "These distances and angles were measured on the map. Check them, then save.")
            return redirect(start_copy(request.user, source))
    messages.warning(request, "The map has changed since then. Choose the site again.")
    return redirect("map", place.project_id)
