"""Esri's JSON and GeoJSON lines. Each file is made from a known street or figure, which must come back."""

import gzip
import json
import math
import tracemalloc

import pyproj
import pytest
import shapely

from noiseapp.exchange.gis import open_layer
from noiseapp.exchange.gis.formats import json_text
from tests.noiseapp.exchange.gis_files import (
    BLOCK,
    STREET,
    assert_is_street,
    esri,
    feature,
    geojson,
    imported,
    lines,
    projected,
    refusal,
    road,
    said,
    why_refused,
    zipped,
)

PATH = {"paths": [STREET]}
IN_FEET = {"paths": [[[*point, 5, None] for point in projected(STREET, 2263)]], "hasZ": True, "hasM": True}
TWO = lines(road(), road(name="B"))


def shape_of(geometry):
    return open_layer(esri(geometry), "a.json").geometries[0]


@pytest.mark.parametrize(
    "data",
    [
        esri(PATH),
        esri(IN_FEET, reference={"wkid": 102718, "latestWkid": 2263}),
        esri(IN_FEET, reference={"wkid": 102718}),
        esri(IN_FEET, reference={"wkt": pyproj.CRS(2263).to_wkt("WKT1_ESRI")}),
        esri(IN_FEET | {"spatialReference": {"wkid": 2263}}),
        esri({"paths": [projected(STREET, 3857)]}, reference={"wkid": 102100}),
        zipped({"roads.json": esri(PATH), "metadata.json": '{"title": "Roads"}'}),
    ],
    ids=["wkid", "latestWkid", "Esri's wkid", "wkt", "on the geometry", "Web Mercator", "zipped"],
)
def test_esri_coordinate_systems(data):
    assert_is_street(imported(data))


def test_esri_json_without_a_system_is_not_taken_for_degrees():
    assert refusal(esri(IN_FEET, reference={"wkid": None})).field == "crs"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("is_turned", [False, True])
def test_rings_are_holes_and_islands_by_where_they_lie(order, is_turned):
    boxes = [(0, 0, 10, 10), (20, 0, 23, 3), (1, 1, 9, 9), (4, 4, 6, 6), (21, 1, 22, 2)]
    rings = [shapely.box(*box, ccw=is_turned).exterior.coords[:] for box in boxes[::order]]
    area = shape_of({"rings": rings})
    assert (area.is_valid, area.area) == (True, 100 + 9 - 64 + 4 - 1)


@pytest.mark.parametrize(
    ("curve", "length", "bounds"),
    [
        ({"c": [[2, 0], [1, 1]]}, math.pi, (0, 0, 2, 1)),
        ({"c": [[2, 0], [1, -1]]}, math.pi, (0, -1, 2, 0)),
        ({"c": [[2, 0], [1, 0]]}, 2, (0, 0, 2, 0)),
        ({"c": [[0, 0], [2, 0]]}, math.tau, (0, -1, 2, 1)),
        ({"a": [[1, 1], [1, 0], 1, 1]}, math.pi / 2, (0, 0, 1, 1)),
        ({"a": [[1, 1], [1, 0], 0, 0]}, 3 * math.pi / 2, (0, -1, 2, 1)),
        ({"b": [[1, 0], [0, 1], [1, 1]]}, 2, (0, 0, 1, 0.75)),  # its speed is 3 (2t² − 2t + 1)
    ],
)
def test_curves(curve, length, bounds):
    line = shape_of({"curvePaths": [[[0, 0], curve]]})
    assert (line.length, *line.bounds) == pytest.approx((length, *bounds), abs=0.005)


def test_a_hole_far_from_its_polygon_is_not_imported():
    stray = feature([BLOCK, [[x, y + 100] for x, y in BLOCK]], "Polygon")
    assert imported(geojson(*[feature([BLOCK], "Polygon")] * 2, stray), "vegetation").bad[0].places == [2]


def test_empty_and_damaged_esri_geometry():
    empty = None, {}, {"paths": []}, {"paths": [[]]}, {"rings": []}, {"x": None}, {"x": "NaN", "y": "NaN"}
    result = imported(esri(PATH, *empty, {"paths": [[[1]]]}))
    assert (result.skipped[0].places, result.bad[0].places) == ([1, 2, 3, 4, 5, 6, 7], [8])


def test_esri_points_and_codes():
    fields = [{"name": "USE", "domain": {"type": "codedValue", "codedValues": [{"name": "School", "code": 3}]}}]
    layer = open_layer(esri({"x": -93, "y": 42}, {"points": [[-93, 42]]}, attributes={"USE": 3}, fields=fields), "a")
    assert list(layer.geometries) == [shapely.Point(-93, 42)] * 2
    assert layer.columns == {"USE": ["School"] * 2, "USE_code": [3, 3]}


def test_a_reply_that_stopped_at_the_limit():
    assert "features are missing" in said(esri(PATH, exceededTransferLimit=True))
    assert said(esri(PATH, exceededTransferLimit=False)) == ""


@pytest.mark.parametrize(
    "data",
    [
        TWO,
        b"\xef\xbb\xbf" + TWO.replace(b"\n", b"\r\n\r\n") + b"\r\n",
        b"\x1e" + TWO.replace(b"\n", b"\n\x1e"),
        TWO.replace(b"\n", b",\n"),
        TWO.replace(b'"Feature"', b'"feature"'),
        TWO.decode().encode("utf-16"),
        json.dumps([road(), road(name="B")]).encode(),
        geojson(road()) + geojson(road(name="B")),
        gzip.compress(TWO),
        zipped({"roads.ndjson": TWO}),
    ],
    ids=["lines", "Windows", "RFC 8142", "commas", "lower case", "UTF-16", "list", "pages", "gzip", "zip"],
)
def test_geojson_lines(data):
    result = imported(data)
    assert_is_street(result)
    assert [it["properties"].get("name") for it in result.features] == [None, "B"]


def test_lines_of_which_the_last_is_lost():
    assert "cut short" in why_refused(TWO[:-9])
    assert "line 2" in why_refused(TWO[:-9])
    assert "error reply" in why_refused(TWO + b'\n{"error": {"code": 504}}')


def test_a_comment_is_named():
    assert "no comments or Markdown fences: line 1" in why_refused(b"# Roads\n" + TWO)


def test_half_a_character_in_the_name_of_a_column():
    assert list(open_layer(geojson(feature(**{"a\ud800": 1})), "a").columns) == ["a?"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Peña \\ 😀", "utf-8"), ("Peña’s", "utf-8-sig"), ("Peña’s", "cp1252"), ("😀", "utf-16"), ("😀" * 999, "utf-8")],
    ids=range(5),
)
def test_a_large_file_keeps_its_letters(monkeypatch, name, encoding):
    monkeypatch.setattr(json_text, "LARGE_BYTES", 0)
    monkeypatch.setattr(json_text, "MEGABYTE", 3)  # so that letters are cut in two
    page = json.dumps(road(name=name), ensure_ascii=False).encode(encoding)
    assert open_layer(page * 2, "a.json").columns["name"] == [name, name]


def test_an_emoji_does_not_widen_a_large_file(monkeypatch):
    monkeypatch.setattr(json_text, "LARGE_BYTES", 0)
    data = json.dumps(road(name="😀"), ensure_ascii=False).encode() + b" " * 20_000_000
    tracemalloc.start()
    try:
        json_text.decode(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 3 * len(data)  # widened, the text alone is four times the file
