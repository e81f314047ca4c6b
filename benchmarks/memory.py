"""The memory of a server with every process that it has started. It reads /proc, so needs Linux."""

import os
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path


def resident_mb(*servers: int) -> float:
    """Of these processes and all of their descendants. A page that two of them share is counted twice."""
    children, pages = defaultdict(list), defaultdict(int)
    for process in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError):  # it has just ended
            fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
            children[int(fields[1])].append(int(process))  # ppid and rss: fields 4 and 24 in proc(5)
            pages[int(process)] = int(fields[21])
    family = list(servers)
    for member in family:
        family += children[member]
    return sum(pages[member] for member in family) * os.sysconf("SC_PAGE_SIZE") / 1e6


@dataclass
class Peak:
    mb: float


@contextmanager
def peak_memory(*servers: int, every_s: float = 0.02) -> Iterator[Peak]:
    peak, ended = Peak(resident_mb(*servers)), threading.Event()

    def sample() -> None:
        while not ended.wait(every_s):
            peak.mb = max(peak.mb, resident_mb(*servers))

    threading.Thread(target=sample, daemon=True).start()
    try:
        yield peak
    finally:
        ended.set()
