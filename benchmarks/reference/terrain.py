"""baseline.py over real ground, written the plain way. Daynight itself takes the ground as flat.

It covers roads at grade, walls and buildings. The elevation model's heights are in metres.

    python -m benchmarks.reference.terrain SCENE.geojson DEM.tif [--rays N] [--step-ft 5]
"""

import argparse
import json

import numpy as np
import pyproj
import rasterio
import shapely
from scipy.ndimage import map_coordinates
from shapely.geometry import shape

from benchmarks.reference import baseline
from benchmarks.reference.baseline import NEAREST_FT, SOURCE_HEIGHTS_FT, diffraction, spread_out, straight_pieces

CLEAR_FT = 10.0  # ground this near the receiver, or the road's edge, hides nothing
LATTICE_FT = 2000.0


class Scene(baseline.Scene):
    def __init__(self, document, dem_path):
        super().__init__(document)
        features = [(f["properties"], shape(f["geometry"])) for f in document["features"]]
        west, south, east, north = shapely.total_bounds([g for _, g in features])
        local = f"+proj=aeqd +lon_0={(west + east) / 2} +lat_0={(south + north) / 2} +datum=WGS84 +units=ft"
        with rasterio.open(dem_path) as dem:
            self.heights_ft, to_pixels, crs = dem.read(1) / 0.3048, ~dem.transform, dem.crs
        nodes = np.arange(-50, 51) * LATTICE_FT
        x, y = pyproj.Transformer.from_crs(local, crs, always_xy=True).transform(
            *np.meshgrid(nodes, nodes, indexing="ij")
        )
        self.pixels = np.array(to_pixels @ (x, y))[::-1] - 0.5

        project = pyproj.Transformer.from_crs(4326, local, always_xy=True).transform
        obstacles = [
            (p, shapely.transform(g, project, interleaved=False))
            for p, g in features
            if p["kind"] in ("barrier", "building")
        ]
        bases = [self.ground(shapely.get_coordinates(g.centroid))[0] for _, g in obstacles]
        self.edges = np.c_[
            self.edges, [base for base, (_, g) in zip(bases, obstacles, strict=True) for _ in straight_pieces(g)]
        ]

    def ground(self, points):
        """Bilinear between the centres of the cells, and level beyond the last of them."""
        at = points.T / LATTICE_FT + 50
        return map_coordinates(
            self.heights_ft, [map_coordinates(it, at, order=1) for it in self.pixels], order=1, mode="nearest"
        )

    def level(self, at, height, rays, step_ft=5.0):
        offset, stretch, road = self.source_points(at, rays)
        plan = np.hypot(*offset.T)
        distance = np.sqrt(np.maximum(plan**2 - (road[:, 4] / 2) ** 2, NEAREST_FT**2))
        here = self.ground(at[None])[0]
        rise = self.ground(at + offset) - here  # from here on, heights are above the receiver's ground

        count = np.ceil(plan / step_ft).astype(int).clip(1)
        owner, rank = spread_out(count)
        part = (rank + 0.5) / count[owner]
        profile, to_ridge = self.ground(at + offset[owner] * part[:, None]) - here, part * plan[owner]
        hollow = rise / 2 - np.bincount(owner, profile) / count
        softness = np.clip(1 - hollow / 10, 0, 1) * (self.soft and height < 10)
        slant = np.hypot(distance, rise)
        spread = stretch * (50**1.5 / 2.3963 / slant**2.5) ** softness * (50 / np.pi / slant**2) ** (1 - softness)

        def lost_ground(ray, from_edge):
            return softness[ray] * np.clip(5 * np.log10(distance[ray] / from_edge), 0, 4)

        ray, edge, to_edge = self.crossings(at, offset, plan)
        from_edge, is_wall = np.maximum(distance[ray] - to_edge, 1.0), edge[:, 5] > 0
        under_wall = self.ground(at + offset[ray] * (to_edge / plan[ray])[:, None])
        top = edge[:, 4] + np.where(is_wall, under_wall, edge[:, 6]) - here

        counts = (to_ridge > CLEAR_FT) & (to_ridge < (plan - road[:, 4] / 2 - CLEAR_FT)[owner])
        owner, profile, to_ridge = owner[counts], profile[counts], to_ridge[counts]
        from_ridge = np.maximum(distance[owner] - to_ridge, 1.0)
        lost_at_ridge = lost_ground(owner, from_ridge) * np.clip(profile / 10, 0, 1)

        total = 0.0
        for source, energy in zip(SOURCE_HEIGHTS_FT, road[:, 5:].T, strict=True):
            loss = diffraction(from_edge, to_edge, top, rise[ray] + source, height)
            walls, buildings = np.zeros((2, len(plan)))
            np.fmax.at(walls, ray[is_wall], (loss - lost_ground(ray, from_edge))[is_wall])
            np.fmax.at(buildings, ray[~is_wall], loss[~is_wall].clip(max=10))
            start = rise[owner] + source
            above_sight = profile - (start + (height - start) * from_ridge / (from_ridge + to_ridge))
            loss = diffraction(from_ridge, to_ridge, profile, start, height) - lost_at_ridge
            np.fmax.at(walls, owner, loss * np.clip((above_sight - 1) / 3, 0, 1))
            total += (energy * spread * 10 ** (-(walls + buildings) / 10)).sum()
        return 10 * np.log10(total)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene")
    parser.add_argument("dem")
    parser.add_argument("--rays", type=int, default=720)
    parser.add_argument("--step-ft", type=float, default=5)
    arguments = parser.parse_args()
    with open(arguments.scene, encoding="utf-8") as file:
        scene = Scene(json.load(file), arguments.dem)
    levels = [
        {"name": n, "ldn": round(scene.level(at, h, arguments.rays, arguments.step_ft), 2)}
        for n, at, h in scene.receivers
    ]
    print(json.dumps({"receivers": levels}))


if __name__ == "__main__":
    main()
