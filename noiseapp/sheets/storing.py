"""Site documents as stored sites, sources and roadways, saved in bulk."""

import json
import math
from collections.abc import Sequence

from django.db.models import Count, Max

from calc_engine import InputError, read_site
from calc_engine.sources.hud.road import COUNTS
from noiseapp.exchange.sheets.rows import Document
from noiseapp.exchange.sheets.sites import TableSite
from noiseapp.projects.models import Project, Roadway, Site, Source
from noiseapp.storage import levels
from noiseapp.storage.bulk import PreparedRows
from noiseapp.storage.services import MAX_NAME_LENGTH


class NewSites:
    """Checked, assessed and ready to insert, all without the write lock, which `save` then needs only briefly.

    Roads of one name and traffic share a roadway, with the project's own too. Raises InputError.
    """

    def __init__(self, project: Project, found: Sequence[TableSite]) -> None:
        self.project_id, self.found = project.pk, found
        self._prepare()

    def save(self) -> None:
        """Call it in the project's turn."""
        if self._state() != self.state:
            self._prepare()
        for rows in self.tables:
            rows.insert()

    def _state(self) -> object:
        """Of what the sites were checked against."""
        project = Project.everything.filter(pk=self.project_id)
        return project.aggregate(Max("updated_at"), Max("roadways__updated_at"), Count("roadways"))

    def _prepare(self) -> None:
        self.state, project = self._state(), Project.everything.get(pk=self.project_id)
        named = {_identity(roadway): roadway for roadway in project.roadways.all()}
        sites, sources, roadways = [], [], []
        for each in self.found:
            site, heard = Site(project=project), []
            site.assign(each.document)
            for values in map(_with_daily_traffic, each.document["sources"]):
                roadway = None
                if "adt" in values:
                    roadway = new = Roadway(project=project)
                    new.assign({"name": f"Road at {site.name}"[:MAX_NAME_LENGTH]} | values)
                    if "name" in values:  # two roads without a name are not known to be one
                        roadway = named.setdefault(_identity(new), new)
                    if roadway is new:
                        roadways.append(new)
                    values = {key: value for key, value in values.items() if key not in Roadway.document_fields}
                source = Source(site=site, roadway=roadway)
                source.assign(values)
                heard.append(source)
            levels.set_level(site, heard)
            sites.append(site)
            sources += heard
        self.tables = PreparedRows(Roadway, roadways), PreparedRows(Site, sites), PreparedRows(Source, sources)


def _identity(roadway: Roadway) -> str:
    values = {key: float(it) if isinstance(it, int) else it for key, it in roadway.values().items()}
    return json.dumps(values, sort_keys=True)


def _with_daily_traffic(source: Document) -> Document:
    """HUD's counts by class as the total and mix that a roadway holds, provided that the level stays the same."""
    adt = sum(source.get(count, 0) for count in COUNTS)
    if source["type"] != "road_hud" or not adt:
        return source
    mix = {vehicle: 100 * (source.get(count, 0) / adt) for count, vehicle in COUNTS.items()}
    changed = {key: value for key, value in source.items() if key not in COUNTS} | {"adt": adt, "mix_pct": mix}
    try:
        site = read_site({"ground": "hard", "sources": [source, changed]})
    except InputError:
        return source
    # A count on the very edge of a step of HUD's stop-sign table can cross it by rounding.
    before, after = (it.level(site.setting) or 0 for it in site.sources)
    return changed if math.isclose(before, after, rel_tol=1e-12) else source
