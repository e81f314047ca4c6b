"""Questions about a railway."""

from pydantic import ValidationError

from calc_engine.common.errors import explain
from calc_engine.sources.counts import DEFAULT_NIGHT_PCT, MOST_GROUPS
from calc_engine.sources.hud.rail import DEFAULTS, RailHud
from calc_engine.sources.rail import Rail, Trains
from noiseapp.questions.fields import Choice, Number, Question, Text, YesNo
from noiseapp.questions.lists import ListStep
from noiseapp.questions.shielding import SurroundingsStep
from noiseapp.questions.step import Answers, Step, Values

_ANY_TRAIN = {"day": 1, "night": 0, "locomotives": 1, "cars": 1, "speed_mph": 30}  # the trains are asked for later
METHODS = {"rail": "The FHWA’s method", "rail_hud": "HUD’s method"}


def pick_rail_method(answers: Answers) -> tuple[str, str]:
    method = "rail_hud" if answers.get("rail_method") == "rail_hud" else "rail"
    return method, f"{METHODS[method]}."


class RailwayStep(Step):
    slug = "railway"
    title = "Which railway is it?"

    source_name = Text("What is the railway called?", title="Railway’s name", path="name")
    rail_method = Choice(
        "Which method?", METHODS, title="Method", path="type", initial="rail",
        notes={
            "rail": "It takes several kinds of train, and counts walls, buildings and trees.",
            "rail_hud": "For housing that HUD assists. It takes one kind of train, with nothing in the way.",
        },
    )  # fmt: skip


class TrackSurroundingsStep(SurroundingsStep):
    slug = "surroundings"
    title = "What lies between the track and the site?"
    topic = "what is in the way"

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "rail"


class TrackStep(Step):
    slug = "track"
    title = "How far away is the track?"
    topic = "the distance"
    drawing = "horn"

    distance = Number("How far is the track?", Rail, "distance_ft")
    track = Choice.of(
        "What kind of track is it?", Rail, "track",
        notes={"welded": "Most main lines. Choose this if you don’t know.", "jointed": "Wheels clack at each joint."},
    )  # fmt: skip
    has_horn = Choice("Do trains sound their horns nearby?", title="Horns", hint="As they do before a level crossing.")
    horn = Number("How far away do they sound them?", Rail, "horn_ft", when=("has_horn", "yes"))
    horns = YesNo.of("Do trains sound their horns opposite the site?", RailHud, "horns")

    def adapt(self) -> None:
        by_hud = self.answers["type"] == "rail_hud"
        self.drawing = "centerline" if by_hud else "horn"
        for name in ("has_horn", "horn") if by_hud else ("horns",):
            del self.fields[name]

    def check(self) -> None:
        if "horn_ft" not in self.values():
            return
        try:
            Rail.model_validate(self.values() | {"type": "rail", "trains": [_ANY_TRAIN]})
        except ValidationError as error:
            for problem in explain(error, Rail).problems:
                self.claim(problem)

    def answers_for(self, values: Values) -> Answers:
        return super().answers_for(values) | {"has_horn": "yes" if "horn_ft" in values else "no"}


class TrainsStep(ListStep):
    slug = "trains"
    title = "What trains use it?"
    topic = "the trains"
    intro = (
        "Enter a group for each kind, such as freight and passenger trains, both directions together. The railroad "
        "has these figures, and so does the Federal Railroad Administration’s inventory of crossings."
    )
    key, noun, most = "trains", "group", MOST_GROUPS

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "rail"

    def row_questions(self) -> dict[str, Question]:
        return {
            "day": Number("How many trains by day?", Trains, "day"),
            "night": Number("How many at night?", Trains, "night"),
            "locomotives": Number("How many locomotives has each?", Trains, "locomotives"),
            "cars": Number("How many cars has each?", Trains, "cars"),
            "speed": Number("How fast do they go?", Trains, "speed_mph", hint="As they pass the site."),
        }


def _question_with_default(label: str, name: str, default: str, more: str = "") -> Number:
    return Number(label, RailHud, name, optional=True, hint=f"Left empty, HUD’s default of {default} is assumed.{more}")


class HudTrainsStep(Step):
    slug = "hud-trains"
    title = "What trains use it?"
    topic = "the trains"

    per_day = Number("How many trains pass in a day?", RailHud, "trains_per_day")
    night = _question_with_default("What share passes from 10 p.m. to 7 a.m.?", "night_pct", f"{DEFAULT_NIGHT_PCT:g}%")
    locomotives = _question_with_default(
        "How many diesel locomotives has each?",
        "locomotives",
        f"{DEFAULTS['locomotives']:g}",
        " For electric trains, enter 0.",
    )
    cars = _question_with_default("How many cars has each?", "cars", f"{DEFAULTS['cars']:g}")
    speed = _question_with_default("How fast do they go?", "speed_mph", f"{DEFAULTS['speed_mph']:g} mph")

    @classmethod
    def is_asked(cls, answers: Answers) -> bool:
        return answers["type"] == "rail_hud"
