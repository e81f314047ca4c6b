"""About the largest town allowed, from its upload to its exports, on the agency's stack with one worker."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks import towns
from benchmarks.county import MILES, SPACINGS_FT
from benchmarks.timing import show_figure
from benchmarks.workers import import_town
from deploy.processes import Process
from deploy.stack import running
from tests.remote import Program


@contextmanager
def measured(name: str, process: Process) -> Iterator[None]:
    start = time.perf_counter()
    yield
    assert process.running
    show_figure(f"{name}, s", time.perf_counter() - start, 0)
    [peak_kb] = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.running.pid}/status").read_text())
    show_figure("  the process's peak so far, MB", int(peak_kb) / 1024, 0)


def main() -> None:
    layers = towns.zipped_layers(towns.town(MILES))
    with running() as stack, stack.worker() as worker:
        program = Program(stack.url, stack.web.run("daynight", "token", "agency").stdout, stack.proxy.certificate)
        program.patience = 600  # as the proxy's
        with measured(f"Web server: importing a {MILES}-mile town", stack.web):
            project = import_town(program, layers)
        with measured("Web server: starting its map", stack.web):
            run = program.start_map(project, max(SPACINGS_FT))
        with measured("Worker: preparing the scene, and the first tile", worker):
            program.map_when(run, lambda job: job["tiles_done"] or job["error"], seconds=600, pause=1)
        with measured("Worker: the other tiles", worker):
            job = program.ended(run, seconds=3600, pause=2)
        assert job["status"] == "done", job
        with measured("Web server: the contours as GeoJSON", stack.web):
            program.read(f"maps/{run}/map.geojson")
        with measured("Web server: the project as one file", stack.web):
            show_figure("The project's file, MB", len(program.read(f"projects/{project}/export")) / 2**20, 0)
        print(f"{sum(band['buildings'] for band in job['bands']):,} buildings, {job['cells']:,} cells.")


if __name__ == "__main__":
    main()
