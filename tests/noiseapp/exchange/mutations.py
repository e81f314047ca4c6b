"""A file of each GIS format, and seeded ways to damage it."""

import gzip
import json
import re

import shapely

from tests.noiseapp.exchange.gis_files import (
    BLOCK,
    STREET,
    esri,
    feature,
    geojson,
    lines,
    projected,
    road,
    sample,
    shapefile_parts,
    unzipped,
    written,
    zipped,
)
from tests.noiseapp.exchange.test_gis_formats import KML

BYTES = b"\0", b"\xff", b"\x7f\xff\xff\xff", b"\xff\xff\xff\x7f", b"\xff" * 8, b"\0" * 8, b"\x80" * 11, b"\x01"
WORDS = b"", b"-1", b"0", b"1e308", b"1e999", b"NaN", b"9" * 30, b"EMPTY", b'"', b"<", b"&", b"\n", b"(", b"\\ud800"
VALUES = (
    None,
    True,
    0,
    -1,
    1e308,
    10**400,
    float("nan"),
    float("inf"),
    "",
    "x",
    "\ud800",
    [],
    [[]],
    [None],
    {},
    {"c": []},
)
COURTYARD = shapely.Polygon(BLOCK) - shapely.Polygon(BLOCK).centroid.buffer(5e-5, quad_segs=1)


def originals(folder):
    """Each as its bytes, or as the files of a zip, which are damaged before they are zipped."""
    rings = shapely.geometry.mapping(COURTYARD)["coordinates"]
    line, parts = shapely.LineString(projected(STREET, 2263)), {"type": "MultiPolygon", "coordinates": [rings]}
    street, traffic = shapely.LineString(STREET), {"kind": "road", "width_ft": 24, "mix_pct": {"auto": 100}}
    features = [
        road(name="Elm", **traffic),
        road([STREET, STREET[::-1]], "MultiLineString", **traffic),
        feature(rings, "Polygon", kind="building", height_ft=20),
        feature(STREET[0], "Point", kind="receiver"),
        feature(kind="vegetation") | {"geometry": {"type": "GeometryCollection", "geometries": [parts]}},
    ]
    curves = [STREET[0], {"c": [STREET[1], BLOCK[2]]}, {"b": BLOCK[:3]}, {"a": [BLOCK[1], BLOCK[2], 1, 0]}]
    fields = [{"name": "adt", "domain": {"codedValues": [{"code": 20000, "name": "9000"}]}}]
    points = [{"lon": x, "lat": y} for x, y in BLOCK]
    member = {"type": "way", "ref": 1, "role": "outer", "geometry": points}
    elements = [
        *({"type": "node", "id": number, **point} for number, point in enumerate(points)),
        {"type": "way", "id": 1, "nodes": [0, 1, 2, 0], "tags": {"highway": "primary", "natural": "wood"}},
        {"type": "relation", "id": 2, "members": [member], "tags": {"type": "multipolygon", "building": "yes"}},
    ]
    return {
        "geojson": geojson(*features, crs="EPSG:4326", daynight={"ground": "soft"}),
        "lines": lines(*features),
        "gzip": gzip.compress(lines(*features), mtime=0),
        "esri": esri(
            {"paths": [STREET]}, {"curvePaths": [curves]}, {"rings": rings}, {"x": -74, "y": 40.7}, fields=fields
        ),
        "kml": KML.format('<ExtendedData><Data name="ADT"><value>9</value></Data></ExtendedData>').encode(),
        "shapefile": shapefile_parts(folder, [line, None, line], crs="EPSG:2263"),
        "zip": zipped({"a/roads.geojson": geojson(*features), "b.csv": "lat,lon\n40,-74"}),
        "geopackage": written(folder / "a.gpkg", [street, COURTYARD], layer_options={"SPATIAL_INDEX": "NO"}),
        "geodatabase": {
            name: part
            for name, part in unzipped(sample("county.gdb.zip")).items()
            if re.search(r"[149abc]\.gdbtabl", name)
        },
        "osm": sample("town.osm"),
        "overpass": json.dumps({"elements": elements}).encode(),
        "pbf": sample("town.osm.pbf"),
        "plain pbf": sample("town-plain.osm.pbf"),
        "points": "Name;Latitude;Longitude;height_ft\nA;40,75;-73,99;5,5\nB;40°45'N;74 W;\n".encode(),
        "wkt": f'WKT,adt\n"SRID=4326;{street}",9\n"{shapely.MultiPolygon([COURTYARD])}",8\n'.encode(),
    }


def mutated(original, random):
    if isinstance(original, dict):
        name = random.choice(sorted(original))
        return zipped(original | {name: mutated(original[name], random)})
    if original.startswith(b"{") and random.random() < 0.7:
        values = [json.loads(line) for line in original.splitlines()]
        for _ in range(random.randint(1, 3)):
            _change_a_value(values, random)
        return lines(*values)
    for _ in range(random.choice([1, 1, 2, 5])):
        original = _change_bytes(original, random) or b" "
    return original


def _change_bytes(data, random):
    """Padding is passed over, since a change to it tries nothing."""
    at = next((at for at in (random.randrange(len(data)) for _ in range(50)) if any(data[at : at + 4])), 0)
    end = at + random.randint(1, 40)
    word = re.compile(rb"[\w.-]+").search(data, at)
    return random.choice(
        [
            lambda: data[:at],
            lambda: data[:at] + data[end:],
            lambda: data[:end] + data[at:],
            lambda: data[:at] + (new := random.choice(BYTES)) + data[at + len(new) :],
            lambda: data[:at] + random.randbytes(1) + data[at + 1 :],
            lambda: data[:at] + bytes([data[at] ^ 1 << random.randrange(8)]) + data[at + 1 :],
            lambda: data[: word.start()] + random.choice(WORDS) + data[word.end() :] if word else data,
        ]
    )()


def _places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from _places(node[key])


def _change_a_value(values, random):
    places = list(_places(values))
    (parent, key), (other, other_key) = random.choice(places), random.choice(places)
    if random.random() < 0.2 and parent is not values:
        del parent[key]
    else:
        parent[key] = json.loads(json.dumps(random.choice([other[other_key], *random.sample(VALUES, 2)])))
