"""Sentences in a project's own units. A foot is 0.3048 m, by definition."""

import ast
import contextlib
import copy
import dataclasses
import json
import pickle
import random
import re
from pathlib import Path

import pytest
from django.template import Context, Template

from calc_engine import InputError, assess, read_l10, read_site
from calc_engine.common.sentence import (
    Quantity,
    QuantityRange,
    Sentence,
    feet,
    lower_first,
    sentence_from_json,
    sentence_to_json,
)
from calc_engine.common.text import list_text
from noiseapp.maps import results, worker
from noiseapp.projects.models import Scenario
from noiseapp.questions.criteria import HudStep
from noiseapp.questions.measurement import MEASUREMENT_STEPS
from noiseapp.reports.content import build_report
from noiseapp.reports.l10 import build_l10_report
from noiseapp.reports.units import FEET, METRES
from noiseapp.storage.scenarios import save_scenario
from noiseapp.wizard.flows import FLOWS
from tests import varied_sites
from tests.noiseapp.maps.places import AREA, HIGHWAY, add, computed

ROOT = Path(__file__).parents[2]
NAME = "100 ft Road"
IN_FEET = re.compile(r"\d ft\b")
MEASURED = Sentence("Measured at ", QuantityRange(50, 300, "ft"), " and ", QuantityRange(35, 60, "mph"), ".")


@pytest.mark.parametrize(
    ("sentence", "in_feet", "in_metres"),
    [
        (Sentence("It is ", feet(1000), " away."), "It is 1,000 ft away.", "It is 304.8 m away."),
        (MEASURED, "Measured at 50 to 300 ft and 35 to 60 mph.", "Measured at 15.24 m to 91.44 m and 35 to 60 mph."),
        (Sentence(f"{NAME} is ", feet(100), " away."), "100 ft Road is 100 ft away.", "100 ft Road is 30.48 m away."),
        (Sentence("{0} at ", Quantity(6.5, "dB")), "{0} at 6.5 dB", "{0} at 6.5 dB"),
        (NAME, NAME, NAME),
    ],
)
def test_a_sentence_in_metres(sentence, in_feet, in_metres):
    assert sentence == FEET.render(sentence) == in_feet
    assert METRES.render(sentence) == in_metres


@pytest.mark.parametrize(
    ("carried", "expected"),
    [
        (lambda it: f"{NAME}: " + it + ".", "100 ft Road: Within 3.05 m."),
        (lambda it: list_text([it, NAME, it], "or"), "Within 3.05 m, 100 ft Road or Within 3.05 m"),
        (lambda it: Sentence("(", it, ")"), "(Within 3.05 m)"),
        (lower_first, "within 3.05 m"),
        (copy.deepcopy, "Within 3.05 m"),
        (lambda it: pickle.loads(pickle.dumps(it)), "Within 3.05 m"),
        (lambda it: sentence_from_json(json.loads(json.dumps(sentence_to_json(it)))), "Within 3.05 m"),
    ],
)
def test_a_sentence_keeps_its_quantities(carried, expected):
    assert METRES.render(carried(Sentence("Within ", feet(10)))) == expected


def test_a_range_and_plain_text_can_be_stored():
    stored = json.loads(json.dumps([sentence_to_json(MEASURED), sentence_to_json(NAME)]))
    assert stored[1] == NAME
    shown = [METRES.render(sentence_from_json(it)) for it in stored]
    assert shown == ["Measured at 15.24 m to 91.44 m and 35 to 60 mph.", NAME]


def test_the_engine_gives_plain_strings_in_feet():
    road = {"type": "road_direct", "name": NAME, "distance_ft": 2000, "adt": 20_000, "speed_mph": 45}
    [warning] = assess(read_site({"ground": "soft", "sources": [road]})).as_json()["warnings"]
    assert type(warning) is str
    assert warning.startswith("100 ft Road: The site is 2,000 ft from the traffic, and the method is meant for 50 ft")


def texts_outside_worksheets(block):
    if isinstance(block, str):
        yield block
    elif isinstance(block, dict):
        if block.get("kind") != "worksheet":
            yield from texts_outside_worksheets(list(block.values()))
    elif isinstance(block, list | tuple):
        for part in block:
            yield from texts_outside_worksheets(part)


# Like a worksheet, a correction's equation and its range are given in feet in every project.
ALWAYS_IN_FEET = (
    "Local correction from the calibration",
    "The local correction was measured from",
    "Lines are numbered",
)


@pytest.mark.parametrize(
    ("make", "read", "build", "count"),
    [(varied_sites.site, read_site, build_report, 70), (varied_sites.l10_site, read_l10, build_l10_report, 25)],
    ids=["ldn", "l10"],
)
def test_a_metric_report_has_no_feet_but_in_worksheets_and_names(make, read, build, count):
    shown = set()
    for seed in range(count):
        try:
            site = read(make(random.Random(seed), NAME))
        except InputError as error:
            shown |= {METRES.render(problem.message) for problem in error.problems}
            continue
        reports = [build(site, METRES)]
        if getattr(site, "scenarios", None):
            reports.append(build(site, METRES, scenario=0))
        shown |= set(texts_outside_worksheets([dataclasses.asdict(report) for report in reports]))
    ours = [text.replace(NAME, "") for text in shown if not text.startswith(ALWAYS_IN_FEET)]
    assert [text for text in ours if IN_FEET.search(text)] == []
    assert not any("30.48 m Road" in text for text in shown)
    assert sum(text.startswith(f"{NAME}: ") and " m " in text for text in shown) > 20


ROAD = {
    "type": "road_component", "near_lane_ft": 100, "far_lane_ft": 150, "adt": 20_000, "speed_mph": 45,
    "mix_pct": {"auto": 100},
}  # fmt: skip
TRAINS = [{"day": 20, "night": 8, "locomotives": 2, "cars": 60, "speed_mph": 40}]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (ROAD | {"median_ft": 100}, "The median (30.48 m) must be narrower than the whole road, which is 15.24 m"),
        (ROAD | {"barrier": {"height_ft": 400, "to_near_lane_ft": 10}}, "Height must be from 0 m to 91.44 m"),
        ({"type": "rail", "distance_ft": 100, "horn_ft": 50, "trains": TRAINS}, "The horn (15.24 m) cannot be nearer"),
    ],
)
def test_a_refusal_in_metres(source, words):
    # A foot is 0.3048 m exactly.
    with pytest.raises(InputError) as refused:
        read_site({"ground": "soft", "sources": [source]})
    assert words in METRES.render(refused.value.problems[0].message)


def test_a_warning_on_a_barrier_below_the_ground_in_metres():
    in_a_cut = ROAD | {"elevation_ft": -20, "barrier": {"height_ft": 10, "to_near_lane_ft": 10}}
    warnings = assess(read_site({"ground": "soft", "sources": [in_a_cut]})).warnings
    assert any("The barrier's top is 3.05 m above the source" in METRES.render(it) for it in warnings)


def step_text(step, source_type, units=FEET, level="level"):
    answers = {"type": source_type, "level": level, "in_the_way": "yes", "has_wall": "on", "has_cnel": "yes"}
    form = step(answers, units)
    page = Template(
        "{% for name in form.drawing.split %}{% drawing name form.line %}{% endfor %}{% questions form False %}"
    )
    return " ".join([form.title, form.topic, units.render(form.intro), page.render(Context({"form": form}))])


def test_no_question_of_a_metric_project_has_feet():
    steps = [(step, source_type) for flow in FLOWS.values() for step in flow.steps for source_type in flow.types]
    steps += [(step, "") for step in (HudStep, *MEASUREMENT_STEPS)]
    assert sum(bool(IN_FEET.search(step_text(*it))) for it in steps) > 5
    assert [it for it in steps if IN_FEET.search(step_text(*it, METRES))] == []


@pytest.mark.parametrize("level", ["level", "above", "below"])
def test_a_railway_is_asked_about_its_track(level):
    text = " ".join(step_text(step, "rail", level=level) for step in FLOWS["rail"].steps)
    assert re.findall(r'.{20}(?<!class=")\b(?:road|lane|the traffic)\b', text) == []
    assert "Is the track level with the site?" in text


def test_a_maps_warnings_are_stored_with_their_quantities(planner, api, project, monkeypatch):
    """A plain string is also how earlier releases stored every warning."""
    warnings = [Sentence(f"{NAME} is ", feet(100), " wide."), f"{NAME} is there twice."]
    monkeypatch.setattr(worker, "scene_warnings", lambda scene, model: warnings)
    project.length_unit = "m"
    project.save()
    add(project, HIGHWAY, AREA)
    run = computed(project, spacing_ft=200)
    assert run.warnings[1] == "100 ft Road is there twice."
    assert api.get(f"maps/{run.pk}")["warnings"] == ["100 ft Road is 100 ft wide.", "100 ft Road is there twice."]
    assert results.noise_map(run).warnings == ["100 ft Road is 30.48 m wide.", "100 ft Road is there twice."]
    assert "100 ft Road is 30.48 m wide." in planner.get(f"/projects/{project.pk}/map").text


@pytest.mark.parametrize(
    ("name", "is_refused"),
    [("A wall 12 ft high", True), ("3.66 m", True), ("40 mph", True), ("112 ft", False), ("0.12 ft", False)],
)
def test_a_scenarios_name_may_not_keep_a_figure_that_has_changed(position_a, name, is_refused):
    source = position_a.sources.first().pk
    before, after = {"wall": {"height_ft": 12}, "speed_mph": 40}, {"wall": {"height_ft": 20}}
    scenario = save_scenario(Scenario(site=position_a), {"name": name}, {source: before})
    with pytest.raises(InputError, match="Change the name too") if is_refused else contextlib.nullcontext():
        save_scenario(scenario, {"name": name}, {source: after})
    assert scenario.changes_by_source() == {source: before if is_refused else after}


def lengths_written_as_text(node):
    """The lines that write a length in feet without `feet`. Docstrings, and a worksheet's rows and notes, may."""
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Call(func=ast.Name(id="Row")):
            return
        case ast.Assign(targets=[ast.Name(id=name)]) if name.endswith(("NOTE", "NOTES", "LINES", "IN_FEET")):
            return
        case ast.Constant(value=str(text)) if re.search(r"(\d|^) ft\b", text):
            yield node.lineno
        case ast.Call(func=ast.Name(id="amount_text" | "with_unit"), args=[_, ast.Constant(value="ft")]):
            yield node.lineno
    for child in ast.iter_child_nodes(node):
        yield from lengths_written_as_text(child)


@pytest.mark.parametrize("code", ['a = "Within 600 ft."', 'a = f"It is {b} ft away."', 'a = amount_text(b, "ft")'])
def test_the_search_finds_a_length_written_as_text(code):
    assert list(lengths_written_as_text(ast.parse(code))) == [1]


def test_no_sentence_is_written_with_a_bare_length():
    """Files, commands and the API are in feet whatever the project's unit."""
    files = [*(ROOT / "calc_engine").rglob("*.py"), *(ROOT / "noiseapp").rglob("*.py")]
    files = [it for it in files if not {"exchange", "commands", "api"} & set(it.relative_to(ROOT).parts)]
    assert len(files) > 100
    found = [f"{it}:{line}" for it in files for line in lengths_written_as_text(ast.parse(it.read_text("utf-8")))]
    assert found == []
