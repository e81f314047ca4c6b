"""An upload leads to no other file or address, and stays within the limits."""

import _sqlite3
import bz2
import ctypes
import gzip
import select
import socket
import sqlite3
import zlib
from contextlib import closing

import pytest
import shapely

from noiseapp.exchange import archive
from noiseapp.exchange.gis import layer
from noiseapp.exchange.gis.formats import geopackage
from noiseapp.exchange.gis.formats.osm import extract, pbf
from tests.noiseapp.exchange.gis_files import (
    STREET,
    assert_is_street,
    esri,
    geojson,
    imported,
    refusal,
    road,
    sample,
    shapefile_parts,
    why_refused,
    written,
    zipped,
)

LINE = shapely.LineString(STREET)


@pytest.fixture
def url():
    """A server of the test's own, which nobody may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/other"
        assert not select.select([server], [], [], 0)[0]


def test_links_are_not_followed(url):
    linked = geojson(road()).replace(b"{", b'{"crs": {"type": "link", "properties": {"href": "%s"}},' % url.encode(), 1)
    assert refusal(linked).field == "crs"
    assert "links" in refusal(f"<kml><NetworkLink><Link><href>{url}</href></Link></NetworkLink></kml>".encode()).message
    assert "entities" in refusal(f'<!DOCTYPE kml [<!ENTITY a SYSTEM "{url}">]><kml>&a;</kml>'.encode()).message
    assert refusal(geojson(road()), crs=url).field == "crs"


def test_a_vrt_is_refused_under_any_name(tmp_path):
    (other := tmp_path / "other.geojson").write_bytes(geojson(road()))
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    vrt = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>".encode()
    disguised = zipped(shapefile_parts(tmp_path, [LINE]) | {"roads.shp": vrt})
    for data in vrt, zipped({"a.vrt": vrt}), zipped({"a.gpkg": vrt}), disguised:
        assert refusal(data).field == "file"


@pytest.mark.parametrize(
    "crs",
    [
        "{}",
        "+init={}:1",
        "+proj=longlat +ellps=GRS80 +nadgrids={}",
        'GEOGCS["a",DATUM["b",SPHEROID["c",6378137,298.257],EXTENSION["PROJ4_GRIDS","{}"]],UNIT["degree",0.01745]]',
    ],
)
def test_a_coordinate_system_cannot_name_a_file(tmp_path, crs):
    (path := tmp_path / "system").write_text("<1> +proj=longlat +datum=WGS84 <>")
    assert "not a coordinate system that we read" in refusal(geojson(road()), crs=crs.format(path)).message


@pytest.mark.parametrize("sql", ["CREATE VIEW roads AS SELECT 1", "CREATE VIRTUAL TABLE roads USING VirtualOGR('{}')"])
def test_only_plain_tables_of_a_geopackage_are_read(tmp_path, sql):
    (other := tmp_path / "other.geojson").write_bytes(geojson(road()))
    written(path := tmp_path / "a.gpkg", [LINE], layer="roads")
    written(path, [LINE], layer="plain")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("DROP TABLE roads; PRAGMA writable_schema = ON")
        kind = "view" if "VIEW" in sql else "table"
        database.execute("INSERT INTO sqlite_master VALUES (?, 'roads', 'roads', 0, ?)", [kind, sql.format(other)])
    assert "view or a link" in refusal(path.read_bytes(), layer="roads").message
    assert_is_street(imported(path.read_bytes(), layer="plain"))


def test_names_in_a_zip_never_become_paths(tmp_path):
    parts = shapefile_parts(tmp_path, [LINE])
    (target := tmp_path / "target").mkdir()
    for prefix in f"{target}/", f"../../../../../..{target}/":
        assert_is_street(imported(zipped({prefix + name: data for name, data in parts.items()})))
    assert list(target.iterdir()) == []


def test_the_limit_on_unpacking(monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 1000)
    assert "limit of 500 MB" in refusal(zipped({"a.kml": bytes(600), "b.kml": bytes(600)})).message


@pytest.mark.parametrize(("start", "item"), [(b'{"features":[', b'{"type":"Feature"},'), (b"<kml>", b"<Placemark/>")])
def test_too_many_features_are_refused_before_the_file_is_parsed(start, item):
    # The file has no end, so a parser would have another complaint.
    assert "500,000" in refusal(start + item * 500_001).message


@pytest.fixture
def defensive_sqlite():
    """Every new connection is in defensive mode, as in Apple's build of SQLite."""
    library = ctypes.CDLL(getattr(_sqlite3, "__file__", None))
    if not hasattr(library, "sqlite3_auto_extension"):
        pytest.skip("this Python hides SQLite's own functions")
    library.sqlite3_db_config.argtypes = ctypes.c_void_p, ctypes.c_int
    defensive = 1010  # SQLITE_DBCONFIG_DEFENSIVE in sqlite3.h
    on_opening = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)(
        lambda database: library.sqlite3_db_config(database, defensive, 1, None)
    )
    library.sqlite3_auto_extension(on_opening)
    yield
    library.sqlite3_cancel_auto_extension(on_opening)


def test_a_geopackage_is_read_in_defensive_mode(tmp_path, defensive_sqlite):
    with closing(sqlite3.connect(":memory:")) as database, pytest.raises(sqlite3.Error, match="may not be modified"):
        database.executescript("PRAGMA writable_schema = ON; DELETE FROM sqlite_master")
    assert_is_street(imported(written(tmp_path / "a.gpkg", [LINE])))


def changed_geopackage(folder, script):
    written(path := folder / "a.gpkg", [LINE] * 200, layer="roads", layer_options={"SPATIAL_INDEX": "NO"})
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript(script)
    return path.read_bytes()


ENDLESS = "WITH RECURSIVE n(a) AS (SELECT 1 UNION ALL SELECT a FROM n) SELECT max(a) FROM n"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"DROP TABLE gpkg_geometry_columns; CREATE VIEW gpkg_geometry_columns AS {ENDLESS}", "not a GeoPackage"),
        ("ALTER TABLE roads ADD big AS (zeroblob(1e9))", "computed"),
        (f"ALTER TABLE roads ADD big TEXT DEFAULT '{'a' * 10_000}'", "damaged"),
    ],
    ids=["endless view", "computed column", "long default"],
)
def test_a_small_geopackage_cannot_be_endless(tmp_path, monkeypatch, script, words):
    monkeypatch.setattr(geopackage, "_SPARE_BYTES", 0)
    assert words in why_refused(changed_geopackage(tmp_path, script))


def test_a_geopackage_that_a_gis_left_in_wal_mode(tmp_path):
    assert_is_street(imported(changed_geopackage(tmp_path, "PRAGMA journal_mode = WAL")))


def test_one_record_of_a_shapefile_cannot_be_read_many_times(tmp_path):
    parts = shapefile_parts(tmp_path, [shapely.segmentize(LINE, 1e-4), *[LINE] * 9])
    parts["roads.shx"] = parts["roads.shx"][:100] + parts["roads.shx"][100:108] * 10
    assert "roads.shx is damaged" in why_refused(zipped(parts))


def test_kml_that_would_fill_the_memory():
    assert "too many tags within one another" in why_refused(b"<kml>" + b"<a>" * 999)


def test_xml_of_openstreetmap_leads_nowhere(url):
    assert "DOCTYPE" in why_refused(f'<!DOCTYPE osm [<!ENTITY a SYSTEM "{url}">]><osm>&a;</osm>'.encode())


@pytest.mark.parametrize(
    "inside",
    [b"<a>" * 99, b'<a b="' + b"c" * 2**22, b"".join(b"<a%d/>" % number for number in range(2000))],
    ids=["deep", "long", "many names"],
)
def test_xml_that_would_take_its_parser_long(inside):
    assert "is not valid OpenStreetMap XML." in why_refused(b"<osm>" + inside)


@pytest.mark.parametrize(
    "data",
    [gzip.compress(bytes(600)) * 2, bz2.compress(bytes(1200)), sample("town.osm.pbf")],
    ids=["gzip", "bzip2", "pbf"],
)
def test_the_limit_on_unpacking_holds_for_other_packed_files(monkeypatch, data):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 500)
    assert "limit of 500 MB" in why_refused(data)


def test_a_block_of_pbf_is_unpacked_no_further_than_the_format_allows():
    def field(key, data):
        return bytes([key, len(data) & 127 | 128, len(data) >> 7 & 127 | 128, len(data) >> 14]) + data

    def file(megabytes):
        blob = field(0x1A, zlib.compress(field(0x7A, bytes(2**20)) * megabytes))  # of a field that nothing reads
        header = b"\n\tOSMHeader" + field(0x18, blob)[:4]
        return len(header).to_bytes(4) + header + blob

    assert "with no roads" in why_refused(file(31))
    assert "damaged" in why_refused(file(33))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (sample("town.osm"), "buildings"),
        (sample("county.gdb.zip"), "Roads"),
        (esri({"curvePaths": [[[0, 0], {"c": [[2, 0], [1, 1]]}]]}), None),
        (f'WKT\n"{shapely.segmentize(LINE, 1e-4)}"'.encode(), None),
    ],
    ids=["osm", "geodatabase", "Esri's curves", "WKT"],
)
def test_the_limits_on_points_and_features(monkeypatch, data, name):
    monkeypatch.setattr(layer, "MAX_POINTS", 20)
    assert "limit of 20 points" in why_refused(data, name)
    monkeypatch.undo()
    monkeypatch.setattr(layer, "MAX_FEATURES", 0)
    assert "limit of 0 features" in why_refused(data, name)


@pytest.mark.parametrize("what", extract.LIMITS)
@pytest.mark.parametrize("name", ["town.osm", "town.osm.pbf"])
def test_the_limits_of_openstreetmap(monkeypatch, name, what):
    monkeypatch.setitem(extract.LIMITS, what, 10)
    assert f"limit of 10 {what}" in why_refused(sample(name))


def test_the_limit_on_the_fields_of_pbf(monkeypatch):
    monkeypatch.setattr(pbf, "MAX_FIELDS", 10)
    assert "limit of 10 fields" in why_refused(sample("town.osm.pbf"))
