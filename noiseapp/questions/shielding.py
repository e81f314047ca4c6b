"""Questions about what stands between a source and the site."""

from collections.abc import Iterator

from django import forms

from calc_engine.propagation.elements import Barrier, Buildings, ShieldedSource, Vegetation
from noiseapp.questions.fields import Choice, Number, Tick
from noiseapp.questions.step import Answers, Step, SummaryRow, Values

ANGLE_HINT = "Seen from the site. Leave this empty if it hides all of the road."
_IN_THE_WAY = ("in_the_way", "yes")


def takes_shielding(answers: Answers) -> bool:
    return answers["type"] in ("road_component", "rail", "l10_element")


def _is_in_the_way(answers: Answers, thing: str) -> bool:
    return takes_shielding(answers) and answers.get("in_the_way") == "yes" and bool(answers.get(thing))


class SurroundingsStep(Step):
    """The questions that decide which of the steps below are asked."""

    in_the_way = Choice("Is anything in the way?", title="In the way", hint="Between the road and the site.")
    has_wall = Tick("A solid wall or earth berm", when=_IN_THE_WAY)
    has_buildings = Tick("Rows of buildings", when=_IN_THE_WAY)
    has_trees = Tick("Dense evergreen woods", when=_IN_THE_WAY)
    level = Choice(
        "Is the road level with the site?",
        {"level": "Yes, about level", "above": "No, it is on a bridge or embankment", "below": "No, it is in a cut"},
        title="Level with the site",
    )
    straight = Choice(
        "Is the road straight, and the same as far as you can see?",
        title="Straight and unchanging",
        hint="Answer no if it bends, ends, rises or changes traffic near the site.",
    )

    def _ticked(self) -> list[str]:
        return [
            str(self.fields[n].label) for n in ("has_wall", "has_buildings", "has_trees") if self.cleaned_data.get(n)
        ]

    def check(self) -> None:
        if self.cleaned_data["in_the_way"] == "yes" and not self._ticked():
            self.add_error("in_the_way", forms.ValidationError("Select what is in the way.", code="required"))

    def answers_for(self, values: Values) -> Answers:
        elevation = values.get("elevation_ft", 0)
        ticks = {
            "has_wall": "barrier" in values and values["barrier"].get("kind", "wall") == "wall",
            "has_buildings": "buildings" in values,
            "has_trees": "vegetation" in values,
        }
        return {name: "on" if ticked else "" for name, ticked in ticks.items()} | {
            "in_the_way": "yes" if any(ticks.values()) else "no",
            "level": "above" if elevation > 0 else "below" if elevation < 0 else "level",
            "straight": "no" if "segment_angle_deg" in values else "yes",
        }

    def summary(self) -> Iterator[SummaryRow]:
        yield SummaryRow("in_the_way", "In the way", "; ".join(self._ticked()).capitalize() or "Nothing")
        yield from (row for row in super().summary() if not row.field.startswith(("in_the_way", "has_")))


def _angle(label: str, group: str) -> Number:
    return Number(label, Barrier, "angle_deg", path=f"{group}.angle_deg", hint=ANGLE_HINT, optional=True)


def _measure_as_the_site_is(step: Step, field: str) -> None:
    if step.answers.get("type") == "l10_element":
        step.fields[field].help_text = "For L10, from the middle of that lane, as the site’s distance is."


class WallStep(Step):
    slug = "wall"
    title = "Tell us about the wall"
    topic = "the wall"
    intro = "Count a wall or berm only if it has no gaps, and exists or is assured before anyone moves in."
    drawing = "wall wall_angle"

    wall_height = Number(
        "How high is its top above the road?", Barrier, "height_ft", path="barrier.height_ft", title="Wall height"
    )
    wall_distance = Number(
        "How far is it from the nearest lane?", Barrier, "to_near_lane_ft", path="barrier.to_near_lane_ft",
        title="Distance from wall to road",
    )  # fmt: skip
    wall_angle = _angle("What angle does the wall fill?", "barrier")

    def adapt(self) -> None:
        _measure_as_the_site_is(self, "wall_distance")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_wall") and answers.get("level") == "level"


class EdgeStep(Step):
    """One question, how far up or down, gives both the elevation and the barrier that its edge makes (Fig. 5-1)."""

    slug = "edge"
    title = "How far above or below the site is the road?"
    topic = "the road’s height"
    intro = "The edge of a raised road, or the top of a cut, hides some of the traffic as a wall would."

    rise = Number("How high is the road above the site?", ShieldedSource, "elevation_ft", path="", within=(1, 200))
    edge_distance = Number(
        "How far is the edge from the nearest lane?", Barrier, "to_near_lane_ft", path="barrier.to_near_lane_ft",
        title="Distance from edge to road",
    )  # fmt: skip
    edge_wall = Number(
        "How high is the wall on that edge?", Barrier, "height_ft", path="", title="Wall height", within=(1, 100),
        hint="From its foot to its top. It must run all along the road with no gaps, and exist or be assured. If "
        "yours is shorter or stands elsewhere, go back and leave it out, since the method takes only one barrier.",
    )  # fmt: skip

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return takes_shielding(answers) and answers.get("level") in ("above", "below")

    def adapt(self) -> None:
        _measure_as_the_site_is(self, "edge_distance")
        self.in_cut = self.answers.get("level") == "below"
        self.drawing = "cut" if self.in_cut else "elevated"
        rise = self.questions["rise"]
        rise.help_text = ""
        rise.entitle("Depth of the cut" if self.in_cut else "Height of the road")
        if self.in_cut:
            rise.label = "How deep is the cut?"
            self.fields["edge_distance"].label = "How far is the top of the cut from the nearest lane?"
        if not _is_in_the_way(self.answers, "has_wall"):
            del self.fields["edge_wall"]

    def values(self) -> Values:
        rise, wall = self.cleaned_data["rise"], self.cleaned_data.get("edge_wall", 0)
        kind = "wall" if wall else "cut" if self.in_cut else "deck_edge"
        barrier = super().values()["barrier"] | {"kind": kind, "height_ft": wall + rise * self.in_cut}
        return {"elevation_ft": -rise if self.in_cut else rise, "barrier": barrier}

    def answers_for(self, values: Values) -> Answers:
        typed, elevation = self.questions["rise"].typed, values["elevation_ft"]
        wall = max(0, values.get("barrier", {}).get("height_ft", 0) + min(0, elevation))
        return super().answers_for(values) | {"rise": typed(abs(elevation)), "edge_wall": typed(wall) if wall else ""}


class BuildingsStep(Step):
    slug = "buildings"
    title = "Tell us about the buildings"
    topic = "the buildings"
    intro = "Count only buildings that hide the traffic from the listener. An upper floor may look over them."
    drawing = "buildings"

    rows = Number("How many rows are in the way?", Buildings, "rows", path="buildings.rows", title="Number of rows")
    buildings_angle = _angle("What angle do the buildings fill?", "buildings")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_buildings")


class TreesStep(Step):
    slug = "woods"
    title = "Tell us about the woods"
    topic = "the woods"
    intro = (
        "Count only evergreens that are at least 15 ft tall and too dense to see through. A row of trees does nothing."
    )
    drawing = "trees"

    depth = Number(
        "How deep are the woods?", Vegetation, "depth_ft", path="vegetation.depth_ft", title="Depth of the woods"
    )
    trees_angle = _angle("What angle do the woods fill?", "vegetation")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_trees")


SHIELDING_STEPS = (EdgeStep, WallStep, BuildingsStep, TreesStep)
