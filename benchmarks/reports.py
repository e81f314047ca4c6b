"""The memory that PDFs take in `daynight serve`, with every process that it starts. It reads /proc, so needs Linux."""

import json
import os
import random
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

import pikepdf

from benchmarks.timing import show_figure
from tests.remote import Program
from tests.serving import daynight, serving

EXAMPLES = Path(__file__).parent.parent / "examples"
MOST_AFTER_FIVE_MB, MOST_PEAK_MB = 800, 1000
SAMPLE_EVERY_S = 0.02
ALONE = {"DATABASE_URL": "", "CELERY_BROKER_URL": "", "DAYNIGHT_DATA_SOURCES": ""}


def resident_mb(server: int) -> float:
    """Of the server and all of its descendants. A page that two of them share is counted twice."""
    children, pages = defaultdict(list), {}
    for process in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError):  # it has just ended
            fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
            children[int(fields[1])].append(int(process))  # ppid and rss: fields 4 and 24 in proc(5)
            pages[int(process)] = int(fields[21])
    family = [server]
    for member in family:
        family += children[member]
    return sum(pages[member] for member in family) * os.sysconf("SC_PAGE_SIZE") / 1e6


def varied_sources(number: int, chance: random.Random) -> list[dict[str, Any]]:
    """The manual's highway with a wall and houses. Every third site also has a street, and every tenth a railway."""
    [highway], [street], [_, railway, _] = (
        json.loads((EXAMPLES / f"{name}.json").read_text())["sources"]
        for name in ("component", "direct", "every-source")
    )
    near = chance.randint(60, 900)
    highway |= {"name": f"Highway {number}", "near_lane_ft": near, "far_lane_ft": near + 48}
    highway |= {"adt": chance.randint(5_000, 200_000), "speed_mph": chance.randint(25, 65)}
    highway["barrier"] = {"height_ft": chance.randint(10, 22), "to_near_lane_ft": chance.randint(5, 50)}
    sources = [highway]
    if number % 3 == 0:
        traffic = {"distance_ft": chance.randint(50, 400), "adt": chance.randint(2_000, 20_000)}
        sources.append(street | traffic | {"name": f"Street {number}"})
    if number % 10 == 0:
        sources.append(railway | {"distance_ft": chance.randint(300, 2000)})
    return sources


def new_project(program: Program, count: int) -> tuple[int, list[int]]:
    """Gives its id, and those of its sites."""
    chance, project, sites = random.Random(count), program.make("projects", name=f"{count} lots"), []
    for number in range(1, count + 1):
        sites.append(program.make("sites", project=project, name=f"Lot {number}", ground="soft"))
        for source in varied_sources(number, chance):
            program.make("sources", site=sites[-1], **source)
    return project, sites


def fetch_report(program: Program, server: int, project: int, sites: int) -> float:
    """Gives the peak of memory while the project's report is made and sent."""
    start, peak_mb = time.perf_counter(), 0.0
    with ThreadPoolExecutor(1) as pool:
        fetching = pool.submit(program.read, f"projects/{project}/report.pdf")
        while not fetching.done():
            peak_mb = max(peak_mb, resident_mb(server))
            time.sleep(SAMPLE_EVERY_S)
    seconds, content = time.perf_counter() - start, fetching.result()
    with pikepdf.open(BytesIO(content)) as pdf:
        assert pdf.Root.Outlines.Count == sites + 1, "a bookmark for the summary, and one for each site"
        print(f"  {len(pdf.pages):,} pages, {len(content) / 1e6:.1f} MB, {seconds:.0f} s, peak {peak_mb:,.0f} MB")
    return peak_mb


def measure(program: Program, server: int) -> list[bool]:
    program.patience = 600
    show_figure("Just started, MB", resident_mb(server), 0)
    (medium, sites), (large, _) = new_project(program, 100), new_project(program, 300)
    show_figure("Before any PDF, MB", resident_mb(server), 0)
    for turn in range(5):
        # Renamed each time, so that no PDF can be reused.
        program.call("PATCH", f"projects/{medium}", json={"name": f"Draft {turn}"}, headers={"If-Match": "*"})
        fetch_report(program, server, medium, 100)
    met = [show_figure("After five PDFs of 100 sites, MB", resident_mb(server), 0, most=MOST_AFTER_FIVE_MB)]
    peak_mb = fetch_report(program, server, large, 300)
    met.append(show_figure("Peak during a PDF of 300 sites, MB", peak_mb, 0, most=MOST_PEAK_MB))
    for fetched in 100, 200, 300:
        for site in sites:
            program.read(f"sites/{site}/report.pdf")
        name = f"After {fetched} PDFs of single sites as well, MB"
        met.append(show_figure(name, resident_mb(server), 0, most=MOST_AFTER_FIVE_MB))
    return met


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), **ALONE) as server:
        token = daynight("token", "agency", "--data-dir", folder, **ALONE).stdout
        return 0 if all(measure(Program(server.url, token), server.process.pid)) else 1


if __name__ == "__main__":
    sys.exit(main())
