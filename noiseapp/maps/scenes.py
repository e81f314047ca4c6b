"""Stored features as a scene: the only way from the database to the map model."""

import hashlib
import json
import math
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import shapely
from django.db.models import Count, Exists, Max, Min, OuterRef, Q, QuerySet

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
from noiseapp.snapshot import read_snapshot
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


def study_areas(project: Project) -> list[Row]:
    """The same for every scenario, so that their maps can be compared. Raises InputError."""
    if drawn := [Row("study_area", {}, it.geometry.wkb_hex) for it in project.features.filter(kind="study_area")]:
        return drawn
    if (bounds := bounds_of(project.features.all())) is None:
        raise InputError([Problem("", "The map is empty. Draw or import a road, a railway or an airport's contours.")])
    west, south, east, north = bounds
    tall = MARGIN_FT / FEET_PER_DEGREE
    wide = tall / max(0.05, math.cos(math.radians(north)))
    around = shapely.segmentize(shapely.box(west - wide, south - tall, east + wide, north + tall), 0.05)
    return [Row("study_area", {}, around.wkb_hex)]


def fingerprint(project: Project, scenario: MapScenario | None) -> str:
    """Changes whenever the map's levels could."""
    heard = features_in(project, scenario).exclude(kind="receiver")
    facts = heard.aggregate(Count("pk"), Max("updated_at"), Max("roadway__updated_at"))
    # A large import's features are stamped before they are shown. Its layer is stamped when they are.
    layers = project.layers.filter(Exists(Feature._base_manager.filter(layer=OuterRef("pk")).exclude(kind="receiver")))
    stamps = facts["updated_at__max"], layers.aggregate(last=Max("updated_at"))["last"]
    facts["updated_at__max"] = max(filter(None, stamps), default=None)
    growth = scenario and (scenario.pk, scenario.updated_at)
    return hashlib.sha256(repr((project.pk, sorted(facts.items()), growth, __version__)).encode()).hexdigest()


def feature_rows(project: Project, scenario: MapScenario | None) -> Iterator[Row]:
    """All but the study areas. Only roads and receivers are loaded as models, which takes many times as long."""
    features = features_in(project, scenario).exclude(kind="study_area")
    with read_snapshot():
        with_owners = features.filter(kind__in=["road", "receiver"]).select_related("roadway", "site")
        inherited = {it.pk: properties_of(it) for it in with_owners.iterator()}
        for pk, kind, name, details, wkb in features.values_list("pk", "kind", "name", "details", "wkb").iterator():
            properties = inherited.get(pk) or ({"name": name} | details if name else details)
            yield Row(kind, _grown(kind, properties, scenario), bytes(wkb).hex())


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
    """The rows, checked. Raises InputError, as where growth takes a road's traffic past its limit."""
    features, rows = [], list(rows)
    checked: dict[str, Properties] = {}  # most of a town's buildings have the very properties of another
    for (kind, properties, _), geometry in zip(rows, shapely.from_wkb([it.wkb_hex for it in rows]), strict=True):
        label, key = properties.get("name") or f"Unnamed {KINDS[kind].noun}", f"{kind} {properties}"
        try:
            checked[key] = checked.get(key) or engine.read_properties(kind, properties)
        except InputError as error:
            raise InputError(Problem("", f"{label}: {problem.message}") for problem in error.problems) from None
        features.append(engine.Feature(checked[key], geometry, label))
    return engine.Scene(ground, features)


def sites_of(project: Project) -> list[engine.Feature[Properties]]:
    places = project.features.filter(kind="receiver").select_related("site")
    return scene_from((Row(it.kind, properties_of(it), bytes(it.wkb).hex()) for it in places), None).features


@read_snapshot()
def model_of(project: Project, scenario: MapScenario | None, ground: Ground, height_ft: float) -> Model:
    """For single points, from the features as they are now. Raises InputError."""

    def make() -> Model:
        return Model(scene_from([*feature_rows(project, scenario), *study_areas(project)], ground), height_ft)

    return _models.get((fingerprint(project, scenario), project.created_at, ground), make).at_height(height_ft)
