"""Small GIS files, made in memory or written by GDAL."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pyproj
import pytest
import shapely
from pyogrio import raw

from calc_engine import InputError
from calc_engine.map.scene import read_scene
from noiseapp.exchange.gis import Choices, convert, open_layer, own_fields

SAMPLES = Path(__file__).with_name("samples")
STREET = [[-73.99, 40.75], [-73.98, 40.75]]
BLOCK = [[-73.99, 40.75], [-73.9897, 40.75], [-73.9897, 40.7502], [-73.99, 40.7502], [-73.99, 40.75]]
TRAFFIC = {"adt": 20000, "speed_mph": 35}


def feature(coordinates=STREET, type="LineString", **properties):
    geometry = None if type is None else {"type": type, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def road(coordinates=STREET, type="LineString", **properties):
    return feature(coordinates, type, **TRAFFIC | properties)


def geojson(*features, crs=None, **members):
    if crs:
        members["crs"] = {"type": "name", "properties": {"name": crs}}
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def projected(points, crs):
    transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    return [list(transformer.transform(*point)) for point in points]


def written(path, geometries, crs="EPSG:4326", columns=TRAFFIC, geometry_type="Unknown", **options):
    values = [np.array([it] * len(geometries), object if isinstance(it, str) else None) for it in columns.values()]
    blobs = shapely.to_wkb(np.array(geometries, dtype=object), flavor="iso")
    raw.write(path, blobs, values, list(columns), crs=crs, geometry_type=geometry_type, **options)
    return path.read_bytes()


def shapefile_parts(folder, geometries, geometry_type="LineString", **options):
    written(folder / "roads.shp", geometries, geometry_type=geometry_type, **options)
    return {path.name: path.read_bytes() for path in folder.glob("roads.*")}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def imported(data, kind="road", fields=None, values=None, layer=None, **choices):
    """Whatever is imported must be a scene that needs no repair."""
    opened = open_layer(data, "upload", layer, kind)
    result = convert(opened, Choices(kind, fields or own_fields(opened, kind), values or {}, **choices))
    assert read_scene({"features": result.features}).warnings == []
    return result


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        imported(*arguments, **options)
    return caught.value.problems[0]


def properties(result, at=0):
    return result.features[at]["properties"]


def geometry(result, at=0):
    return shapely.geometry.shape(result.features[at]["geometry"])


def assert_is_street(result):
    """Within 1e-7°, a centimetre, of the line from which the file was made."""
    assert np.array(result.features[0]["geometry"]["coordinates"]) == pytest.approx(np.array(STREET), abs=1e-7)


def places(notes, words):
    return [place for note in notes if words in note.text for place in note.places]


def sample(name):
    return (SAMPLES / name).read_bytes()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def esri(*geometries, reference=None, attributes=TRAFFIC, **members):
    features = [{"attributes": attributes, "geometry": geometry} for geometry in geometries]
    return json.dumps({"spatialReference": reference or {"wkid": 4326}, "features": features, **members}).encode()


def lines(*values, between="\n"):
    return between.join(map(json.dumps, values)).encode()


def said(data, layer=None):
    """The warnings of a file's reader."""
    return " ".join(open_layer(data, "upload", layer).warnings)


def why_refused(data, layer=None, kind=None):
    with pytest.raises(InputError) as caught:
        open_layer(data, "upload", layer, kind)
    assert caught.value.problems[0].field == "file"
    return caught.value.problems[0].message


def geodatabase_of(folder, geometries, crs="EPSG:4326"):
    path, blobs = folder / "roads.gdb", shapely.to_wkb(np.array(geometries, dtype=object))
    values = [np.full(len(blobs), float(it)) for it in TRAFFIC.values()]
    raw.write(path, blobs, values, list(TRAFFIC), crs=crs, driver="OpenFileGDB", geometry_type="MultiLineString")
    return zipped({f"roads.gdb/{part.name}": part.read_bytes() for part in path.iterdir()})
