"""Questions about a road in its loudest hour, for L10."""

from calc_engine.common.fields import labels_of
from calc_engine.l10.document import Element, L10Site
from calc_engine.sources.road.peak_hour import RoadPeakHour
from noiseapp.questions.fields import Choice, Number, Select, Text, YesNo
from noiseapp.questions.road import SegmentStep
from noiseapp.questions.shielding import SurroundingsStep
from noiseapp.questions.step import Answers, Step, Values

NO_CATEGORY = "none"


def _has_roadway(answers: Answers) -> bool:
    return answers.get("roadway", "").isdecimal()


class ElementStep(SurroundingsStep):
    slug = "element"
    title = "What is the road like?"
    intro = (
        "This gives the level that is exceeded for a tenth of the loudest hour (L10). It is no part of the site’s Ldn."
    )


class HourlyLanesStep(Step):
    slug = "hourly-lanes"
    title = "How far away is the road?"
    topic = "the distance"
    drawing = "near_lane"

    near_lane = Number("How far is the middle of the nearest lane?", Element, "near_lane_ft")
    lanes = Number("How many lanes has it?", Element, "lanes")


class HourlyTrafficStep(Step):
    slug = "hourly-traffic"
    title = "How busy is its loudest hour?"
    topic = "the traffic"

    road_name = Text("What is the road called?", title="Road name", path="name")
    autos = Number("How many autos pass in that hour?", Element, "autos_per_hour")
    trucks = Number("How many heavy trucks?", Element, "trucks_per_hour")
    medium_trucks = Number("How many medium trucks?", Element, "medium_trucks_per_hour", optional=True)
    auto_speed = Number("How fast do the autos go?", Element, "auto_speed_mph")
    truck_speed = Number("How fast do the trucks go?", Element, "truck_speed_mph")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return not _has_roadway(answers)


class PeakShareStep(Step):
    slug = "peak-share"
    title = "How busy is its loudest hour?"
    topic = "the peak hour"
    intro = (
        "The hour takes this share of the roadway’s daily traffic, with the roadway’s mix, speed, grade and surface."
    )

    peak_share = Number("What share of the day’s traffic is in that hour?", RoadPeakHour, "peak_hour_pct")
    truck_speed = Number("How fast do trucks go, if slower?", Element, "truck_speed_mph", optional=True, hint="")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return _has_roadway(answers)


class HourlyPavementStep(Step):
    slug = "hourly-pavement"
    title = "Is the road steep, and how is it paved?"
    topic = "the grade and pavement"

    grade = Number("How steep is it near the site?", Element, "grade_pct", initial="0")
    surface = Choice.of("What is the surface like?", Element, "surface", initial="normal")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return not _has_roadway(answers)


class FlowStep(Step):
    slug = "flow"
    title = "Does the traffic stop?"
    topic = "the flow"

    interrupted = YesNo.of("Is the flow interrupted?", Element, "interrupted", initial="no")
    intersection = Number("How far is the nearest signal or stop sign?", Element, "intersection_ft", optional=True)
    nomograph = Number("Kentucky’s correction, if you have read it", Element, "nomograph_db", optional=True)


class HourlySegmentStep(SegmentStep):
    extent = Choice.of("How far does it run?", Element, "extent", optional=True)

    def adapt(self) -> None:
        super().adapt()
        del self.fields["segment_of"]
        if not _has_roadway(self.answers):  # the road's own name is then the element's
            del self.fields["segment_name"]


class ActivityStep(Step):
    slug = "hourly"
    title = "Hourly L10"

    activity = Choice(
        "Which activity category of 23 CFR 772 is it?",
        {NO_CATEGORY: "None"} | labels_of(L10Site.model_fields["activity"]),
        title="Activity category", path="activity", initial=NO_CATEGORY,
    )  # fmt: skip
    l10_method = Select(
        "Whose L10 decides the verdict?",
        labels_of(L10Site.model_fields["method"]),
        path="l10_method",
        initial=L10Site.model_fields["method"].default,
    )

    def values(self) -> Values:
        usual = NO_CATEGORY, self.fields["l10_method"].initial
        return {key: value for key, value in super().values().items() if value not in usual}


class HourlyLimitsStep(Step):
    slug = "hourly"
    title = "Your own hourly limits"

    limit_l10 = Number("Highest hourly L10", L10Site, "limit_l10", optional=True)
    limit_leq = Number("Highest hourly Leq", L10Site, "limit_leq", optional=True)
