from typing import Any

from django.db import transaction

from noiseapp.history import last_change
from noiseapp.projects.models import Project, Site, Source
from noiseapp.questions.evening import about_cnel
from noiseapp.questions.step import Answers
from noiseapp.reports.units import UNITS
from noiseapp.storage.locks import lock_and_reload
from noiseapp.storage.services import read_alone, save_source
from noiseapp.wizard.flows import FLOWS, NEW_ROADWAY, kind_of
from noiseapp.wizard.models import Draft
from noiseapp.wizard.progress import Progress


def start(owner: Any, project: Project, kind: str, site: Site | None = None) -> Draft:
    return Draft.objects.create(owner=owner, project=project, site=site, kind=kind, units=project.units.symbol)


@transaction.atomic
def start_editing(owner: Any, source: Source) -> Draft:
    """The draft for changing a source. Unsaved changes are picked up again, so two tabs work on one draft."""
    draft = Draft.objects.filter(owner=owner, source=source).first() or Draft(owner=owner, source=source)
    if not draft.is_changed:
        _load_answers(draft, source)
    return draft


def start_copy(owner: Any, source: Source) -> Draft:
    """A draft of a copy, which doubles the noise and so waits to be saved. `source` itself need not be saved."""
    draft = Draft(owner=owner, is_changed=True)
    _load_answers(draft, source)
    return draft


def _load_answers(draft: Draft, source: Source) -> None:
    draft.project, draft.site, draft.kind = source.site.project, source.site, kind_of(source.values())
    draft.units = draft.project.units.symbol
    no_roadway = NEW_ROADWAY if source.is_hourly else ""
    answers = {"type": source.type, "roadway": str(source.roadway_id or no_roadway)}
    answers |= about_cnel(draft.project.evening_pct, source.details.get("evening_pct"))
    asked = []
    for step in FLOWS[draft.kind].steps:
        if step.part == "source" and step.is_asked(answers):
            answers |= step(answers, UNITS[draft.units]).answers_for(source.values())
            asked.append(step.slug)
    draft.answers, draft.based_on = answers, draft.source.updated_at if draft.source else None
    draft.submissions = {slug: draft.submissions.get(slug, 0) + 1 for slug in asked}
    draft.save()


@transaction.atomic
def record(draft: Draft, slug: str, answers: Answers, *, sent: bool, page_version: str | None = None) -> None:
    """Keep one step's answers, and leave the other steps as another tab may have left them.

    Typing is recorded in the background with its `page_version`. A late one of those, from a page that has since been
    sent, is dropped: it could put a half-typed number over the whole one.
    """
    draft.refresh_from_db(from_queryset=Draft.objects.select_for_update())
    count = draft.submissions.get(slug, 0)
    if page_version is not None and page_version != str(count):
        return
    draft.is_changed |= any(draft.answers.get(name, "") != text for name, text in answers.items())
    draft.answers |= answers
    if sent:
        draft.submissions[slug] = count + 1
    draft.save()


def fields_changed_by_saving(draft: Draft, source: Source) -> list[str]:
    """The titles of what saving the draft as it stands would change. The API can store more than the wizard asks."""
    progress = Progress(draft)
    if progress.site is None:
        return []
    stored, shown = read_alone(source), read_alone(progress.source)
    fields = type(stored).model_fields
    return [str(it.title or name) for name, it in fields.items() if getattr(stored, name) != getattr(shown, name, None)]


def acknowledge_outside_change(draft: Draft) -> str | None:
    """If someone has saved the draft's source meanwhile: words on what they changed. It says so only once."""
    if draft.source is None:
        return None
    lock_and_reload(draft.source)
    if draft.based_on in (None, draft.source.updated_at):
        return None
    draft.based_on = draft.source.updated_at
    draft.save()
    return last_change(draft.source)


@transaction.atomic
def finish(progress: Progress) -> Source:
    """Save the source. The draft goes on as its editor, so that going back and saving again makes no second one."""
    draft = progress.draft
    draft.source, draft.is_changed = save_source(progress.source), False
    _load_answers(draft, draft.source)
    return draft.source
