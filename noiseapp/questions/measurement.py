"""Questions about one field measurement."""

from calc_engine.calibration.measurement import Measurement
from calc_engine.common.fields import labels_of
from noiseapp.questions.fields import Choice, Number, Text
from noiseapp.questions.step import Step

DESCRIPTORS = labels_of(Measurement.model_fields["descriptor"])


class ReadingStep(Step):
    slug, title = "reading", "What the meter read"

    location = Text(
        "Where was it taken?", title="Location", path="location",
        hint="Give measurements at one place the same name: a calibration leaves out whole places to test itself.",
    )  # fmt: skip
    descriptor = Choice.of("What was measured?", Measurement, "descriptor", initial="l10")
    measured = Number("What was the level?", Measurement, "measured_db")


class PlaceStep(Step):
    slug, title = "place", "Where the meter stood"
    intro = "Measure beside a long, straight, level road with nothing in the way, and no other noise."

    near_lane = Number("How far was the nearest lane?", Measurement, "near_lane_ft")
    lanes = Number("How many lanes has the road?", Measurement, "lanes")
    ground = Choice.of("What was the ground like?", Measurement, "ground")
    height = Number("How high was the microphone?", Measurement, "observer_height_ft", initial="5")


class CountStep(Step):
    slug, title = "count", "The traffic that was counted meanwhile"

    minutes = Number("For how many minutes?", Measurement, "minutes", initial="60")
    autos = Number("Autos", Measurement, "autos")
    medium_trucks = Number("Medium trucks", Measurement, "medium_trucks", optional=True)
    trucks = Number("Heavy trucks", Measurement, "trucks")
    auto_speed = Number("How fast did the autos go?", Measurement, "auto_speed_mph")
    truck_speed = Number("How fast did the trucks go?", Measurement, "truck_speed_mph", optional=True)
    night = Number("What share passed at night?", Measurement, "night_pct", optional=True)


MEASUREMENT_STEPS = (ReadingStep, PlaceStep, CountStep)
