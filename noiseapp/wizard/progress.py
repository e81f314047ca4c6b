"""Where a draft stands: which steps are asked, what they give so far, and what the engine makes of that."""

import hashlib
import json
import re
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

import calc_engine
from calc_engine.common.text import amount_text
from noiseapp.projects.models import Roadway, Site, Source
from noiseapp.questions.evening import about_cnel
from noiseapp.questions.fields import Choice
from noiseapp.questions.roadway import ROADWAY_STEPS
from noiseapp.questions.step import Answers, Step, SummaryRow, Values
from noiseapp.reports.units import UNITS
from noiseapp.storage.services import read_site_with
from noiseapp.wizard.flows import FLOWS, NEW_ROADWAY, RoadwayStep
from noiseapp.wizard.models import Draft


class Progress:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.flow, self.units = draft, FLOWS[draft.kind], UNITS[draft.units]
        self.type, self.method_reason = self.flow.pick(draft.answers)
        self.answers: Answers = draft.answers | {"type": self.type} | about_cnel(draft.project.evening_pct)
        self.roadways = {str(road.pk): road for road in self._offered_roadways()} if self.flow.has_roadway else {}
        self.roadway = self.roadways.get(self.answers.get("roadway", ""))
        self.steps = [self._form(step) for step in self.flow.steps if self._is_asked(step)]
        self.other_problems: list[str] = []
        self.site = self._read()

    @property
    def is_hourly(self) -> bool:
        return self.type == Source.HOURLY

    def step(self, slug: str) -> Step | None:
        return next((step for step in self.steps if step.slug == slug), None)

    def is_done(self, step: Step) -> bool:
        return step.slug in self.draft.submissions and step.is_valid()

    @property
    def first_open(self) -> Step | None:
        return next((step for step in self.steps if not self.is_done(step)), None)

    @property
    def fingerprint(self) -> str:
        """Changes whenever what would be saved does."""
        return hashlib.sha256(json.dumps(self.answers, sort_keys=True).encode()).hexdigest()

    @cached_property
    def source(self) -> Source:
        """The source as answered so far, with its site and roadway. Whatever is new is not yet saved."""
        draft = self.draft
        site = draft.site or Site(project=draft.project)
        if not draft.site:
            site.assign(self._values("site"))
        roadway = self.roadway
        if self.flow.has_roadway and not roadway and not self.is_hourly:
            roadway = Roadway(project=draft.project)
            roadway.assign(self._values("roadway"))
        source = Source(site=site, roadway=roadway)
        if draft.source:
            source.pk, source.created_at, source._state.adding = draft.source.pk, draft.source.created_at, False
        source.assign(self._values("source") | {"type": self.type})
        return source

    def roadway_summary(self) -> list[SummaryRow]:
        """What an existing roadway brings with it."""
        values = self.roadway.values() if self.roadway else {}
        known = about_cnel(values.get("evening_pct")) | {"type": self.type}
        forms = [step(known | step(known, self.units).answers_for(values), self.units) for step in ROADWAY_STEPS]
        return [row for form in forms if form.is_valid() for row in form.summary() if row.field != "road_name"]

    def _offered_roadways(self) -> QuerySet[Roadway]:
        """An import may bring thousands. Those are chosen on the map, and are listed here once a site hears them."""
        chosen = self.answers.get("roadway", "")
        offered = Q(line__layer=None) | Q(Exists(Source.objects.filter(roadway=OuterRef("pk"))))
        return self.draft.project.roadways.filter(
            offered | Q(pk=chosen) if re.fullmatch("[0-9]{1,18}", chosen) else offered
        )

    def _is_asked(self, step: type[Step]) -> bool:
        if step is RoadwayStep:
            return bool(self.roadways) or self.answers.get("roadway", NEW_ROADWAY) not in (NEW_ROADWAY, "")
        if (step.part == "site" and self.draft.site) or (step.part == "roadway" and self.roadway):
            return False
        return step.is_asked(self.answers)

    def _form(self, step: type[Step]) -> Step:
        form = step(self.answers, self.units)
        if isinstance(form, RoadwayStep) and isinstance(choice := form.fields["roadway"], Choice):
            names = {key: road.name for key, road in self.roadways.items()}
            notes = {
                key: f"{amount_text(road.adt, 'vehicles')} a day at {amount_text(road.speed_mph, 'mph')}"
                for key, road in self.roadways.items()
            }
            choice.offer(
                {NEW_ROADWAY: "Another, whose hourly counts I have" if self.is_hourly else "A new road"} | names, notes
            )
        return form

    def _values(self, part: str) -> Values:
        valid = [step for step in self.steps if step.part == part and step.is_valid()]
        return {key: value for step in valid for key, value in step.values().items()}

    def _read(self) -> Any:
        """The site, or its loudest hour, with this source last. Problems go to the steps that they belong to."""
        try:
            return read_site_with(self.source)
        except calc_engine.InputError as error:
            is_complete = all(step.is_valid() for step in self.steps)
            for problem in error.problems:
                if not any(step.claim(problem) for step in self.steps if step.is_valid()) and is_complete:
                    self.other_problems.append(self.units.render(problem.message))
            return None
