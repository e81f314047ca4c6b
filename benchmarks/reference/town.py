"""Write a made-up square town as a scene, for timing at any size.

    python -m benchmarks.reference.town MILES [SEED] > town.geojson

Streets every 660 ft, an arterial every half mile, a winding freeway with a wall along part of it,
about 3,000 buildings to the square mile, and 200 receivers in the open.
"""

import json
import sys

import numpy as np
import pyproj
import shapely
from shapely import affinity
from shapely.geometry import mapping

BLOCK_FT = 660
LOCAL = "+proj=aeqd +lon_0=-84.5 +lat_0=38 +datum=WGS84 +units=ft"


def town(miles, seed):
    random = np.random.default_rng(seed)
    blocks = round(miles * 8)
    side = blocks * BLOCK_FT
    corners = np.arange(blocks + 1) * BLOCK_FT

    def road(line, adt, speed, width, heavy):
        mix = {"auto": 97 - heavy, "medium_truck": 3, "heavy_truck": heavy}
        return line, {"kind": "road", "adt": int(adt), "speed_mph": speed, "width_ft": width, "mix_pct": mix}

    for rank, offset in enumerate(corners):
        for order in (1, -1):
            line = shapely.LineString([(offset, along)[::order] for along in corners])
            arterial = rank % 4 == 2
            yield (
                road(line, random.uniform(12e3, 30e3), 40, 48, 4)
                if arterial
                else road(line, random.uniform(300, 2500), 25, 24, 1)
            )
    xs = np.arange(0, side + 1, 110)
    freeway = shapely.LineString(np.c_[xs, 0.55 * side + 500 * np.sin(xs / 1500 + seed)])
    yield road(freeway, 110e3, 65, 120, 9)
    yield shapely.LineString(freeway.offset_curve(75).coords[: len(xs) // 2]), {"kind": "barrier", "height_ft": 14}

    right_of_way = freeway.buffer(130)
    shapely.prepare(right_of_way)
    houses = []
    for x in (corners[:-1, None] + np.linspace(75, 585, 9)).ravel():
        for y in (corners[:-1, None] + np.linspace(75, 585, 6)).ravel():
            w, d = random.uniform(16, 25), random.uniform(15, 28)
            outline = [(-w, -d), (w, -d), (w, 0.2 * d), (0.3 * w, 0.2 * d), (0.3 * w, d), (-w, d)]
            house = affinity.rotate(shapely.Polygon(outline), random.normal(0, 3))
            house = affinity.translate(house, x, y + random.uniform(-8, 8))
            if random.random() < 0.93 and not right_of_way.intersects(house):
                houses.append(house)
                yield house, {"kind": "building", "height_ft": int(random.choice([14, 14, 24, 24, 35]))}

    points = shapely.points(random.uniform(0, side, (1000, 2)))
    indoors = shapely.STRtree(houses).query(points, predicate="dwithin", distance=3)[0]
    for number, point in enumerate(np.delete(points, indoors)[:200], 1):
        yield point, {"kind": "receiver", "name": f"R{number}", "height_ft": 5}
    yield shapely.box(0, 0, side, side), {"kind": "study_area"}


def main():
    to_degrees = pyproj.Transformer.from_crs(LOCAL, 4326, always_xy=True).transform
    features = []
    for geometry, properties in town(float(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1):
        geometry = shapely.transform(geometry, lambda xy: np.c_[to_degrees(*xy.T)].round(8))
        features.append({"type": "Feature", "properties": properties, "geometry": mapping(geometry)})
    json.dump({"type": "FeatureCollection", "daynight": {"ground": "soft"}, "features": features}, sys.stdout)


if __name__ == "__main__":
    main()
