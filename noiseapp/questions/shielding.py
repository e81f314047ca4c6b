"""Questions about what stands between a source and the site."""

from collections.abc import Iterator

from django import forms

from calc_engine.common.sentence import Sentence, feet
from calc_engine.propagation.elements import Barrier, Buildings, ShieldedSource, Vegetation
from noiseapp.questions.fields import Choice, Number, Tick
from noiseapp.questions.nouns import LineNouns, nouns_for
from noiseapp.questions.step import Answers, Step, SummaryRow, Values

_IN_THE_WAY = ("in_the_way", "yes")
_LEVELS = {"level": "Yes, about level", "above": "No, it is on a bridge or embankment", "below": "No, it is in a cut"}


def takes_shielding(answers: Answers) -> bool:
    return answers["type"] in ("road_component", "rail", "l10_element")


def _is_in_the_way(answers: Answers, thing: str) -> bool:
    return takes_shielding(answers) and answers.get("in_the_way") == "yes" and bool(answers.get(thing))


class SurroundingsStep(Step):
    """The questions that decide which of the steps below are asked."""

    def adapt(self) -> None:
        noun = self.line.noun
        self.ask_first({
            "in_the_way": Choice(
                "Is anything in the way?", title="In the way", hint=f"Between the {noun} and the site."
            ),
            "has_wall": Tick("A solid wall or earth berm", when=_IN_THE_WAY),
            "has_buildings": Tick("Rows of buildings", when=_IN_THE_WAY),
            "has_trees": Tick("Dense evergreen woods", when=_IN_THE_WAY),
            "level": Choice(f"Is the {noun} level with the site?", _LEVELS, title="Level with the site"),
            "straight": Choice(
                f"Is the {noun} straight, and the same as far as you can see?", title="Straight and unchanging",
                hint="Answer no if it bends, ends, rises or changes traffic near the site.",
            ),
        })  # fmt: skip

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


def _angle_question(label: str, group: str, line: LineNouns) -> Number:
    hint = f"Seen from the site. Leave this empty if it hides all of the {line.noun}."
    return Number(label, Barrier, "angle_deg", path=f"{group}.angle_deg", hint=hint, optional=True)


def _distance_question(label: str, title: str, answers: Answers) -> Number:
    question = Number(label, Barrier, "to_near_lane_ft", path="barrier.to_near_lane_ft", title=title)
    if answers.get("type") == "l10_element":
        question.help_text = "For L10, from the middle of that lane, as the site’s distance is."
    elif nouns_for(answers).is_track:
        question.help_text = "From the track."
    return question


class WallStep(Step):
    slug = "wall"
    title = "Tell us about the wall"
    topic = "the wall"
    intro = "Count a wall or berm only if it has no gaps, and exists or is assured before anyone moves in."
    drawing = "wall wall_angle"

    def adapt(self) -> None:
        line = self.line
        self.ask_first({
            "wall_height": Number(
                f"How high is its top above the {line.noun}?", Barrier, "height_ft", path="barrier.height_ft",
                title="Wall height",
            ),
            "wall_distance": _distance_question(
                f"How far is it from {line.nearest_lane}?", f"Distance from wall to {line.noun}", self.answers
            ),
            "wall_angle": _angle_question("What angle does the wall fill?", "barrier", line),
        })  # fmt: skip
        if line.is_track:
            self.fields["wall_height"].help_text = "Of its top, above the track."

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_wall") and answers.get("level") == "level"


class EdgeStep(Step):
    """One question, how far up or down, gives both the elevation and the barrier that its edge makes (Fig. 5-1)."""

    slug = "edge"

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return takes_shielding(answers) and answers.get("level") in ("above", "below")

    def adapt(self) -> None:
        line, self.in_cut = self.line, self.answers.get("level") == "below"
        self.title = f"How far above or below the site is the {line.noun}?"
        self.topic = f"the {line.noun}’s height"
        self.intro = (
            f"The edge of a raised {line.noun}, or the top of a cut, hides some of {line.traffic} as a wall would."
        )
        if self.in_cut:
            self.drawing, edge = "cut", "the top of the cut"
            label, title = "How deep is the cut?", "Depth of the cut"
        else:
            self.drawing, edge = "elevated", "the edge"
            label, title = f"How high is the {line.noun} above the site?", f"Height of the {line.noun}"
        questions = {
            "rise": Number(label, ShieldedSource, "elevation_ft", path="", title=title, hint="", within=(1, 200)),
            "edge_distance": _distance_question(
                f"How far is {edge} from {line.nearest_lane}?", f"Distance from edge to {line.noun}", self.answers
            ),
        }
        if _is_in_the_way(self.answers, "has_wall"):
            questions["edge_wall"] = Number(
                "How high is the wall on that edge?", Barrier, "height_ft", path="", title="Wall height",
                within=(1, 100),
                hint=f"From its foot to its top. It must run all along the {line.noun} with no gaps, and exist or be "
                "assured. If yours is shorter or stands elsewhere, go back and leave it out, since the method takes "
                "only one barrier.",
            )  # fmt: skip
        self.ask_first(questions)

    def values(self) -> Values:
        rise, wall = self.cleaned_data["rise"], self.cleaned_data.get("edge_wall", 0)
        kind = "wall" if wall else "cut" if self.in_cut else "deck_edge"
        barrier = super().values()["barrier"] | {"kind": kind, "height_ft": wall + (rise if self.in_cut else 0.0)}
        return {"elevation_ft": -rise if self.in_cut else rise, "barrier": barrier}

    def answers_for(self, values: Values) -> Answers:
        typed, elevation = self.questions["rise"].typed, values["elevation_ft"]
        wall = max(0, values.get("barrier", {}).get("height_ft", 0) + min(0, elevation))
        return super().answers_for(values) | {"rise": typed(abs(elevation)), "edge_wall": typed(wall) if wall else ""}


class BuildingsStep(Step):
    slug = "buildings"
    title = "Tell us about the buildings"
    topic = "the buildings"
    drawing = "buildings"

    def adapt(self) -> None:
        line = self.line
        self.intro = (
            f"Count only buildings that hide {line.traffic} from the listener. An upper floor may look over them."
        )
        self.ask_first({
            "rows": Number(
                "How many rows are in the way?", Buildings, "rows", path="buildings.rows", title="Number of rows"
            ),
            "buildings_angle": _angle_question("What angle do the buildings fill?", "buildings", line),
        })  # fmt: skip

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_buildings")


class TreesStep(Step):
    slug = "woods"
    title = "Tell us about the woods"
    topic = "the woods"
    intro = Sentence(
        "Count only evergreens that are at least ", feet(15),
        " tall and too dense to see through. A row of trees does nothing.",
    )  # fmt: skip
    drawing = "trees"

    def adapt(self) -> None:
        self.ask_first({
            "depth": Number(
                "How deep are the woods?", Vegetation, "depth_ft", path="vegetation.depth_ft",
                title="Depth of the woods", hint=f"Measured from the {self.line.noun} toward the site.",
            ),
            "trees_angle": _angle_question("What angle do the woods fill?", "vegetation", self.line),
        })  # fmt: skip

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _is_in_the_way(answers, "has_trees")


SHIELDING_STEPS = (EdgeStep, WallStep, BuildingsStep, TreesStep)
