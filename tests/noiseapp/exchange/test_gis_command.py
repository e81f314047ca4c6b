"""`daynight import`. The counts for the real files are those of the note that comes with them."""

import json

import pyproj
import pytest
import shapely

from calc_engine.map.scene import read_scene
from noiseapp.cli import main
from tests.noiseapp.exchange.gis_files import BLOCK, feature, geojson, road, zipped


@pytest.fixture
def run(tmp_path, capsys):
    def importing(file, arguments):
        if isinstance(file, bytes):
            (tmp_path / "layer.geojson").write_bytes(file)
            file = tmp_path / "layer.geojson"
        code = main(["import", str(file), *arguments.split()])
        out, said = capsys.readouterr()
        assert (code, bool(out)) in [(0, True), (2, False)]
        return (read_scene(json.loads(out)) if out else None), said

    return importing


def test_our_names_are_used_and_others_only_suggested(run):
    data = geojson(feature(AADT=900, SPEED_MPH=30))
    scene, said = run(data, "--kind road")
    assert scene is None
    assert "--field adt=AADT" in said
    scene, said = run(data, "--kind road --field adt=AADT")
    assert (scene.ground, scene.features[0].properties.speed_mph) == (None, 30)
    assert said.startswith("1 read, 1 imported")


def test_bad_features_stop_the_command_until_filled_skipped_or_left_out(run):
    data = geojson(road(), road(BLOCK, speed_mph=0, name="Elm"), daynight={"ground": "hard"})
    scene, said = run(data, "--kind road")
    assert scene is None
    assert all(words in said for words in ('Feature 2 is "Elm"', "--set speed_mph=", "--skip-bad"))
    for flags, count in (
        ("--set speed_mph=25", 2),
        ("--skip-bad", 1),
        ("--leave-out NAME=elm", 1),
        ("--leave-out #=2", 1),
    ):
        scene, _ = run(data, f"--kind road {flags}")
        assert (scene.ground, len(scene.features)) == ("hard", count)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--set speed_mph", "NAME=VALUE"),
        ("--set adt=1 adt=2", "twice"),
        ("--leave-out adt=3", "no feature has"),
        ("--leave-out adt=20000", "No feature is left"),
        ("--swap-axes", "Leave off --swap-axes"),
    ],
)
def test_wrong_flags(run, flags, words):
    scene, said = run(geojson(road()), f"--kind road {flags}")
    assert scene is None
    assert words in said


def test_a_column_of_our_name_and_another_meaning_can_be_ignored(run):
    assert '"surface" is not used' in run(geojson(road(surface="G2")), "--kind road")[1]
    data = geojson(road(surface="G2"), road(BLOCK, surface="rough"))
    assert "--field surface=" in run(data, "--kind road")[1]
    assert run(data, "--kind road --field surface=")[0].features[0].properties.surface == "normal"


def test_manhattan_roads(run, shared):
    fields = "--field adt=MAT_ALH_2021_csv_AADT speed_mph=Traffic_Station_Locations_Speed"
    assert "110 of 806" in run(shared / "data/manhattan-roads.geojson", f"--kind road {fields}")[1]
    scene, said = run(shared / "data/manhattan-roads.geojson", f"--kind road {fields} --set speed_mph=25")
    assert len(scene.features) == 806
    assert "(4 features" in next(line for line in said.splitlines() if "A duplicate" in line)


def test_manhattan_buildings(run, shared):
    assert "--field height_m=height_avg" in run(shared / "data/manhattan-buildings.geojson", "--kind building")[1]
    flags = "--kind building --field height_m=height_avg --set height_ft=40"
    scene, said = run(shared / "data/manhattan-buildings.geojson", flags)
    assert (len(scene.features), scene.warnings) == (1206, [])
    assert "37 filled" in said
    assert "An invalid polygon was made valid. (Feature " in said


def test_cincinnati_freeways(run, shared):
    fields = "--field adt=AADT medium_trucks=AADT_SINGLE_UNIT heavy_trucks=AADT_COMBINATION"
    scene, _ = run(shared / "data/cincinnati-freeways.gpkg", f"--kind road {fields} --set speed_mph=65")
    assert len(scene.features) == 7808
    # The first row of its table has 10,887 combination trucks in 38,811 vehicles.
    assert scene.features[0].properties.mix_pct.heavy_truck == pytest.approx(100 * 10_887 / 38_811, abs=1e-5)


def test_ohare_keeps_its_area_and_surrounds_the_airport(run, shared):
    path = shared / "data/ohare-65-dnl.geojson"
    contour = run(path, "--kind airport_contour --set ldn=65")[0].features[0].geometry
    square_metres, _ = pyproj.Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(contour))
    assert square_metres / 0.3048**2 == pytest.approx(shapely.from_geojson(path.read_text()).area, rel=1e-3)
    assert contour.contains(shapely.Point(-87.905, 41.979))


@pytest.mark.parametrize("data", [zipped({"a.geojson": geojson(road())}), b"<osm/>", b"Lat,Lon\n42,-93"], ids=range(3))
def test_a_gis_file_given_as_a_scene_is_sent_to_import(tmp_path, capsys, data):
    (tmp_path / "roads").write_bytes(data)
    assert main(["levels", str(tmp_path / "roads")]) == 2
    assert "is not a scene. Make one from it with daynight import." in capsys.readouterr().err
