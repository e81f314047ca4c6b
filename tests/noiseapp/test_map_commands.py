import json

import pytest
from PIL import Image

from noiseapp.cli import main
from tests.documents import ldn
from tests.scenes import TRAFFIC, area, building, contour, horn, receiver, road, scene, wall

SITE, HOUSE, AREA = receiver(0, 200), building((-20, -140, 20, -100)), area(-200, -200, 200, 200)


@pytest.fixture
def run(tmp_path, capsys):
    def running(command, *documents, options=""):
        paths = [tmp_path / f"{number}.geojson" for number in range(len(documents))]
        for path, document in zip(paths, documents, strict=True):
            path.write_text(json.dumps(document))
        out = ["--out", str(tmp_path / "out")] if command == "map" else []
        return main([command, *map(str, paths), *out, *options.split()]), *capsys.readouterr()

    return running


def placed_at(it, *points, kind="LineString"):
    return it | {"geometry": {"type": kind, "coordinates": points}}


def test_scenes_are_merged_and_each_receiver_has_its_own_height(run):
    sites = SITE, receiver(0, 200, "Upstairs", height_ft=25), receiver(0, -120, "Kitchen")
    code, out, err = run("levels", scene(road(), HOUSE), scene(*sites, ground=None))
    sheet = {"type": "road_component", "near_lane_ft": 176, "far_lane_ft": 224} | TRAFFIC
    expected = {"Site": ldn(sheet), "Upstairs": ldn(sheet, observer_height_ft=25), "Kitchen": None}
    assert code == 0
    assert {it["name"]: it["ldn"] for it in json.loads(out)["receivers"]} == pytest.approx(expected, abs=0.05)
    assert "Kitchen is inside a building" in err


@pytest.mark.parametrize("features", [[], [road(adt=0)]])
def test_with_nothing_to_hear_there_is_no_level(run, features):
    _, out, err = run("levels", scene(SITE, *features))
    assert json.loads(out)["receivers"] == [{"name": "Site", "ldn": None}]
    assert "nothing is heard" in err


@pytest.mark.parametrize(
    ("features", "cells", "is_blank"),
    [
        ([road(), HOUSE, SITE, AREA], 16 * 16, False),
        ([road([(0, 0), (500, 0)])], 100 * 80, False),  # 1,000 ft all around
        ([contour((0, 0, 900, 900), 65), AREA], 16 * 16, False),
        ([road(), area(0, 100, 1, 101)], 1, False),
        ([road(), area(0, 100, 20_000, 103)], 800, False),
        ([HOUSE, AREA], 16 * 16, True),
        ([road(), HOUSE, area(-9, -130, 9, -110)], 1, True),
    ],
)
def test_a_map_writes_its_three_files(run, tmp_path, features, cells, is_blank):
    code, out, err = run("map", scene(*features), options="--threads 1")
    assert (code, json.loads(out)["cells"], "the map is blank" in err) == (0, cells, is_blank)
    assert bool(json.loads((tmp_path / "out/contours.geojson").read_text())["features"]) != is_blank
    assert (tmp_path / "out/ldn.tif").stat().st_size
    with Image.open(tmp_path / "out/map.png") as picture:
        assert picture.width > 600


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (road(speed_mph=0, name="Elm"), ["features[1].speed_mph", "Elm"]),
        (road(adt="40,000"), ["features[1].adt"]),
        (road(nite_pct=10), ["features[1].nite_pct", "night_pct"]),
        (road(mix_pct={"auto": 50}), ["features[1].mix_pct"]),
        (wall([(0, 0), (9, 9)], None), ["features[1].height_ft"]),
        (road() | {"properties": {"kind": "raod"}}, ["features[1].kind", '"road"']),
        (road() | {"geometry": SITE["geometry"]}, ["features[1].geometry", "must be a line"]),
        (placed_at(road(), [-84.5, 38], [-84.5, 38]), ["features[1].geometry", "no length"]),
        (placed_at(road(), [980_000, 200_000], [981_000, 200_000]), ["features[1].geometry", "not degrees"]),
        (placed_at(road(), [38, -120], [38.1, -120]), ["features[1].geometry", "swapped"]),
        (placed_at(road(name="Elm"), [38, -84.5], [38.1, -84.5]), ["Elm", "swapped"]),
        (horn(0, 0, name="Crossing"), ["Crossing", "needs a railway"]),
    ],
)
def test_a_bad_feature_is_named(run, bad, words):
    code, out, err = run("levels", scene(SITE, bad))
    assert (code, out) == (2, "")
    assert all(it in err for it in words), err


@pytest.mark.parametrize(
    ("command", "documents", "options", "words"),
    [
        ("levels", [[]], "", "FeatureCollection"),
        ("levels", [scene()], "", "no features"),
        ("levels", [scene(road())], "", "no receivers"),
        ("levels", [scene(SITE, ground=None)], "", "--ground"),
        ("levels", [scene(SITE), scene(road(), ground="hard")], "", "differ in their ground"),
        ("levels", [scene(*[0] * 500_001)], "", "500,000 features"),
        ("map", [scene(road())], "--spacing-ft 1", "25 million"),
        ("map", [scene(AREA)], "--spacing-ft 0", "spacing"),
        ("map", [scene(AREA)], "--spacing-ft nan", "spacing"),
        ("map", [scene(AREA)], "--height-ft -1", "--height-ft"),
        ("map", [scene(AREA)], "--threads 0", "--threads"),
    ],
)
def test_a_refusal_gives_its_cause_and_writes_nothing(run, tmp_path, command, documents, options, words):
    code, out, err = run(command, *documents, options=options)
    assert (code, out, (tmp_path / "out").exists()) == (2, "", False)
    assert words in err
