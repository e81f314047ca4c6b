"""A refusal names its true cause. Files are written by GDAL, Pillow or Python, or begin as their format's do."""

import gzip
import io
import json
import lzma
import tarfile

import pytest
import shapely
from PIL import Image

from noiseapp.cli import main
from tests.noiseapp.exchange.gis_files import (
    STREET,
    geojson,
    road,
    sample,
    shapefile_parts,
    unzipped,
    why_refused,
    written,
    zipped,
)

LINE = shapely.LineString(STREET)
ROADS = geojson(road())


def picture(kind):
    Image.new("L", (2, 2)).save(file := io.BytesIO(), kind)
    return file.getvalue()


def tarred():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("roads.shp"))
    return file.getvalue()


CAUSES = {
    "a PDF": picture("PDF"),
    "GeoTIFF": picture("TIFF"),
    "a picture": picture("PNG"),
    "DWG": b"AC1032\0\0\0\0\0\x0e\x03",
    "7z archive": b"7z\xbc\xaf\x27\x1c\0\x04",
    "RAR archive": b"Rar!\x1a\x07\x01\0",
    "xz archive": lzma.compress(ROADS),
    "tar archive": tarred(),
    "layer file (.lyr)": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "Layer".encode("utf-16-le"),
    "one part of a File Geodatabase": unzipped(sample("county.gdb.zip"))["county.gdb/a00000009.gdbtable"],
    'web page ("403 Forbidden")': b"<!DOCTYPE html>\n<html><head><title>403 Forbidden</title></head><body><hr>",
    'error reply, and holds no data: "AccessDenied"': b"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>",
    'no data: "Token Required"': b'{"error": {"code": 499, "message": "Token Required", "details": []}}',
    "describes an ArcGIS": b'{"currentVersion": 10.81, "type": "Feature Layer", "fields": []}',
    'status ("Pending")': b'{"status": "Pending", "message": "The download file is being generated."}',
    "TopoJSON": json.dumps({"type": "Topology", "objects": {}, "arcs": [STREET]}).encode(),
    "changes to OpenStreetMap": b'<osmChange version="0.6"/>',
    "Git's pointer": b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n",
    "It is empty": b"\0" * 99,
}


@pytest.mark.parametrize("words", CAUSES)
def test_what_is_not_a_layer_is_named_in_a_zip_too(words):
    for data in CAUSES[words], gzip.compress(CAUSES[words]), zipped({"download": CAUSES[words]}):
        assert words in why_refused(data)


@pytest.mark.parametrize(
    ("driver", "name"), [("DXF", "a.dxf"), ("GPX", "a.gpx"), ("GML", "a.gml"), ("FlatGeobuf", "a.fgb")]
)
def test_formats_that_we_do_not_read(tmp_path, driver, name):
    assert driver in why_refused(
        written(tmp_path / name, [LINE], columns={}, driver=driver, geometry_type="LineString")
    )


def test_parts_of_a_shapefile(tmp_path):
    parts = shapefile_parts(tmp_path, [LINE])
    for part in parts.values():
        assert "part of a shapefile" in why_refused(part)
    assert ".dbf table" in why_refused(zipped({name: part for name, part in parts.items() if name != "roads.shp"}))


def test_downloads_that_were_cut_short(tmp_path):
    for data in ROADS, zipped({"a.geojson": ROADS}), gzip.compress(ROADS), written(tmp_path / "a.gpkg", [LINE]):
        assert any(words in why_refused(data[: len(data) // 2]) for words in ("cut short", "incomplete"))


def test_other_zips():
    assert "Word document" in why_refused(zipped({"word/document.xml": "<document/>"}))
    assert "Unpack the outer one" in why_refused(zipped({"roads.zip": zipped({"a.geojson": ROADS})}))


def test_a_folder(tmp_path, capsys):
    assert main(["import", str(tmp_path), "--kind", "road"]) == 2
    assert "is a folder. Zip a File Geodatabase" in capsys.readouterr().err
