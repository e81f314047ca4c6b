"""Questions about a map and its features."""

import json
from typing import Annotated, Any

from django import forms

from calc_engine import Site
from calc_engine.common.fields import Part, quantity
from calc_engine.map.features import KINDS, AirportContour, Building, Railway, Receiver, Road, Wall
from calc_engine.map.grid import SPACING_RANGE_FT
from calc_engine.sources.road.traffic import Road as Traffic
from noiseapp.projects.models import Feature
from noiseapp.questions.fields import Choice, Number, Question, Select, Text
from noiseapp.questions.rail import TrainsStep
from noiseapp.questions.step import Step

NEW = "new"
_IS_NEW = ("owner", NEW)


class MapSettings(Part):
    spacing_ft: Annotated[float, quantity("Spacing", "ft", *SPACING_RANGE_FT, "Between the cells of the grid.")]


class PointStep(Step):
    ground = Select("Ground", {"soft": "Soft", "hard": "Hard"}, path="ground", initial="soft")
    height = Number("Height", Receiver, "height_ft", hint="")


class RunStep(PointStep):
    spacing = Number("Spacing", MapSettings, "spacing_ft", hint="")


class Shape(Question):
    widget = forms.HiddenInput
    longest = 2_000_000

    def to_python(self, value: Any) -> Any:
        try:
            return json.loads(value) if value else None
        except (ValueError, RecursionError):
            raise forms.ValidationError("The shape could not be read. Draw it again.") from None


class ShapeStep(Step):
    """Left empty, a feature keeps the shape that it has."""

    geometry = Shape("Shape", path="geometry", optional=True)


class NameStep(Step):
    name = Text("Name", path="name", optional=True)


class RoadStep(Step):
    width = Number("How wide is it?", Road, "width_ft")
    elevation = Number("How far above the ground is it?", Road, "elevation_ft", initial="0", hint="Negative in a cut.")
    fleet = Choice.of("Vehicle fleet", Road, "emissions", initial="epa_1982")


class RailwayStep(Step):
    track = Choice.of("What kind of track is it?", Railway, "track", initial="welded")


class MapTrainsStep(TrainsStep):
    title = intro = ""


class WallStep(Step):
    wall_height = Number("How high is it?", Wall, "height_ft")


class BuildingStep(Step):
    building_height = Number("How high is it?", Building, "height_ft")
    residents = Number("How many people live in it?", Building, "residents", optional=True)


class ContourStep(Step):
    level = Number("What is its level?", AirportContour, "ldn")


def _owner_step(feature: Feature) -> type[Step]:
    """A road is the line of a roadway, and a site has a page of its own. Either may be in the project already."""
    project, is_road = feature.project, feature.kind == "road"
    free = project.roadways.filter(line=None) if is_road else project.sites.filter(place=None)
    choices = {NEW: f"A new {feature.noun}"} | {str(it.pk): it.name for it in free[:1000]}
    when = _IS_NEW if len(choices) > 1 else None

    class OwnerStep(Step):
        owner = Choice(f"Which {feature.noun} is it?", choices, path="owner", initial=NEW)
        owner_name = Text("What is it called?", title="Name", path="new.name", when=when)
        adt = Number("How many vehicles a day?", Traffic, "adt", path="new.adt", when=when)
        speed = Number("How fast do they go?", Traffic, "speed_mph", path="new.speed_mph", when=when, hint="")
        heavy = Number("Heavy trucks", Traffic, "heavy_truck_pct", path="new.heavy_truck_pct", when=when, optional=True)
        site_ground = Choice.of("What is the ground like?", Site, "ground", path="new.ground", when=when)

        def adapt(self) -> None:
            for name in ["site_ground"] if is_road else ["adt", "speed", "heavy"]:
                del self.fields[name]
            if when is None:
                del self.fields["owner"]

    return OwnerStep


_STEPS: dict[str, list[type[Step]]] = {
    "road": [RoadStep],
    "rail": [NameStep, RailwayStep, MapTrainsStep],
    "barrier": [WallStep, NameStep],
    "building": [BuildingStep, NameStep],
    "airport_contour": [ContourStep, NameStep],
    "receiver": [],
}


def feature_steps(feature: Feature) -> list[type[Step]]:
    assert feature.kind in KINDS
    owner = [_owner_step(feature)] if feature.kind in ("road", "receiver") and not feature.pk else []
    return [ShapeStep, *owner, *_STEPS.get(feature.kind, [NameStep])]
