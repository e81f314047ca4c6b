"""Questions about a road as one site hears it: which method fits, and how far away it is."""

from collections.abc import Iterator

from calc_engine.common.text import list_text
from calc_engine.sources.hud.road import RoadHud
from calc_engine.sources.road.component import RoadComponent
from calc_engine.sources.road.direct import RoadDirect
from noiseapp.questions.fields import Choice, Number, Text
from noiseapp.questions.shielding import SurroundingsStep, takes_shielding
from noiseapp.questions.step import Answers, Step, SummaryRow, Values

_NEEDS_COMPONENT = {
    ("in_the_way", "yes"): "something is in the way",
    ("level", "above"): "the road is elevated",
    ("level", "below"): "the road is in a cut",
    ("straight", "no"): "the road changes",
    ("stop_sign", "yes"): "there is a stop sign",
    ("unusual", "yes"): "the road is steep, divided or unusually paved",
}


def pick_method(answers: Answers) -> tuple[str, str]:
    """The source's type, and a sentence on why."""
    if answers.get("method") == "hud":
        left_out = " It takes the road to be straight, level and in open view, and so leaves out what you said of that."
        is_open = all(
            answers.get(name) != value for name, value in _NEEDS_COMPONENT if name in SurroundingsStep.base_fields
        )
        return "road_hud", "HUD’s method, as you asked." + left_out * (not is_open)
    if reasons := [reason for (name, value), reason in _NEEDS_COMPONENT.items() if answers.get(name) == value]:
        return "road_component", f"The Component method, because {list_text(reasons)}."
    if answers.get("method") == "component":
        return "road_component", "The Component method, as you asked."
    return "road_direct", "The Direct method, which suits a straight, level road in open view."


class MethodStep(SurroundingsStep):
    slug = "method"
    title = "What is the road like?"
    intro = "Your answers pick the method, so that you are asked only what matters here."

    stop_sign = Choice(
        "Is there a stop sign within 600 ft of the site?", title="Stop sign", hint="Traffic lights do not count."
    )
    unusual = Choice(
        "Is the road steep, divided or unusually paved?",
        title="Steep, divided or unusual",
        hint="A grade of 2% or more, a wide median, or very smooth or very rough pavement.",
    )
    method = Choice(
        "Which method?",
        {"pick": "Pick for me", "component": "The Component method in any case", "hud": "HUD’s method"},
        notes={
            "pick": "The quick Direct method if it fits, and the Component method if not.",
            "component": "A few more questions, and more accurate.",
            "hud": "For housing that HUD assists. It does not count walls, buildings or trees.",
        },
        title="Method",
        initial="pick",
    )

    def answers_for(self, values: Values) -> Answers:
        answers = super().answers_for(values) | {
            "stop_sign": "no" if values.get("stop_sign_ft") is None else "yes",
            "unusual": "yes" if values.get("median_ft") else "no",
        }
        # The method stays as it is when its first reason goes: taking out a wall must not also change the method.
        return answers | {"method": {"road_component": "component", "road_hud": "hud"}.get(values["type"], "pick")}

    def summary(self) -> Iterator[SummaryRow]:
        yield from (row for row in super().summary() if row.field != "method")
        yield SummaryRow("method", "Method", pick_method(self.answers)[1])


class CenterlineStep(Step):
    slug = "centerline"
    title = "How far away is the road?"
    topic = "the distance"
    drawing = "centerline"

    distance = Number("How far is the middle of the road?", RoadDirect, "distance_ft")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] != "road_component"


class LanesStep(Step):
    slug = "lanes"
    title = "How far away is the road?"
    topic = "the distance"
    drawing = "lanes"

    near_lane = Number("How far is the nearest lane?", RoadComponent, "near_lane_ft")
    far_lane = Number("How far is the farthest lane?", RoadComponent, "far_lane_ft")
    median = Number("If there is a wide median, how wide?", RoadComponent, "median_ft", optional=True)

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "road_component"


class FleetStep(Step):
    slug = "fleet"
    title = "Which vehicles should be assumed?"
    intro = (
        "Pick today’s vehicles for the best estimate of a road now, and the manual’s where a reviewer will check the "
        "worksheet against its charts."
    )

    fleet = Choice.of(
        "Vehicle fleet", RoadComponent, "emissions", initial="epa_1982",
        notes={
            "epa_1982": "The method’s field tests were made with these.",
            "tnm": "This does not make Daynight that model, which federal-aid highway studies must use.",
        },
    )  # fmt: skip

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "road_component"


class TruckSpeedStep(Step):
    slug = "truck-speed"
    title = "Do heavy trucks keep up with the rest?"

    truck_speed = Number("How fast do heavy trucks go?", RoadHud, "heavy_truck_speed_mph", optional=True)

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "road_hud"


class StopSignStep(Step):
    slug = "stop-sign"
    title = "Where is the stop sign?"
    topic = "the stop sign"
    drawing = "stop_sign"

    stop_distance = Number("How far is the stop sign?", RoadComponent, "stop_sign_ft")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers.get("stop_sign") == "yes"


class SegmentStep(Step):
    slug = "segment"
    title = "Which stretch of the road is this?"
    topic = "the segment’s angle"
    intro = (
        "Split the road where it bends or changes, and enter one straight stretch at a time. Measure distances to the "
        "stretch as if it went on straight. After saving this one, add the next from the site’s page."
    )
    drawing = "segment"

    segment_angle = Number("What angle does this stretch fill?", RoadComponent, "segment_angle_deg")
    segment_name = Text(
        "Name of this stretch", title="Stretch", path="name", hint="For example, north of the bend.", optional=True,
        max_length=80,
    )  # fmt: skip
    segment_of = Text(
        "Name of the whole road", title="Whole road", path="segment_of", optional=True,
        hint="Only if its stretches carry different traffic, and so are saved as different roadways.",
    )  # fmt: skip

    def adapt(self) -> None:
        if self.is_about_track:  # a railway has a name of its own, and no roadway to give it one
            del self.fields["segment_name"]
            self.fields["segment_of"].help_text = "Give each stretch the same one, so that they are added up together."

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return takes_shielding(answers) and answers.get("straight") == "no"
