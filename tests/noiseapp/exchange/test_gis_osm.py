"""OpenStreetMap. Expected values are read off samples/town.osm, from which libosmium wrote the PBF files."""

import bz2
import gzip
import json

import numpy as np
import pyogrio.raw
import pytest
import shapely

from noiseapp.exchange.gis import layer as limits
from noiseapp.exchange.gis import layer_names, open_layer, suggest_kind
from tests.noiseapp.exchange.gis_files import SAMPLES, said, sample, why_refused, zipped

TOWN = sample("town.osm")
FORMS = {
    "xml": TOWN,
    "pbf": sample("town.osm.pbf"),
    "plain pbf": sample("town-plain.osm.pbf"),
    "bzip2": bz2.compress(TOWN),
    "gzip": gzip.compress(TOWN),
    "zip": zipped({"export/map": TOWN, "README.txt": "ODbL"}),
    "ways first": b"\n".join([*TOWN.splitlines()[:2], *TOWN.splitlines()[-2:1:-1], b"</osm>"]),
}
KINDS = {"roads": "road", "railways": "rail", "buildings": "building", "walls": "barrier", "woods": "vegetation"}
KINDS["level crossings"] = "horn"
POINTS = [{"lat": 42, "lon": -93}, {"lat": 42, "lon": -92.9996}]
PRIMARY = '<tag k="highway" v="primary"/>'


def on_grid(layer):
    """Its shapes by their ids, in units of the town's grid."""
    shapes = shapely.transform(layer.geometries, lambda points: np.round((points - (-93, 42)) * 1e4, 5) + 0)
    return dict(zip(layer.columns["osm_id"], shapes, strict=True))


def nd(*points):
    return "".join('<nd lat="{lat}" lon="{lon}"/>'.format(**point) for point in points)


@pytest.mark.parametrize("data", FORMS.values(), ids=FORMS)
def test_each_layer_has_what_belongs_in_it(data):
    assert layer_names(data, "town") == list(KINDS)
    layers = {name: open_layer(data, "town", kind=kind) for name, kind in KINDS.items()}
    assert {name: suggest_kind(layer) for name, layer in layers.items()} == KINDS
    shapes = {name: on_grid(layer) for name, layer in layers.items()}
    assert {name: sorted(found) for name, found in shapes.items()} == {
        "roads": ["101", "102"], "railways": ["105"], "buildings": ["107", "114", "201"], "walls": ["111"],
        "woods": ["113"], "level crossings": ["2"],
    }  # fmt: skip
    assert shapes["roads"]["101"].wkt == "LINESTRING (0 0, 4 0, 8 0)"
    assert shapes["level crossings"]["2"].wkt == "POINT (4 0)"
    assert shapes["buildings"]["201"].equals(shapely.box(9, 2, 13, 6) - shapely.box(10, 3, 12, 5))
    columns = layers["roads"].columns
    row = {name: values[columns["osm_id"].index("101")] for name, values in columns.items()}
    tags = {"highway": "primary", "name": "Cañon Road", "maxspeed": "35 mph", "lanes": None}
    assert row == tags | {"osm_id": "101", "osm_type": "way"}


@pytest.mark.parametrize("form", ["xml", "pbf"])
def test_what_is_missing_or_left_aside_is_said(form):
    roads, buildings = (open_layer(FORMS[form], "town", name) for name in ("roads", "buildings"))
    assert on_grid(roads)["102"].wkt == "MULTILINESTRING ((0 0, 4 0), (12 0, 16 0))"
    assert "lacks nodes of 1 of its roads (way 102)" in roads.warnings[0]
    assert "2 (1 with highway=footway and 1 with highway=proposed)" in roads.warnings[1]
    assert on_grid(buildings)["114"] is None
    assert "(way 114)" in buildings.warnings[0]
    assert "1 with barrier=fence" in said(FORMS[form], "walls")


def test_gdal_reads_the_same_highways(shared):
    path = shared / "data/arizona-highways.osm"
    about, _, blobs, columns = pyogrio.raw.read(path, layer="lines")
    theirs = dict(zip(columns[list(about["fields"]).index("osm_id")], shapely.from_wkb(blobs), strict=True))
    layer = open_layer(path.read_bytes(), path.name, kind="road")
    assert (layer.count, layer.warnings) == (76, [])  # the ways with a highway tag, by grep
    for osm_id, line in zip(layer.columns["osm_id"], layer.geometries, strict=True):
        assert line.equals_exact(theirs[osm_id], 1e-9)


@pytest.mark.parametrize(
    "text",
    [
        f'<osm><way id="7">{nd(*POINTS)}{PRIMARY}</way></osm>',
        f'<osm><way id="7">{nd(*POINTS)}{PRIMARY}</way><way id="7">{nd(*POINTS)}</way></osm>',
        f'<osm><way id="7">{nd(*POINTS)}{PRIMARY}</way><way id="8" action="delete">{nd(*POINTS)}{PRIMARY}</way></osm>',
        json.dumps({"elements": [{"type": "way", "id": 7, "geometry": POINTS, "tags": {"highway": "primary"}}]}),
        json.dumps(
            {
                "version": 0.6,
                "elements": [{"type": "way", "id": 7, "nodes": [0, 1], "tags": {"highway": "primary"}}]
                + [{"type": "node", "id": number, **point} for number, point in enumerate(POINTS)],
            }
        ),
    ],
    ids=["out geom", "twice", "deleted in an editor", "json, out geom", "json"],
)
def test_as_overpass_and_editors_write_it(text):
    assert on_grid(open_layer(text.encode(), "export")) == {"7": shapely.LineString([(0, 0), (4, 0)])}


def test_a_relation_that_carries_its_own_points():
    corner = {"lat": 42.0002, "lon": -93}
    members = (
        f'<member type="way" ref="1" role="outer">{nd(*it)}</member>' for it in (POINTS, [POINTS[1], corner, POINTS[0]])
    )
    tags = '<tag k="type" v="multipolygon"/><tag k="building" v="yes"/>'
    data = f'<osm><relation id="5">{"".join(members)}{tags}</relation></osm>'.encode()
    assert on_grid(open_layer(data, "export"))["5"].area == 4 * 2 / 2


def test_an_outline_that_does_not_close_is_no_building():
    layer = open_layer(TOWN.replace(b'<member type="way" ref="109" role="outer"/>', b""), "town", "buildings")
    assert [layer.columns["osm_id"][place] for place in layer.unreadable] == ["201"]


def test_a_query_that_timed_out():
    remark = b"<remark> runtime error: Query timed out after 26 seconds. </remark></osm>"
    assert "features are missing" in said(TOWN.replace(b"</osm>", remark), "woods")
    assert "timed out" in why_refused(b"<osm>" + remark)


def test_roads_are_never_taken_for_railways():
    assert 'no railway layer, only "roads", ' in why_refused(
        sample("town.osm").replace(b'v="rail"', b'v="razed"'), kind="rail"
    )


def test_ways_without_any_nodes():
    assert "out geom" in why_refused(f'<osm><way id="7"><nd ref="1"/><nd ref="2"/>{PRIMARY}</way></osm>'.encode())


@pytest.mark.parametrize("name", ["town.osm", "town.osm.pbf"])
def test_a_file_cut_short(name):
    assert "cut short" in why_refused((SAMPLES / name).read_bytes()[:-10], "roads")


def test_the_rarest_tags_give_way(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 6)
    assert list(open_layer(TOWN, "town", "roads").columns) == ["highway", "osm_id", "osm_type"]
    assert '"maxspeed"' in said(TOWN, "roads")
