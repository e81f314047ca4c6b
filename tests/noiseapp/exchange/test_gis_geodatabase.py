"""File Geodatabases. GDAL wrote them from known shapes, which samples/README.md lists."""

import math

import pytest
import shapely

from noiseapp.exchange.gis import layer_names, open_layer
from noiseapp.exchange.gis.formats import gdb_table, geodatabase
from tests.noiseapp.exchange.gis_files import (
    STREET,
    assert_is_street,
    geodatabase_of,
    imported,
    projected,
    sample,
    unzipped,
    why_refused,
    zipped,
)

COUNTY = sample("county.gdb.zip")
PARTS = unzipped(COUNTY)
ROADS = "county.gdb/a00000009.gdbtable"
INDEX = ROADS.removesuffix("e") + "x"


def test_the_one_layer_that_suits_the_kind_is_taken_and_named():
    assert layer_names(COUNTY, "county.zip") == ["Roads", "Buildings", "Schools"]
    buildings = open_layer(COUNTY, "county.zip", kind="building")
    assert buildings.geometries[0].area == pytest.approx(100**2 - 50**2)
    assert buildings.warnings == ['The layer "Buildings" was read, and not "Roads" and "Schools".']
    assert "3 layers" in why_refused(COUNTY, kind="barrier")  # which may be lines or polygons


def test_curves_measures_and_deleted_rows():
    layer = open_layer(COUNTY, "county.zip", "Roads")
    assert (layer.columns["OBJECTID"], layer.columns["NAME"]) == ([1, 3, 4], ["Cañon Road", "Bend", "Not built"])
    assert shapely.length(layer.geometries[:2]) == pytest.approx([1000, math.pi * 500], rel=1e-3)
    assert (layer.crs.to_epsg(), layer.geometries[2]) == (2263, None)


def test_a_code_does_not_pass_for_a_speed():
    result = imported(COUNTY, fields={"adt": "ADT", "speed_mph": "SPEED"})
    assert [it["properties"]["speed_mph"] for it in result.features] == [45, 30]
    assert open_layer(COUNTY, "county.zip", "Roads").columns["SPEED_code"] == [30, 2, None]


def test_a_subtype_has_its_own_domains():
    layer = open_layer(COUNTY, "county.zip", "Roads")
    definition = geodatabase._parse(
        "<a><GPFieldInfoEx><Name>ADT</Name><DomainName>usual</DomainName></GPFieldInfoEx>"
        "<SubtypeFieldName>objectid</SubtypeFieldName><Subtypes><Subtype><SubtypeName>Ramp</SubtypeName>"
        "<SubtypeCode>3</SubtypeCode><FieldInfos><SubtypeFieldInfo><FieldName>ADT</FieldName>"
        "<DomainName>own</DomainName></SubtypeFieldInfo></FieldInfos></Subtype></Subtypes></a>"
    )
    found = geodatabase._domains_by_column(layer, definition, lambda name: {"1": name})
    assert found == {"ADT": [{"1": "usual"}, {"1": "own"}, {"1": "usual"}], "OBJECTID": [{"3": "Ramp"}] * 3}


@pytest.mark.parametrize("folder", ["", "Downloads/My county.gdb/"])
def test_however_the_folder_was_zipped(folder):
    data = zipped({name.replace("county.gdb/", folder): part for name, part in PARTS.items()} | {"about.pdf": "%PDF-"})
    assert open_layer(data, "county.zip", kind="receiver").columns["NAME"] == ["Elm School"]


def test_a_system_that_only_esri_numbers(tmp_path):
    line = shapely.LineString(projected(STREET, "ESRI:102003"))
    assert_is_street(imported(geodatabase_of(tmp_path, [line], crs="ESRI:102003")))


def test_rows_keep_their_order_across_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(gdb_table, "MAX_ROW_BYTES", 1000)
    data = geodatabase_of(tmp_path, [shapely.LineString([(x, 0), (x, 1)]) for x in range(30)])
    assert shapely.bounds(open_layer(data, "a.zip").geometries)[:, 0] == pytest.approx(range(30))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({ROADS: None}, 'which holds "Roads", is missing'),
        ({INDEX: None}, "gdbtablx is missing"),
        ({ROADS: PARTS[ROADS][:-5]}, "cut short"),
        ({INDEX: PARTS[INDEX][:100]}, "cut short"),
        ({INDEX: PARTS[INDEX][:16] + PARTS[INDEX][16:21] * 1024 + PARTS[INDEX][-16:]}, "damaged"),
        ({ROADS: None, f"{ROADS}.cdf": b"x"}, "Uncompress"),
        ({"county.gdb/a00000001.gdbtable": None}, "lacks a00000001.gdbtable"),
        ({ROADS: PARTS[ROADS].replace("PROJECTION[".encode("utf-16-le"), "PROJ4_GRIDS".encode("utf-16-le"))}, "grid"),
        ({ROADS: b"<OGRVRTDataSource></OGRVRTDataSource>" * 9}, "damaged"),
    ],
    ids=["no table", "no index", "table", "index", "one row many times", "compressed", "no catalog", "grid", "vrt"],
)
def test_what_is_wrong_with_it_is_named(changes, words):
    assert words in why_refused(zipped({name: part for name, part in (PARTS | changes).items() if part}), kind="road")
