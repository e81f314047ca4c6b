"""Traffic that a layer has twice. Twice the traffic is 10 log 2 = 3 dB more, and three times is 4.8 dB more."""

import json

import pytest
import shapely

from calc_engine import InputError
from noiseapp.cli import main
from noiseapp.exchange import gis
from tests.noiseapp.exchange.gis_files import imported, places
from tests.noiseapp.maps.places import HIGHWAY, collection, feature, geojson

TWINS = "two carriageways"


def line(y, is_reversed=False, west=0, east=3000, **columns):
    points = [(west, y), (east, y)][:: -1 if is_reversed else 1]
    properties = {"adt": 40000, "speed_mph": 55} | columns
    return {"type": "Feature", "geometry": geojson(shapely.LineString(points)), "properties": properties}


def roads(*features, fixes=(), **options):
    return imported(collection(*features), fixes=frozenset(fixes), **options)


def counts(result):
    return [it["properties"]["adt"] for it in result.features]


BOTH_IN_ONE = line(0) | {"geometry": geojson(shapely.MultiLineString([[(0, y), (3000, y)] for y in (0, 60)]))}


@pytest.mark.parametrize(
    "features",
    [
        [line(0), line(60, True)],
        [line(0, facility_type=2, route_id="75C"), line(300, facility_type=6, route_id="75N")],
        [line(0, name="I-75 NB"), line(400, True, name="I-75 Southbound")],
        [line(0, osm_id=1, oneway="yes", ref="US 50"), line(200, True, osm_id=2, oneway="yes", ref="US 50")],
        [line(0), *(line(70, True, x, x + 20) for x in range(0, 3000, 20))],
        [BOTH_IN_ONE],
    ],
)
def test_both_carriageways_with_one_count(features):
    everyone = list(range(len(features)))
    warned, split, kept = (roads(*features, fixes=it) for it in ([], ["split-counts"], ["keep-counts"]))
    assert (places(warned.warnings, TWINS), warned.offered_fixes) == (everyone, ["split-counts", "keep-counts"])
    assert [set(counts(it)) for it in (warned, split, kept)] == [{40000}, {20000}, {40000}]
    marked = ["one_way_count" in it.features[0]["properties"]["assumed"] for it in (warned, split, kept)]
    assert (marked, split.offered_fixes, kept.offered_fixes) == ([True, False, False], [], [])


@pytest.mark.parametrize(
    "features",
    [
        [line(0, name="Elm Street"), line(80, True, name="Oak Street")],
        [line(0), line(200, True)],
        [line(0, name="E St", Route=0), line(300, name="N St", Route=0)],
        [line(0, name="Unnamed"), line(300, name="Unnamed")],
        [line(0, name="I-35 Frontage Rd"), line(300, True, name="I-35 Frontage Rd")],
        [line(0), line(60, True, adt=39000)],
        [line(0, facility_type=1), line(60, True, facility_type=1)],
        [line(0, oneway="yes"), line(60, oneway="yes")],
        [line(0, oneway="no"), line(60, oneway="no")],
        [line(0, east=1500), line(0, west=1500)],
        [line(0, east=200), line(60, True, east=200)],
    ],
)
def test_parallel_streets_and_counts_of_one_direction_are_left_in_peace(features):
    assert roads(*features).offered_fixes == []


def test_a_heading_that_says_one_direction_settles_it():
    assert (
        roads(
            line(0, DIR_AADT=9), line(60, DIR_AADT=9), fields={"adt": "DIR_AADT"}, values={"speed_mph": "55"}
        ).offered_fixes
        == []
    )


def test_the_uncounted_carriageway_of_hpms_is_never_filled():
    found = roads(line(0, facility_type=2), line(60, facility_type=6, adt=None), values={"adt": "5000"})
    assert (counts(found), places(found.skipped, "other direction")) == ([40000], [1])


def test_fixes_must_be_known_and_agree():
    with pytest.raises(InputError, match='Did you mean "split-counts"'):
        roads(line(0), fixes=["split-count"])
    with pytest.raises(InputError, match="Choose one"):
        roads(line(0), fixes=["split-counts", "keep-counts"])


@pytest.mark.parametrize("years", [(2019, 2021, 2020), ("5/1/2019", "2021-05-01", "2020"), (1.56e12, 1.62e12, 1.59e12)])
def test_one_line_in_several_years_counts_for_its_latest(years):
    found = roads(*(line(0, CountYear=year, adt=adt) for year, adt in zip(years, (900, 1000, 1100), strict=True)))
    assert counts(found) == [1000]
    assert ["2019 to 2021" in it.text and "4.8 dB" in it.text for it in found.warnings] == [True]


def test_a_line_that_was_drawn_again_in_a_later_year_waits_for_the_user():
    features = line(0, Year=2019, adt=900), line(4, Year=2021, adt=1000)
    assert (counts(roads(*features)), roads(*features).offered_fixes) == ([900, 1000], ["latest-year"])
    assert counts(roads(*features, fixes=["latest-year"])) == [1000]


def test_neighbours_and_directions_that_were_counted_in_other_years_are_all_kept():
    assert len(roads(line(0, east=1500, Year=2019), line(0, west=1500, Year=2021), fixes=["latest-year"]).features) == 2
    assert len(roads(line(0, Year=2019, Dir=1), line(0, Year=2021, Dir=5), fixes=["latest-year"]).features) == 2


def test_duplicates_in_a_layer_can_be_skipped():
    assert roads(line(0), line(0, True)).offered_fixes == ["skip-duplicates"]
    assert counts(roads(line(0), line(0, True), fixes=["skip-duplicates"])) == [40000]


@pytest.mark.parametrize("others", [{"adt": 90000}, {"Dir": "S"}])
def test_a_copy_of_a_shape_with_another_count_or_direction_is_never_skipped(others):
    found = roads(line(0, Dir="N"), line(0, **{"Dir": "N"} | others), fixes=["skip-duplicates"])
    assert (len(found.features), places(found.warnings, "other values")) == (2, [1])


def test_no_fix_drops_the_part_of_a_road_that_was_not_counted_again():
    found = roads(line(0, Year=2019), line(4, east=2700, Year=2023), fixes=["latest-year"])
    assert (len(found.features), places(found.warnings, "Part of it")) == (2, [0])


def test_a_far_different_count_is_not_dropped_unasked_and_a_filled_gap_is_no_count():
    unlike = roads(line(0, Year=2021, adt=90000), line(0, Year=2023, adt=900))
    assert (counts(unlike), unlike.offered_fixes) == ([90000, 900], ["latest-year"])
    assert counts(roads(line(0, Year=2022), line(0, Year=2023, adt=None), values={"adt": "500"})) == [40000]


def test_hpms_s_other_direction_may_have_a_slightly_different_count():
    features = line(0, facility_type=2, adt=20000), line(80, facility_type=6, adt=19800)
    assert counts(roads(*features, fixes=["split-counts"])) == [10000, 9900]


def test_a_scene_that_is_given_twice(tmp_path, capsys):
    (tmp_path / "road").write_bytes(collection(HIGHWAY))
    (tmp_path / "site").write_bytes(collection(feature("receiver", shapely.Point(0, 180))))

    def level(*arguments):
        main(["levels", *(str(tmp_path / it) for it in ("site", "road")), *arguments, "--ground", "soft"])
        out, said = capsys.readouterr()
        return json.loads(out)["receivers"][0]["ldn"], said

    (once, _), (twice, said) = level(), level(str(tmp_path / "road"))
    assert (twice - once, "--fix skip-duplicates" in said) == (pytest.approx(3.01, abs=0.011), True)
    assert level(str(tmp_path / "road"), "--fix", "skip-duplicates")[0] == once


def test_cincinnati_draws_its_freeways_once(shared):
    layer = gis.open_layer((shared / "data/cincinnati-freeways.gpkg").read_bytes(), "a")
    found = gis.convert(layer, gis.Choices("road", gis.suggest_fields(layer, "road"), {"speed_mph": "65"}))
    assert (len(found.features), found.offered_fixes) == (7808, [])
    assert [it.text[:12] for it in found.warnings] == ["Heavy trucks"]  # which are over 40% on some of its lines


def test_arizona_s_divided_roads_are_found_and_its_ramps_are_not(shared):
    layer = gis.open_layer((shared / "data/arizona-highways.osm").read_bytes(), "a", kind="road")
    values, classes = {"adt": "40000", "speed_mph": "35"}, layer.columns["highway"]
    found = gis.convert(
        layer, gis.Choices("road", gis.own_fields(layer, "road"), values, fixes=frozenset({"split-counts"}))
    )
    # By the file's own tags, every motorway and secondary road in it is one-way, with a twin of its name.
    assert counts(found) == [20000 if it in ("motorway", "secondary") else 40000 for it in classes]
    speeds = {
        it["properties"]["speed_mph"] for it, kind in zip(found.features, classes, strict=True) if kind == "motorway"
    }
    assert (speeds, len(places(found.warnings, "a bridge")), len(places(found.warnings, "a ramp"))) == ({65}, 7, 26)
