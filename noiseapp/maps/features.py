"""Writes to a project's map."""

from collections.abc import Sequence
from typing import Any

import shapely
from django.utils import timezone

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.map import scene as engine
from calc_engine.map.features import URBAN_ARTERIAL, StudyArea
from noiseapp import history
from noiseapp.maps import scenes
from noiseapp.maps.models import Upload
from noiseapp.projects.models import Feature, Layer, MapScenario, Project, Roadway, Site
from noiseapp.storage import levels, services
from noiseapp.storage.bulk import PreparedRows
from noiseapp.storage.locks import project_lock, with_project_lock
from noiseapp.storage.services import MAX_NAME_LENGTH

IN_EVERY_SCENARIO = ("receiver", "study_area")


def _check_room(project: Project, features: Sequence[Feature]) -> None:
    others = project.features.exclude(pk=features[0].pk) if features[0].pk else project.features.all()
    if others.count() + len(features) > engine.MAX_FEATURES:
        raise InputError([Problem("", f"A map may hold at most {engine.MAX_FEATURES:,} features.")])
    corners = min(it.west for it in features), min(it.south for it in features)
    new = shapely.box(*corners, max(it.east for it in features), max(it.north for it in features))
    places = [engine.Feature(StudyArea(), new, "what is new")]
    if bounds := scenes.bounds_of(others):
        places.append(engine.Feature(StudyArea(), shapely.box(*bounds), "the rest of the map"))
    engine.check_extent(places)


@with_project_lock
def save_feature(feature: Feature, values: dict[str, Any], geojson: object) -> Feature:
    """Also saves its roadway or site, if that is new. Raises InputError."""
    before = _described(Feature.objects.get(pk=feature.pk)) if feature.pk else None
    try:
        feature.geometry = engine.read_geometry(feature.kind, geojson)[0]
    except ValueError as error:
        raise InputError([Problem("geometry", str(error))]) from None
    services.fill_feature(feature, values)
    _check_room(feature.project, [feature])
    for owner in feature.roadway, feature.site:
        if owner and owner.pk is None:
            owner.save()
    if feature.site:
        levels.mark_changed(Site.objects.filter(pk=feature.site.pk))
    if feature.kind in IN_EVERY_SCENARIO:
        feature.scenario = None
    feature.save()
    history.record_save(feature, before, _described(feature))
    return feature


@with_project_lock
def delete_feature(feature: Feature) -> None:
    """Its roadway or site stays in the project."""
    levels.mark_changed(Site.objects.filter(place=feature))
    services.delete(feature)


def _described(feature: Feature) -> dict[str, Any]:
    centre, count = feature.geometry.centroid, shapely.get_num_coordinates(feature.geometry)
    return feature.values() | {"shape": f"{f'{count} points around ' * (int(count) > 1)}{centre.y:.7f}, {centre.x:.7f}"}


@with_project_lock
def set_left_out(feature: Feature, scenario: MapScenario, is_left_out: bool) -> None:
    (feature.left_out_of.add if is_left_out else feature.left_out_of.remove)(scenario)
    MapScenario.objects.filter(pk=scenario.pk).update(updated_at=timezone.now())
    history.record(feature.project, f"{'Left out' if is_left_out else 'Put back'} “{feature}” in “{scenario}”")


def add_layer(
    project: Project,
    name: str,
    geojson: Sequence[dict[str, Any]],
    summary: Sequence[str],
    ground: str = "soft",
    upload: Upload | None = None,
) -> Layer:
    """Features of a scene. Each road becomes a roadway, and each receiver a site on `ground`. Raises InputError.

    The `upload` that they came from is used up, or else InUse is raised.
    """
    if not geojson:
        raise InputError([Problem("", "There is no feature left to import.")])
    layer = Layer(project=project, name=name[:MAX_NAME_LENGTH], summary=list(summary))
    features = [_unsaved(project, layer, item, number, ground) for number, item in enumerate(geojson, 1)]
    roadways, sites = [it.roadway for it in features if it.roadway], [it.site for it in features if it.site]
    tables = PreparedRows(Roadway, roadways), PreparedRows(Site, sites), PreparedRows(Feature, features)
    with project_lock(project):
        if upload and not Upload.objects.filter(pk=upload.pk).delete()[0]:
            raise services.InUse([Problem("", "This file has already been imported.")])
        _check_room(project, features)
        layer.save()
        for rows in tables:
            rows.insert()
        history.record(project, f"Imported {len(features):,} features from “{layer}”")
    return layer


def _unsaved(project: Project, layer: Layer, item: dict[str, Any], number: int, ground: str) -> Feature:
    values = dict(item["properties"])
    feature = Feature(project=project, layer=layer, kind=values.pop("kind"))
    feature.geometry = shapely.geometry.shape(item["geometry"])
    name = (values.get("name") or f"{feature.noun.capitalize()} {number}")[:MAX_NAME_LENGTH]
    if feature.kind == "receiver":
        feature.site = Site(project=project, name=name, ground=ground, observer_height_ft=values.get("height_ft", 5))
        return feature
    if feature.kind == "road":
        typical = URBAN_ARTERIAL.mix_pct
        if all(abs(values.get("mix_pct", {}).get(vehicle, -1) - share) < 0.3 for vehicle, share in typical.items()):
            values |= {"mix_pct": None} if "mix_pct" in values.get("assumed", []) else {}
        feature.roadway = Roadway(project=project)
        feature.roadway.assign(values | {"name": name})
        values = {key: value for key, value in values.items() if key not in Roadway.document_fields}
    feature.assign(values)
    return feature


@with_project_lock
def delete_layer(layer: Layer) -> None:
    """Its roadways and sites go too, but for those that are part of a worksheet."""
    Roadway.objects.filter(line__layer=layer, sources=None).delete()
    levels.mark_changed(Site.objects.filter(place__layer=layer))
    Site.objects.filter(place__layer=layer, sources=None).update(deleted_at=timezone.now())
    services.delete(layer)
