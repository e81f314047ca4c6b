"""A whole project as one file: everything that its levels depend on.

Things refer to each other by their place in a list, from 0. The team, history, comments and issued reports are not in
it, since a file cannot vouch for who did what. Computed maps are not either.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

from django.db import transaction
from pydantic import Field

from calc_engine import InputError
from calc_engine.calibration import measurement
from calc_engine.common.errors import Problem, quoted
from calc_engine.common.fields import Name, Part
from calc_engine.document.reading import has_too_many_values, parse_json
from calc_engine.document.scenario import MOST_SCENARIOS, Change
from calc_engine.map import scene
from calc_engine.map.features import KINDS
from calc_engine.sources.correction import Correction
from noiseapp import history
from noiseapp.calibration import measurements
from noiseapp.exchange import uploads
from noiseapp.projects.models import Feature, Layer, MapScenario, Project, Roadway, Scenario, Site, Source, Stored
from noiseapp.snapshot import read_snapshot
from noiseapp.storage import levels, schemas, services
from noiseapp.storage.documents import read_stored_site

FORMAT, VERSION = "daynight-project", 1
Kept = TypeVar("Kept", bound=Stored)
Values = dict[str, Any]
Place = Annotated[int, Field(ge=0, strict=True)]


class _Source(Part):
    roadway: Place | None = None
    values: Values


class _Scenario(Part):
    values: Values
    changes: list[Values]


class _Site(Part):
    values: Values
    sources: list[_Source]
    scenarios: Annotated[list[_Scenario], Field(max_length=MOST_SCENARIOS)]


class _Layer(Part):
    name: schemas.NAME
    summary: list[schemas.text("Line", 2000)]


class _Feature(Part):
    kind: Name
    values: Values
    geometry: Values
    roadway: Place | None = None
    site: Place | None = None
    layer: Place | None = None
    scenario: Place | None = None
    left_out_of: list[Place] = []


class _File(Part):
    format: str
    version: int
    project: Values
    roadways: list[Values]
    sites: list[_Site]
    measurements: Annotated[list[measurement.Measurement], Field(max_length=measurements.MOST)]
    corrections: list[Correction]
    map_scenarios: list[Values]
    layers: list[_Layer]
    features: Annotated[list[_Feature], Field(max_length=scene.MAX_FEATURES)]


@read_snapshot()
def export_project(project: Project) -> bytes:
    roadways, scenarios, layers = (
        list(it.order_by("pk")) for it in (project.roadways, project.map_scenarios, project.layers)
    )
    sites = list(project.sites.order_by("pk").prefetch_related("sources", "scenarios__changes"))
    places = {
        name: {thing.pk: place for place, thing in enumerate(things)}
        for name, things in {"roadway": roadways, "site": sites, "layer": layers, "scenario": scenarios}.items()
    }

    def links(thing: Any, *names: str) -> Values:
        return {name: places[name][key] for name in names if (key := getattr(thing, f"{name}_id"))}

    def site_entry(site: Site) -> Values:
        sources = list(site.sources.all())
        changes = [
            [{"source": n} | by[source.pk] for n, source in enumerate(sources) if source.pk in by]
            for by in (scenario.changes_by_source() for scenario in site.scenarios.all())
        ]
        return {
            "values": site.values(),
            "sources": [{"values": source.values()} | links(source, "roadway") for source in sources],
            "scenarios": [
                {"values": it.values(), "changes": own} for it, own in zip(site.scenarios.all(), changes, strict=True)
            ],
        }

    left_out: dict[int, list[int]] = {}
    for scenario, place in places["scenario"].items():
        for key in project.features.filter(left_out_of=scenario).values_list("pk", flat=True):
            left_out.setdefault(key, []).append(place)
    features = [
        {"kind": it.kind, "values": it.values(), "geometry": it.geometry.__geo_interface__}
        | links(it, "roadway", "site", "layer", "scenario")
        | {"left_out_of": left_out.get(it.pk, [])}
        for it in project.features.iterator(2000)
    ]
    content = {
        "format": FORMAT, "version": VERSION, "project": project.values(), "roadways": [it.values() for it in roadways],
        "sites": list(map(site_entry, sites)), "map_scenarios": [it.values() for it in scenarios],
        "layers": [{"name": it.name, "summary": it.summary} for it in project.layers.all()], "features": features,
        "measurements": [it.values() for it in project.measurements.all()],
        "corrections": list(project.corrections.values()),
    }  # fmt: skip
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()


def is_too_large_to_open(exported: bytes) -> bool:
    return len(exported) > uploads.MAX_FILE_BYTES or has_too_many_values(exported.decode())


@contextmanager
def _at(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(Problem(f"{path}.{field}".rstrip("."), why) for field, why in error.problems) from None
    except ValueError as error:
        raise InputError([Problem(path, str(error))]) from None


def _filled(thing: Kept, shape: Any, values: Values, path: str) -> Kept:
    with _at(path):
        thing.assign(schemas.values_of(schemas.check(shape, values)))
    return thing


def _pick(things: Sequence[Kept], place: int | None) -> Kept | None:
    if place is not None and place >= len(things):
        raise ValueError(f"It refers to place {place} of a list that has {len(things)}.")
    return None if place is None else things[place]


def _read(data: bytes) -> _File:
    content = parse_json(data)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError([Problem("file", "This is not a project that Daynight exported.")])
    if content.get("version") != VERSION:
        why = f"The file is of version {quoted(content.get('version'))}. This Daynight reads {VERSION}, so upgrade it."
        raise InputError([Problem("file", why)])
    return schemas.check(_File, content)


@transaction.atomic
def import_project(data: bytes, owner: Any) -> Project:
    """All or nothing. Raises InputError."""
    file = _read(data)
    with _at("project"):
        project = services.create_project(owner, schemas.values_of(schemas.check(schemas.ProjectFields, file.project)))
    roadways = Roadway.objects.bulk_create(
        _filled(Roadway(project=project), schemas.RoadwayFields, it, f"roadways[{n}]")
        for n, it in enumerate(file.roadways)
    )
    sites = Site.objects.bulk_create(
        _filled(Site(project=project), schemas.SiteFields, it.values, f"sites[{n}]") for n, it in enumerate(file.sites)
    )
    project.corrections = {it.method: it.model_dump(mode="json") for it in file.corrections}
    project.save(update_fields=["corrections"])
    if file.measurements:
        measurements.add_many(project, file.measurements, "the project's file")
    _import_sources(file, sites, roadways)
    _import_map(file, project, sites, roadways)
    levels.refresh(project.sites.all())
    history.record(project, "Opened it from a file")
    return project


def _import_sources(file: _File, sites: list[Site], roadways: list[Roadway]) -> None:
    by_site = []
    for number, (site, entry) in enumerate(zip(sites, file.sites, strict=True)):
        with _at(f"sites[{number}]"):
            by_site.append(
                [services.checked_source(site, it.values, _pick(roadways, it.roadway)) for it in entry.sources]
            )
            read_stored_site(site, by_site[-1])
    Source.objects.bulk_create(source for sources in by_site for source in sources)
    for number, (site, entry, sources) in enumerate(zip(sites, file.sites, by_site, strict=True)):
        for given in entry.scenarios:
            scenario = _filled(Scenario(site=site), schemas.ScenarioFields, given.values, f"sites[{number}].scenarios")
            scenario.save()
            with _at(f"sites[{number}].scenarios"):
                for details in (schemas.values_of(schemas.check(Change, change)) for change in given.changes):
                    source = _pick(sources, details.pop("source"))
                    scenario.changes.update_or_create(source=source, defaults={"details": details})


def _import_map(file: _File, project: Project, sites: list[Site], roadways: list[Roadway]) -> None:
    scenarios = MapScenario.objects.bulk_create(
        _filled(MapScenario(project=project), schemas.MapScenarioFields, it, f"map_scenarios[{n}]")
        for n, it in enumerate(file.map_scenarios)
    )
    layers = Layer.objects.bulk_create(Layer(project=project, name=it.name, summary=it.summary) for it in file.layers)
    features, left_out, placed = [], [], set()
    for number, entry in enumerate(file.features):
        with _at(f"features[{number}]"):
            owner = entry.roadway, entry.site
            wanted = entry.kind == "road", entry.kind == "receiver"
            if entry.kind not in KINDS or tuple(it is not None for it in owner) != wanted or owner in placed:
                raise ValueError("Its kind is not known, or a road lacks a roadway of its own, or a receiver a site.")
            placed |= {owner} - {(None, None)}
            feature = Feature(
                project=project, kind=entry.kind, roadway=_pick(roadways, entry.roadway), site=_pick(sites, entry.site),
                layer=_pick(layers, entry.layer), scenario=_pick(scenarios, entry.scenario),
            )  # fmt: skip
            feature.geometry = scene.read_geometry(entry.kind, entry.geometry)[0]
            services.fill_feature(feature, entry.values)
            features.append(feature)
            left_out += [(feature, _pick(scenarios, place)) for place in set(entry.left_out_of)]
    Feature.objects.bulk_create(features, 500)
    for feature, scenario in left_out:
        assert scenario
        feature.left_out_of.add(scenario)
