"""Stored features as a scene: the only way from the database to the map model."""

import hashlib
import json
import math
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import shapely
from django.db.models import Count, Max, Min, Q, QuerySet
from shapely.geometry.base import BaseGeometry

from calc_engine import InputError, __version__
from calc_engine.common.errors import Problem
from calc_engine.common.source import Ground
from calc_engine.map import scene as engine
from calc_engine.map.features import KINDS, Properties
from calc_engine.map.geometry import Bounds
from calc_engine.map.grid import MARGIN_FT
from calc_engine.map.model import Model
from noiseapp.lru_cache import LruCache
from noiseapp.projects.models import Feature, MapScenario, Project
from noiseapp.storage.documents import properties_of

FEET_PER_DEGREE = 364_000  # of latitude, roughly
_models = LruCache[Model](3)


class Row(NamedTuple):
    kind: str
    properties: dict[str, Any]
    wkb_hex: str


def features_in(project: Project, scenario: MapScenario | None) -> QuerySet[Feature]:
    features = project.features.filter(Q(scenario=None) | Q(scenario=scenario))
    return features.exclude(left_out_of=scenario) if scenario else features


def bounds_of(features: QuerySet[Feature]) -> Bounds | None:
    found = features.aggregate(w=Min("west"), s=Min("south"), e=Max("east"), n=Max("north"))
    return None if found["w"] is None else (found["w"], found["s"], found["e"], found["n"])


def study_areas(project: Project) -> list[BaseGeometry]:
    """The same for every scenario, so that their maps can be compared. Raises InputError."""
    if drawn := [feature.geometry for feature in project.features.filter(kind="study_area")]:
        return drawn
    if (bounds := bounds_of(project.features.all())) is None:
        raise InputError([Problem("", "The map is empty. Draw or import a road, a railway or an airport's contours.")])
    west, south, east, north = bounds
    tall = MARGIN_FT / FEET_PER_DEGREE
    wide = tall / max(0.05, math.cos(math.radians(north)))
    return [shapely.segmentize(shapely.box(west - wide, south - tall, east + wide, north + tall), 0.05)]


def fingerprint(project: Project, scenario: MapScenario | None) -> str:
    """Changes whenever the map's levels could."""
    heard = features_in(project, scenario).exclude(kind="receiver")
    facts = heard.aggregate(Count("pk"), Max("updated_at"), Max("roadway__updated_at"))
    growth = scenario and (scenario.pk, scenario.updated_at)
    return hashlib.sha256(repr((project.pk, sorted(facts.items()), growth, __version__)).encode()).hexdigest()


def rows_of(project: Project, scenario: MapScenario | None) -> list[Row]:
    """Raises InputError."""
    features = features_in(project, scenario).exclude(kind="study_area").select_related("roadway", "site")
    rows = [
        Row(it.kind, _grown(it.kind, properties_of(it), scenario), bytes(it.wkb).hex()) for it in features.iterator()
    ]
    return rows + [Row("study_area", {}, area.wkb_hex) for area in study_areas(project)]


def _grown(kind: str, properties: dict[str, Any], scenario: MapScenario | None) -> dict[str, Any]:
    rate_pct = scenario and {"road": scenario.growth_pct, "rail": scenario.rail_growth_pct}.get(kind)
    if not (scenario and rate_pct):
        return properties
    factor = (1 + rate_pct / 100) ** scenario.years
    if kind == "road":
        return properties | {"adt": properties["adt"] * factor}
    return properties | {
        "trains": [it | {"day": it["day"] * factor, "night": it["night"] * factor} for it in properties["trains"]]
    }


def pack(rows: list[Row]) -> bytes:
    return zlib.compress(json.dumps(rows).encode(), 1)


def unpack(packed: bytes) -> list[Row]:
    return [Row(*row) for row in json.loads(zlib.decompress(packed))]


def scene_from(rows: Iterable[Row], ground: Any) -> engine.Scene:
    """Raises InputError, as where growth takes a road's traffic past its limit."""
    features = []
    for kind, properties, wkb_hex in rows:
        label = properties.get("name") or f"Unnamed {KINDS[kind].noun}"
        try:
            features.append(engine.Feature(engine.read_properties(kind, properties), shapely.from_wkb(wkb_hex), label))
        except InputError as error:
            raise InputError(Problem("", f"{label}: {problem.message}") for problem in error.problems) from None
    return engine.Scene(ground, features)


def sites_of(project: Project) -> list[engine.Feature[Properties]]:
    places = project.features.filter(kind="receiver").select_related("site")
    return scene_from((Row(it.kind, properties_of(it), bytes(it.wkb).hex()) for it in places), None).features


def model_of(project: Project, scenario: MapScenario | None, ground: Ground, height_ft: float) -> Model:
    """For single points, from the features as they are now. Raises InputError."""
    key = fingerprint(project, scenario), project.created_at, ground
    return _models.get(key, lambda: Model(scene_from(rows_of(project, scenario), ground), height_ft)).at_height(
        height_ft
    )
