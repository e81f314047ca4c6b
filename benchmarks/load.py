"""Fifty planners in one project of 1,000 sites while a map is computed, on each database. Fails on any error."""

import random
import re
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from benchmarks.laptop import laptop_server
from benchmarks.timing import show, show_figure
from deploy.stack import running
from tests.forms import fields_of
from tests.remote import Browser, Program
from tests.streets import new_town

PLANNERS, SITES, ROADWAYS, SECONDS = 50, 1000, 50, 60
PAUSES_S = {"a pause of 2 to 8 s before each click": (2, 8), "no pause at all": (0, 0)}
TARGET_S, TOWN_FT, SPACING_FT = 0.5, 9600, 2


class Office:
    """The project, and what its planners saw."""

    def __init__(self, program: Program, certificate: Any) -> None:
        self.program, self.certificate, self.project = program, certificate, new_town(program, TOWN_FT)
        rows = [f"Lot {n},soft,Avenue {n % ROADWAYS},{20000 + n % ROADWAYS},45,{60 + n % 700}" for n in range(SITES)]
        table = "\n".join(["site,ground,name,adt,speed_mph,distance_ft", *rows, ""])
        program.upload(f"projects/{self.project}/imports/table", table, "sites.csv")
        self.sites = [site["id"] for site in program.read("sites", page_size=SITES)["results"]]
        self.roadways = [it for it in self.traffic() if it["name"].startswith("Avenue")]
        assert (len(self.sites), len(self.roadways)) == (SITES, ROADWAYS)
        self.added: list[int] = []  # a roadway, each time that a planner was told that one more vehicle was saved
        self.comments: list[str] = []
        self.browsers = [self._join(number) for number in range(PLANNERS)]

    def traffic(self) -> list[dict[str, Any]]:
        return self.program.read("roadways", page_size=1000)["results"]

    def _join(self, number: int) -> Browser:
        link = self.program.call("POST", f"projects/{self.project}/invitations", json={"role": "editor"})["url"]
        (browser := Browser(self.program.url, self.certificate)).create_account(link, f"planner{number}")
        return browser

    def lost_writes(self) -> int:
        now, added = {it["id"]: it["adt"] for it in self.traffic()}, Counter(self.added)
        lost = sum(abs(it["adt"] + added[it["id"]] - now[it["id"]]) for it in self.roadways)
        kept = [it["text"] for it in self.program.read("comments", page_size=1000)["results"]]
        return round(lost) + len(set(kept) ^ set(self.comments)) + len(kept) - len(set(kept))

    def stale_levels(self) -> int:
        """Sites whose stored level is not that of a fresh assessment."""
        sites = self.program.read("sites", page_size=SITES)["results"]
        return sum(site["ldn"] != self.program.read(f"sites/{site['id']}/assessment")["ldn"] for site in sites)


class Round:
    def __init__(self, office: Office, pause_s: tuple[float, float]) -> None:
        self.office, self.pause_s, self.end = office, pause_s, time.monotonic() + SECONDS
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []
        self.clashes: list[int] = []

    def click(self, chance: random.Random, kind: str, send: Callable[..., Any], *arguments: Any, **fields: Any) -> Any:
        """A form's time includes the page that it leads to."""
        time.sleep(chance.uniform(*self.pause_s))
        start, page = time.perf_counter(), send(*arguments, **fields)
        self.seconds[kind].append(time.perf_counter() - start)
        assert page.status_code == 200, f"{kind}: {page.status_code}"
        assert "/sign-in" not in page.url, f"{kind}: signed out"
        return page

    def edit_traffic(self, chance: random.Random, browser: Browser) -> None:
        """Everyone adds one vehicle to what they see, so a write that overwrote another would show in the sum."""
        roadway = chance.choice(self.office.roadways[:10])["id"]
        form = self.click(chance, "a roadway's form", browser.get, f"/roadways/{roadway}")
        adt = int(fields_of(form)["adt"].replace(",", "")) + 1
        page = self.click(chance, "saving it", browser.send_form, form, adt=str(adt))
        is_clash = "after you opened it" in page.text
        assert is_clash or "Saved Avenue" in page.text, "saving a roadway: neither saved nor refused"
        (self.clashes if is_clash else self.office.added).append(roadway)

    def read_site(self, chance: random.Random, browser: Browser) -> None:
        address = f"/sites/{chance.choice(self.office.sites)}"
        page = self.click(chance, "a site's report", browser.get, address)
        if chance.random() < 0.25:
            self.click(chance, "its PDF", browser.get, f"{address}/report.pdf")
        if chance.random() < 0.25:
            form = fields_of(page) | {"text": f"Note {chance.getrandbits(64)}"}
            action = re.findall(r'action="([^"#]*comment[^"#]*)', page.text)[0]
            self.click(chance, "a comment", browser.post, action, data=form, headers={"Origin": browser.url})
            self.office.comments.append(form["text"])

    def browse(self, chance: random.Random, browser: Browser) -> None:
        query = chance.choice([f"page={chance.randint(1, 20)}", f"q=Lot+{chance.randint(1, 99)}"])
        self.click(chance, "the list of sites", browser.get, f"/projects/{self.office.project}?{query}")

    def watch_map(self, chance: random.Random, browser: Browser) -> None:
        self.click(chance, "the map's page", browser.get, f"/projects/{self.office.project}/map")

    def work(self, number: int) -> None:
        chance, tasks = random.Random(f"{number} {self.pause_s}"), [self.browse, self.read_site, self.edit_traffic]
        while time.monotonic() < self.end:
            try:
                chance.choices([*tasks, self.watch_map], [3, 4, 2, 1])[0](chance, self.office.browsers[number])
            except Exception as error:
                self.errors.append(repr(error))


def measure(name: str, program: Program, certificate: Any = True) -> list[bool]:
    office, met = Office(program, certificate), []
    for manner, pause_s in PAUSES_S.items():
        run = program.start_map(office.project, SPACING_FT)
        before = program.map_when(run, lambda job: job["tiles_done"])["tiles_done"]
        with ThreadPoolExecutor(PLANNERS) as pool:
            list(pool.map((work := Round(office, pause_s)).work, range(PLANNERS)))
        job, times = program.call("POST", f"maps/{run}/cancel"), np.concatenate(list(work.seconds.values()))
        assert job["status"] == "cancelled", "The map was not being computed throughout."
        print(f"\n{name}, with {manner}: {len(times):,} clicks and {job['tiles_done'] - before} tiles")
        for kind, seconds in sorted(work.seconds.items()):
            show(f"  {kind} ({len(seconds)}), 95th percentile", float(np.percentile(seconds, 95)))
        show("Median", float(np.median(times)))
        met.append(show("95th percentile", float(np.percentile(times, 95)), TARGET_S if any(pause_s) else None))
        show_figure("Saves refused, since another came first", len(work.clashes), 0)
        met.append(show_figure(f"Errors {set(work.errors) or ''}", len(work.errors), 0, most=0))
    print()
    met.append(
        show_figure(f"Lost of {len(office.added) + len(office.comments)} writes", office.lost_writes(), 0, most=0)
    )
    return [*met, show_figure("Stored levels that are out of date", office.stale_levels(), 0, most=0)]


def on_sqlite() -> list[bool]:
    with laptop_server("agency") as (_, program):
        return measure("SQLite", program)


def on_postgresql() -> list[bool]:
    with running() as stack, stack.worker():
        token, certificate = stack.web.run("daynight", "token", "agency").stdout, stack.proxy.certificate
        return measure("PostgreSQL", Program(stack.url, token, certificate), certificate)


if __name__ == "__main__":
    ways = {"sqlite": on_sqlite, "postgresql": on_postgresql}
    results = [met for name in sys.argv[1:] or ways for met in ways[name]()]
    sys.exit(0 if all(results) else 1)
