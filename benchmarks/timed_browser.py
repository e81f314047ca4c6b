"""A browser that times each of its requests, while a colleague saves a roadway of another project again and again."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from requests import Response

from benchmarks.memory import peak_memory
from tests.remote import Browser, Program

SAVE_EVERY_S, POLL_EVERY_S = 0.5, 0.7


class TimedBrowser(Browser):
    def __init__(self, url: str, certificate: object, colleague: Program, *servers: int) -> None:
        super().__init__(url, certificate)
        self.colleague, self.servers = colleague, servers
        self.roadway = colleague.make(
            "roadways", project=colleague.make("projects", name="Another"), name="Road", adt=1000, speed_mph=30
        )
        self.requests: list[tuple[float, str]] = []
        self.uploads: list[float] = []
        self.saves: list[float] = []
        self.refused_saves = 0
        self.hooks["response"].append(self._note)

    def _note(self, response: Response, **unused: Any) -> None:
        """Each redirect is a request of its own. A file's download counts until its first byte."""
        request, seconds = response.request, response.elapsed.total_seconds()
        assert response.ok, (request.url, response.status_code)
        if request.headers.get("Content-Type", "").startswith("multipart/"):
            self.uploads.append(seconds)
        else:
            self.requests.append((seconds, f"{request.method} {urlsplit(request.url).path}"))

    def after_job(self, page: Response, **unused: Any) -> Response:
        return super().after_job(page, POLL_EVERY_S, seconds=3600)

    def _keep_saving(self, ended: threading.Event) -> None:
        while not ended.wait(SAVE_EVERY_S):
            change = {"json": {"adt": 1001 + len(self.saves)}, "headers": {"If-Match": "*"}}
            response = self.colleague.patch(f"/api/v1/roadways/{self.roadway}", **change)
            self.saves.append(response.elapsed.total_seconds())
            self.refused_saves += not response.ok

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        """Prints its time, the peak memory of all of Daynight's processes, and its slowest request."""
        start, first, ended = time.perf_counter(), len(self.requests), threading.Event()
        (saving := threading.Thread(target=self._keep_saving, args=[ended])).start()
        try:
            with peak_memory(*self.servers, every_s=0.5) as peak:
                yield
            seconds = time.perf_counter() - start
        finally:
            ended.set()
            saving.join()
        slowest_s, request = max(self.requests[first:])
        print(f"{name:<52}{seconds:7.1f} s {peak.mb:7,.0f} MB   slowest {slowest_s:5.2f} s  {request}", flush=True)
