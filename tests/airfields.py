"""Made-up airfields, contoured as a noise model would: with islands, peaks and quiet holes. Lengths are in feet."""

import contourpy
import numpy as np
import shapely

LEVELS = (60, 65, 70, 75)
HALF_FT = 30_000


def random_contours(seed):
    """All of the land that is at least each level, for the levels that are reached."""
    rng, steps = np.random.default_rng(seed), np.linspace(-HALF_FT, HALF_FT, 121)
    x, y = np.meshgrid(steps, steps)
    energy = np.zeros(x.shape)
    for _ in range(rng.integers(2, 7)):
        (east, north), turn = rng.uniform(-13_000, 13_000, 2), rng.uniform(0, np.pi)
        along = (x - east) * np.cos(turn) + (y - north) * np.sin(turn)
        across = (y - north) * np.cos(turn) - (x - east) * np.sin(turn)
        from_track = np.hypot(along / rng.uniform(1, 3), across) - rng.choice([0, 0, 3500])  # some fly circuits
        energy += 10 ** (rng.uniform(6.6, 8) - np.hypot(from_track, 300) / rng.uniform(700, 1500))
    generator = contourpy.contour_generator(x, y, 10 * np.log10(energy), fill_type="OuterOffset")
    areas = {}
    for ldn in LEVELS:
        parts = [np.split(points, starts[1:-1]) for points, starts in zip(*generator.filled(ldn, 200), strict=True)]
        if parts:
            areas[ldn] = shapely.union_all([shapely.make_valid(shapely.Polygon(it[0], it[1:])) for it in parts])
    return areas


def band_of(areas, x, y):
    """The highest level whose area holds each point, or 0."""
    return np.max([ldn * shapely.contains_xy(area, x, y) for ldn, area in areas.items()], axis=0)
