"""What can be issued: a site, one of its scenarios, or a whole project."""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import Any

from calc_engine import InputError, __version__, assess
from calc_engine.common.errors import Problem
from calc_engine.common.text import level_text
from calc_engine.document.site import EXTRAS
from noiseapp.maps import points, results, runs, scenes
from noiseapp.maps.models import Run
from noiseapp.projects.models import Feature, Project, Scenario
from noiseapp.reports.blocks import Block, Bullets, Cell, Paragraph, Report, Section, Table, TableRow, label, number
from noiseapp.reports.maps.sheet import map_sections
from noiseapp.storage.documents import LoadedSite

MOST_SITES = 300  # a few thousand pages
TWO_LEVELS = (
    "A site's Ldn and verdict come from its own sources. Its level on the map comes from the map's features. Where "
    "the two differ much, one of them lacks a source or a shield that the other has."
)


def _digest(project: Project, *facts: object) -> str:
    heading = project.name, project.preparer, project.length_unit, __version__
    return hashlib.sha256(json.dumps([heading, facts], sort_keys=True).encode()).hexdigest()


class OneSite:
    def __init__(self, loaded: LoadedSite, scenario: Scenario | None = None) -> None:
        if scenario in loaded.broken:
            raise InputError([Problem("scenario", f"It no longer fits its site. {loaded.broken[scenario]}")])
        self.loaded, self.scenario, self.site, self.project = loaded, scenario, loaded.site, loaded.site.project
        self.kind = "scenario" if scenario else "site"
        self.place = loaded.scenarios.index(scenario) if scenario else None

    def inputs(self) -> list[dict[str, Any]]:
        document = self.loaded.document
        return [document if self.place is None else document | {"scenarios": [document["scenarios"][self.place]]}]

    def state(self) -> str:
        return _digest(self.project, self.inputs(), self.site.location, self.loaded.warnings(self.scenario))

    def results(self) -> list[dict[str, Any]]:
        site = self.loaded.checked
        site = site if self.place is None else site.under(site.scenarios[self.place])
        return [assess(site.model_copy(update={"include": list(EXTRAS)})).as_json()]

    def reports(self) -> list[Report]:
        return [self.loaded.report(self.scenario)]


class WholeProject:
    """`report_step` is told of its progress, as `Attempt.report` is. Raises InputError."""

    kind, site, scenario = "project", None, None

    def __init__(self, project: Project, report_step: Callable[..., None] = lambda *step: None) -> None:
        if (count := project.sites.count()) > MOST_SITES:
            why = f"A project report holds at most {MOST_SITES} sites, not {count:,}. Export the results instead."
            raise InputError([Problem("project", why)])
        self.project, self.sites = project, [OneSite(LoadedSite(site)) for site in project.sites.all()]
        self.report_step = report_step
        self.run = runs.runs_of(project, None).filter(status=Run.Status.DONE).first()
        self.places = {it.site_id: it for it in project.features.filter(kind="receiver")} if self.run else {}

    def inputs(self) -> list[dict[str, Any]]:
        return [site.loaded.document for site in self.sites]

    def state(self) -> str:
        places = [(key, it.west, it.south) for key, it in self.places.items()]
        run = self.run and (self.run.pk, scenes.fingerprint(self.project, None), places)
        return _digest(self.project, self.project.description, [site.state() for site in self.sites], run)

    def _each_site(self, step: str) -> Iterator[OneSite]:
        for done, site in enumerate(self.sites):
            self.report_step(step, done, len(self.sites))
            yield site

    def results(self) -> list[dict[str, Any]]:
        return [result for site in self._each_site("Assessing sites") for result in site.results()]

    def reports(self) -> list[Report]:
        project, reports = self.project, [site.loaded.report() for site in self._each_site("Writing reports")]
        self.report_step("Drawing the map" if self.run else "Writing the summary")
        about: list[Block] = [Paragraph(project.description)] if project.description else []
        mapped = [_on_the_map(self.places.get(it.site.pk)) for it in self.sites] if self.places else []
        summary = _summary(reports, mapped) if reports else Paragraph("There are none.")
        sections = [Section("sites", "Sites", [*about, summary, *[Paragraph(TWO_LEVELS)] * bool(mapped)])]
        if self.run:
            picture, *details = map_sections(results.noise_map(self.run), project.units)
            caution: list[Block] = [Bullets([results.OUTDATED], "warnings")] if runs.is_outdated(self.run) else []
            sections += [Section("map", "Map", [*caution, *picture.blocks]), *details]
        return [
            Report(project.name, None, sections, (), project.name, project.preparer, kind="Project report", lead=""),
            *reports,
        ]


def _on_the_map(place: Feature | None) -> str:
    try:
        found = points.level_of_site(place) if place else None
    except InputError:  # an edit has left the map unfit to compute, and the report says that it is outdated
        found = None
    return "Indoors" if found and found.is_indoors else level_text(found.ldn if found else None)


def _summary(reports: list[Report], mapped: list[str]) -> Table:
    """`mapped` is empty, or has each site's level on the map."""
    rows = []
    for place, report in enumerate(reports):
        verdict = "Not assessed: no source of its own is heard"
        if lead := report.headline:
            own = "".join(f". {it.title}: {it.outcome.lower()}" for it in lead.findings if it.outcome)
            verdict = f"{lead.verdict}{own}" + f". With {lead.cautions}" * bool(lead.cautions)
        cells = [label(report.title), number(level_text(lead.ldn if lead else None)), Cell(verdict)]
        rows.append(TableRow(cells + [number(it) for it in mapped[place : place + 1]]))
    headings = [label("Site"), number("Ldn, dB"), Cell("Housing"), *[number("On the map, dB")] * bool(mapped)]
    return Table("Summary", headings, rows, "Each site's own report follows in the PDF")


Subject = OneSite | WholeProject
