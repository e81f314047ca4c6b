"""The map's speed, scaling and error, against the same model as a plain NumPy program. Fails if a target is missed."""

import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks import towns
from benchmarks.reference import baseline
from benchmarks.timing import show_figure
from calc_engine.map.grid import cores
from calc_engine.map.model import warm_up
from calc_engine.map.result import Survey

SPACING_FT, TIMING_RAYS, REPEATS, SAMPLED_CELLS = 10, 180, 3, 100


def seconds_a_cell(survey: Survey, threads: int) -> float:
    """As `daynight map` counts them: preparing the scene and computing, over all cells."""
    start = time.perf_counter()
    Survey(survey.scene, survey.area, survey.grid, towns.HEIGHT_FT).all_levels(threads)
    return (time.perf_counter() - start) / survey.grid.cells


def large_town() -> tuple[float, float, float]:
    """Seconds a cell in the small town and in the large, and the peak MB of a process that does nothing else.

    Every tile of the large town is computed once. Those of the small one are dealt among them, over and over, so that
    a change in the machine's speed falls on both alike.
    """
    import resource  # not on Windows

    warm_up()
    surveys, seconds, cells = [], [0.0, 0.0], [0, 0]
    for miles in 1, 3.2:
        known = towns.survey_of(towns.town(miles), SPACING_FT)
        start = time.perf_counter()
        surveys.append(Survey(known.scene, known.area, known.grid, towns.HEIGHT_FT))
        seconds[len(surveys) - 1] = time.perf_counter() - start
    small, large = (survey.grid.tiles() for survey in surveys)
    turns = [(n / len(large), 1, tile) for n, tile in enumerate(large)]
    turns += [(n / (REPEATS * len(small)), 0, tile) for n, tile in enumerate(small * REPEATS)]
    seconds[0] *= REPEATS
    for _, town, tile in sorted(turns):
        start = time.perf_counter()
        cells[town] += surveys[town].levels(tile).size
        seconds[town] += time.perf_counter() - start
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return seconds[0] / cells[0], seconds[1] / cells[1], peak_mb


def speed() -> list[bool]:
    document = towns.town(1)
    survey, plain = towns.survey_of(document, SPACING_FT), baseline.Scene(document)
    runs = []
    for _ in range(REPEATS):  # in turn, so that a busy moment does not fall on one of them alone
        start = time.perf_counter()
        for _, at, height_ft in plain.receivers:
            plain.level(at, height_ft, TIMING_RAYS)
        a_receiver = (time.perf_counter() - start) / len(plain.receivers)
        runs.append((a_receiver, seconds_a_cell(survey, 1), seconds_a_cell(survey, 2)))
    theirs, one, two = np.median(runs, axis=0)
    show_figure(f"Baseline at {TIMING_RAYS} rays, ms a receiver", 1e3 * theirs, 1)
    show_figure(f"1-mile town, {survey.grid.cells:,} cells, one core, µs a cell", 1e6 * one, 1)
    met = [show_figure("  times the baseline (the goal is 1,000)", theirs / one, 0, least=400)]
    if cores() > 1:
        met.append(show_figure("  two cores against one", one / two, 2, least=1.8))
    else:
        print("  two cores against one: skipped, since there is only one")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        small, large, peak_mb = pool.submit(large_town).result()
    show_figure("3.2-mile town, one core, µs a cell", 1e6 * large, 1)
    return [
        *met,
        show_figure("  times the 1-mile town", large / small, 2, most=1.5),
        show_figure("  peak MB", peak_mb, 0, most=1000),
    ]


def accuracy() -> list[bool]:
    found = []
    for seed, ground in (1, "soft"), (2, "hard"):
        document = towns.town(1, seed, ground)
        survey = towns.survey_of(document, SPACING_FT)
        found.append(towns.errors_db(document, survey, survey.all_levels(), SAMPLED_CELLS))
    met = []
    for name, parts in zip(("receivers", "cells"), zip(*found, strict=True), strict=True):
        errors = np.abs(np.concatenate(parts))
        title = f"{len(errors)} {name} against {towns.CONVERGED_RAYS:,} rays, largest error in dB"
        met += [
            show_figure(title, errors.max(), 2, most=0.5),
            show_figure("  % within 0.3 dB", 100 * (errors <= 0.3).mean(), 1, 99),
        ]
    return met


def main() -> int:
    warm_up()
    return 0 if all(speed() + accuracy()) else 1


if __name__ == "__main__":
    sys.exit(main())
