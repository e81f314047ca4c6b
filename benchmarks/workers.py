"""Two single-threaded workers against one on the agency's stack, and what a tile costs each of its parts."""

import os
import statistics
import sys
import time
from contextlib import suppress
from pathlib import Path

import psycopg

from benchmarks import towns
from benchmarks.timing import show_figure
from deploy.processes import Process, wait_for
from deploy.stack import Stack, running
from tests.remote import Program

MILES, SPACING_FT, REPEATS = 2, 10, 3


def import_town(program: Program, layers: list[tuple[str, bytes]]) -> int:
    project = program.make("projects", name="Town")
    for kind, layer in layers:
        program.upload(f"projects/{project}/imports/gis", layer, kind=kind)
    return project


def processor_seconds(process: Process) -> float:
    """With its children, living and dead."""
    assert process.running
    ticks = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text().rpartition(")")[2].split()
            if str(process.running.pid) in (path.parent.name, fields[1]):
                ticks += sum(map(int, fields[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")


def timed(stack: Stack, program: Program, project: int) -> tuple[float, int]:
    """From the request to the last tile, so with each worker's preparing of the scene."""
    with psycopg.connect(stack.database_url, autocommit=True) as database:
        start, run = time.perf_counter(), program.start_map(project, SPACING_FT)
        ended = "SELECT 1 FROM maps_run WHERE id = %s AND status != 'running'"
        wait_for(lambda: database.execute(ended, [run]).fetchone(), "the map", 1800, 0.1)
        return time.perf_counter() - start, run


def main() -> int:
    with running(DAYNIGHT_MAP_THREADS="2") as stack, stack.worker(1) as first, stack.worker(1) as second:
        token = stack.web.run("daynight", "token", "agency").stdout
        program = Program(stack.url, token, stack.proxy.certificate)
        project = import_town(program, towns.zipped_layers(towns.town(MILES)))
        parts = {"PostgreSQL": stack.postgres, "Redis": stack.redis, "the worker": first}
        grids = {program.grid(timed(stack, program, project)[1])}
        ones, twos, used = [], [], []
        for _ in range(REPEATS):  # in turn, so that a busy moment does not fall on one of them alone
            second.stop()
            before = list(map(processor_seconds, parts.values()))
            seconds, run = timed(stack, program, project)
            used.append([processor_seconds(part) - start for part, start in zip(parts.values(), before, strict=True)])
            ones.append(seconds)
            second.start()
            time.sleep(5)  # for it to load the kernel
            seconds, run = timed(stack, program, project)
            twos.append(seconds)
            grids.add(program.grid(run))
        job = program.read(f"maps/{run}")
    print(f"{MILES}-mile town, {job['cells']:,} cells in {job['tiles']} tiles. Medians of {REPEATS}.")
    show_figure("One worker, s", one := statistics.median(ones), 1)
    show_figure("Two workers, s", two := statistics.median(twos), 1)
    for name, seconds in zip(parts, zip(*used, strict=True), strict=True):
        show_figure(f"Processor time of {name}, ms a tile", 1000 * statistics.median(seconds) / job["tiles"], 1)
    met = show_figure("Two against one", one / two, 2, least=1.7), show_figure("Different grids", len(grids), 0, most=1)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
