"""The map model of docs/methods.md written the plain way, in vectorised NumPy.

It is the yardstick for the tuned kernel, in level and in speed. It covers roads at grade, walls and
buildings, with the 1982 emission levels.

    python -m benchmarks.reference.baseline SCENE.geojson [--rays N]

It prints the level at each receiver of the scene, and the receivers it computed per second.
"""

import argparse
import json
import time
from itertools import pairwise

import numpy as np
import pyproj
import shapely
from shapely.geometry import shape

WAVELENGTH_FT = 2.25
NEAREST_FT = 15.0
SOURCE_HEIGHTS_FT = (0.0, 8.0)


def energy_at_50_ft(road):
    """Day-night energy of an endless straight road at 50 ft, from (low sources, heavy trucks)."""
    speed, mix = road["speed_mph"], road["mix_pct"]
    log_s = np.log10(speed)
    emission = {
        "auto": 18 + 30 * log_s,
        "medium_truck": 28 + 30 * log_s,
        "heavy_truck": 69 + 10 * log_s if speed < 50 else 52 + 20 * log_s,
        "motorcycle": 33.6 + 25.5 * log_s,
        "modified_motorcycle": 47.6 + 25.5 * log_s,
    }
    flow = road["adt"] / 24 * (1 + 9 * road.get("night_pct", 15) / 100) / speed / sum(mix.values())
    energy = {name: share * flow * 10 ** ((emission[name] - 15.3) / 10) for name, share in mix.items()}
    high = energy.pop("heavy_truck", 0.0)
    return sum(energy.values()), high


def straight_pieces(geometry):
    lines = shapely.get_parts(geometry.boundary if geometry.area else geometry)
    for points in map(shapely.get_coordinates, lines):
        yield from (np.r_[a, b] for a, b in pairwise(points) if (a != b).any())


class Scene:
    def __init__(self, document):
        features = [(f["properties"], shape(f["geometry"])) for f in document["features"]]
        west, south, east, north = shapely.total_bounds([g for _, g in features])
        local = f"+proj=aeqd +lon_0={(west + east) / 2} +lat_0={(south + north) / 2} +datum=WGS84 +units=ft"
        project = pyproj.Transformer.from_crs(4326, local, always_xy=True).transform
        features = [(p, shapely.transform(g, project, interleaved=False)) for p, g in features]

        def of(*kinds):
            return [(p, g) for p, g in features if p["kind"] in kinds]

        self.soft = document["daynight"]["ground"] == "soft"
        self.receivers = [(p["name"], np.array(g.coords[0]), p.get("height_ft", 5)) for p, g in of("receiver")]
        self.roads = np.array(
            [[*piece, p["width_ft"], *energy_at_50_ft(p)] for p, g in of("road") for piece in straight_pieces(g)]
        )
        self.edges = np.array(
            [
                [*piece, p["height_ft"], p["kind"] == "barrier"]
                for p, g in of("barrier", "building")
                for piece in straight_pieces(g)
            ]
        ).reshape(-1, 6)

    def source_points(self, at, rays):
        """Points along the roads, each standing for a stretch at most 2π/rays of its distance long."""
        start, run = self.roads[:, :2] - at, self.roads[:, 2:4] - self.roads[:, :2]
        length = np.hypot(*run.T)
        unit = run / length[:, None]
        along = (start * unit).sum(axis=1)
        scale = np.maximum(abs(cross(start, unit)), NEAREST_FT)
        first, last = np.arcsinh(along / scale), np.arcsinh((along + length) / scale)
        count = np.ceil((last - first) * rays / (2 * np.pi)).astype(int).clip(1)
        piece, rank = spread_out(count)
        stride = ((last - first) / count)[piece]
        near, middle, far = (scale[piece] * np.sinh(first[piece] + (rank + k) * stride) for k in (0, 0.5, 1))
        return start[piece] + unit[piece] * (middle - along[piece])[:, None], far - near, self.roads[piece]

    def crossings(self, at, offset, plan):
        """Every ray with each edge that it crosses, and the distance from the receiver to that edge."""
        bearing = np.arctan2(offset[:, 1], offset[:, 0])
        order = bearing.argsort()
        two_turns = np.r_[bearing[order], bearing[order] + 2 * np.pi]
        a, b = self.edges[:, :2] - at, self.edges[:, 2:4] - at
        sweep = np.arctan2(cross(a, b), (a * b).sum(axis=1))
        right = np.where(sweep[:, None] > 0, a, b)
        begin = np.arctan2(right[:, 1], right[:, 0])
        first, last = two_turns.searchsorted([begin, begin + abs(sweep)])
        edge, rank = spread_out(last - first)
        ray = order[(first[edge] + rank) % len(order)]
        fraction = cross(a, b)[edge] / cross(offset[ray], (b - a)[edge])
        before_source = fraction < 1
        return ray[before_source], self.edges[edge[before_source]], (fraction * plan[ray])[before_source]

    def level(self, at, height, rays):
        offset, stretch, road = self.source_points(at, rays)
        plan = np.hypot(*offset.T)
        distance = np.sqrt(np.maximum(plan**2 - (road[:, 4] / 2) ** 2, NEAREST_FT**2))
        soft = self.soft and height < 10
        spread = stretch * (50**1.5 / 2.3963 / distance**2.5 if soft else 50 / np.pi / distance**2)

        ray, edge, to_edge = self.crossings(at, offset, plan)
        from_edge = np.maximum(distance[ray] - to_edge, 1.0)
        top, is_wall = edge[:, 4], edge[:, 5] > 0
        lost_ground = np.clip(5 * np.log10(distance[ray] / from_edge), 0, 4) if soft else 0.0

        total = 0.0
        for source, energy in zip(SOURCE_HEIGHTS_FT, road[:, 5:].T, strict=True):
            loss = diffraction(from_edge, to_edge, top, source, height)
            walls, buildings = np.zeros((2, len(plan)))
            np.fmax.at(walls, ray[is_wall], (loss - lost_ground)[is_wall])
            np.fmax.at(buildings, ray[~is_wall], loss[~is_wall].clip(max=10))
            total += (energy * spread * 10 ** (-(walls + buildings) / 10)).sum()
        return 10 * np.log10(total)


def spread_out(count):
    """For counts [2, 3], the owners [0, 0, 1, 1, 1] and the ranks [0, 1, 0, 1, 2]."""
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) - (count.cumsum() - count)[owner]


def cross(a, b):
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def diffraction(from_edge, to_edge, top, source, observer):
    """Kurze-Anderson loss in dB over one edge; 0 where the observer sees the source."""
    span = from_edge + to_edge
    detour = np.hypot(from_edge, top - source) + np.hypot(to_edge, top - observer) - np.hypot(span, observer - source)
    x = np.sqrt(4 * np.pi * detour.clip(1e-12) / WAVELENGTH_FT)
    hidden = top > source + (observer - source) * from_edge / span
    return hidden * np.minimum(20, 5 + 20 * np.log10(x / np.tanh(x)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene")
    parser.add_argument("--rays", type=int, default=180, help="180 for timing, 2880 for converged levels")
    arguments = parser.parse_args()
    with open(arguments.scene, encoding="utf-8") as file:
        scene = Scene(json.load(file))
    started = time.perf_counter()
    levels = [{"name": n, "ldn": round(scene.level(at, h, arguments.rays), 2)} for n, at, h in scene.receivers]
    rate = len(levels) / (time.perf_counter() - started)
    print(json.dumps({"receivers": levels, "receivers_per_second": round(rate, 2)}))


if __name__ == "__main__":
    main()
