"""The level at one point of a project's map, and what is there."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely
from django.db.models import Q

from calc_engine.common.decibels import add_levels, share_pct
from calc_engine.common.errors import InputError, Problem
from calc_engine.common.source import Ground, Setting
from calc_engine.map import scene as engine
from calc_engine.map.airport_warnings import point_warnings
from calc_engine.map.features import Road
from calc_engine.map.geometry import Frame
from calc_engine.map.measuring import Stretch, measure
from calc_engine.map.model import Heard
from noiseapp.maps import scenes
from noiseapp.maps.models import Run
from noiseapp.projects.models import Feature, MapScenario, Project, Site
from noiseapp.reports.units import Units
from noiseapp.storage.documents import properties_of

MOST_NAMED = 6
ROADS_WITHIN_FT, MOST_STRETCHES = 1500, 8


@dataclass
class PointLevel:
    ldn: float | None
    is_indoors: bool
    sources: list[Heard]
    warnings: list[str] = field(default_factory=list)

    def shares(self) -> list[tuple[Heard, float]]:
        named, rest = self.sources[:MOST_NAMED], self.sources[MOST_NAMED:]
        named += [Heard(f"{len(rest):,} more", add_levels(it.ldn for it in rest) or 0)] if rest else []
        return [(it, share_pct(it.ldn, self.ldn)) for it in named]


def level_at(
    project: Project, scenario: MapScenario | None, longitude: float, latitude: float, ground: Ground, height_ft: float
) -> PointLevel:
    """From the features as they are now, and not from a grid. Raises InputError."""
    model = scenes.model_of(project, scenario, ground, height_ft)
    frame = model.scene.frame
    if max(abs(longitude - frame.longitude), abs(latitude - frame.latitude)) > engine.WIDEST_DEG:
        raise InputError([Problem("", "That is far from this map. Is the longitude first?")])
    x, y = frame.to_feet(longitude, latitude)
    if model.is_indoors(np.array([x]), np.array([y]))[0]:
        return PointLevel(None, True, [])
    heard = model.heard_at(x, y)
    ldn = add_levels(it.ldn for it in heard)
    warnings = point_warnings(model.airports, np.array([x]), np.array([y]), np.array([ldn or 0]))
    return PointLevel(ldn, False, heard, list(warnings))


def setting_of(thing: Site | Run) -> Setting:
    """The ground and the height that a site's levels, or a computed map's, assume."""
    height_ft = thing.observer_height_ft if isinstance(thing, Site) else thing.height_ft
    return Setting(thing.ground, height_ft)  # type: ignore[arg-type]


def setting_text(setting: Setting, units: Units) -> str:
    return f"{units.length(setting.observer_height_ft)} above {setting.ground} ground"


def level_of_site(place: Feature, scenario: MapScenario | None = None, setting: Setting | None = None) -> PointLevel:
    """Without a `setting`, on the site's own ground and at its own height. Raises InputError."""
    assert place.site
    return level_at(place.project, scenario, place.west, place.south, *(setting or setting_of(place.site)))


def features_near(
    project: Project, scenario: MapScenario | None, longitude: float, latitude: float, within_ft: float, **only: str
) -> list[Feature]:
    """Points and lines by distance, then areas by size. What a scenario leaves out is among them."""
    tall = 1.02 * within_ft / scenes.FEET_PER_DEGREE
    wide = tall / max(0.05, math.cos(math.radians(latitude)))
    candidates = project.features.filter(
        Q(scenario=None) | Q(scenario=scenario), west__lte=longitude + wide, east__gte=longitude - wide,
        south__lte=latitude + tall, north__gte=latitude - tall, **only,
    ).select_related("roadway", "site").order_by()  # fmt: skip
    frame, here = Frame(longitude, latitude), shapely.Point(0, 0)
    measured = [((flat := frame.flatten(it.geometry)).area, flat.distance(here), it.pk, it) for it in candidates[:2000]]
    return [feature for _, feet, _, feature in sorted(measured) if feet <= within_ft]


def stretches_at(place: Feature) -> list[tuple[Feature, Stretch]]:
    """The stretches of road near a site, as the map is today, with the loudest first."""
    project, site, point = place.project, place.site, place.geometry
    assert site
    scene = scenes.model_of(project, None, *setting_of(site)).scene
    found = []
    for line in features_near(project, None, place.west, place.south, ROADS_WITHIN_FT, kind="road")[:MOST_STRETCHES]:
        road = engine.Feature(Road.model_validate(properties_of(line)), line.geometry, str(line))
        for stretch in measure(scene, road, point, site.observer_height_ft):
            found.append((road.properties.adt * stretch.angle_deg / stretch.fields["near_lane_ft"], line, stretch))
    return [(line, stretch) for _, line, stretch in sorted(found, key=lambda it: -it[0])[:MOST_STRETCHES]]
