"""What a county of 1,000 square miles would take on 64 cores, from random tiles of about the largest town allowed."""

import statistics
import time

import numpy as np

from benchmarks import towns
from benchmarks.timing import show_figure
from calc_engine.map.grid import TILE_CELLS, Grid, study_area
from calc_engine.map.model import warm_up
from calc_engine.map.result import Survey
from calc_engine.map.scene import merge, read_scene

MILES, COUNTY_SQ_MI, CORES, TILES = 12, 1000, 64, 30
SPACINGS_FT = 10, 35  # at 35 ft the county just fits in one grid


def main() -> None:
    warm_up()
    scene = merge([read_scene(towns.town(MILES))])
    area = study_area(scene)
    for spacing_ft in SPACINGS_FT:
        side = int(MILES * 5280 / spacing_ft)  # past the limit on cells at 10 ft, which is why it is not Grid.over
        grid = Grid(area.bounds[0], area.bounds[3], float(spacing_ft), side, side)
        survey, tiles = Survey(scene, area, grid, towns.HEIGHT_FT), grid.tiles()
        survey.tally(tiles[0], survey.levels(tiles[0]))  # which prepares the scene
        whole, seconds = [tile for tile in tiles if tile.rows == tile.columns == TILE_CELLS], []
        for number in np.random.default_rng(0).choice(len(whole), TILES, replace=False):
            start = time.perf_counter()
            survey.tally(whole[number], survey.levels(whole[number]))
            seconds.append(time.perf_counter() - start)
        count = COUNTY_SQ_MI * (5280 / spacing_ft / TILE_CELLS) ** 2
        show_figure(f"At {spacing_ft} ft: a tile with its walls, mean of {TILES}, s", statistics.mean(seconds), 2)
        show_figure(f"  the county's {count:,.0f} tiles on {CORES} cores, s", count * np.mean(seconds) / CORES, 0)
        del survey


if __name__ == "__main__":
    main()
