"""Copies of roadways, sites and projects."""

import copy
from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import models

from noiseapp import history
from noiseapp.projects.models import Change, Feature, Project, Roadway, Role, Scenario, Site, Source, Stored
from noiseapp.storage import levels
from noiseapp.storage.locks import with_project_lock
from noiseapp.storage.services import MAX_NAME_LENGTH

Row = TypeVar("Row", bound=models.Model)
Ids = dict[int, int]


def _twin(row: Row, **changes: object) -> Row:
    twin = copy.copy(row)
    twin.pk, twin._state.adding, twin._state.fields_cache = None, True, {}
    for name, value in changes.items():
        setattr(twin, name, value)
    return twin


def _clone(rows: Iterable[Any], **new_ids: Ids) -> Ids:
    """Each key is a foreign key, with the old and new ids of what it points to. Gives the same for these rows."""
    rows = list(rows)
    twins = [
        _twin(row, **{key: ids.get(old := getattr(row, key), old) for key, ids in new_ids.items()}) for row in rows
    ]
    if rows:
        type(rows[0]).objects.bulk_create(twins, 500)
    return {row.pk: twin.pk for row, twin in zip(rows, twins, strict=True)}


def _named_copy(thing: Row) -> Row:
    assert isinstance(thing, Stored)
    twin = _twin(thing, name=f"Copy of {thing.name}"[:MAX_NAME_LENGTH])
    twin.save()
    history.record_action("Added", twin)
    return twin


def _fill_sites(sites: Any, site_ids: Ids, roadway_ids: Ids) -> None:
    sources = _clone(Source.objects.filter(site__in=sites), site_id=site_ids, roadway_id=roadway_ids)
    scenarios = _clone(Scenario.objects.filter(site__in=sites), site_id=site_ids)
    _clone(Change.objects.filter(scenario__site__in=sites), scenario_id=scenarios, source_id=sources)


@with_project_lock
def copy_roadway(roadway: Roadway) -> Roadway:
    """The copy has no line on the map, where it would double the noise."""
    return _named_copy(roadway)


@with_project_lock
def copy_site(site: Site) -> Site:
    """The copy hears the same roadways."""
    twin = _named_copy(site)
    _fill_sites([site], {site.pk: twin.pk}, {})
    levels.mark_changed(Site.objects.filter(pk=twin.pk))
    return twin


@with_project_lock
def copy_project(project: Project, owner: Any) -> Project:
    """The copy has roadways and a map of its own, and none of the team, history, comments or issued reports."""
    twin = _named_copy(project)
    twin.members.create(user_id=owner.pk, role=Role.OWNER)
    ours = {project.pk: twin.pk}
    roadways, sites = _clone(project.roadways.all(), project_id=ours), _clone(project.sites.all(), project_id=ours)
    _fill_sites(project.sites.all(), sites, roadways)
    _clone(project.measurements.all(), project_id=ours)
    scenarios, layers = (
        _clone(project.map_scenarios.all(), project_id=ours),
        _clone(project.layers.all(), project_id=ours),
    )
    features = _clone(
        project.features.all(),
        project_id=ours,
        roadway_id=roadways,
        site_id=sites,
        layer_id=layers,
        scenario_id=scenarios,
    )
    left_out = Feature.left_out_of.through.objects.filter(feature__project=project)
    _clone(left_out, feature_id=features, mapscenario_id=scenarios)
    return twin
