"""What the pages and the API do with spreadsheets."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Prefetch
from django.template.defaultfilters import pluralize

from calc_engine import InputError
from calc_engine.common.errors import Problem
from noiseapp import history
from noiseapp.exchange.sheets.results import HEADINGS, Result, result_of
from noiseapp.exchange.sheets.sites import Sites
from noiseapp.exchange.sheets.writing import write_table
from noiseapp.projects.models import Project, Source
from noiseapp.sheets.models import Sheet
from noiseapp.sheets.storing import NewSites
from noiseapp.storage import documents
from noiseapp.storage.locks import project_lock


@dataclass(frozen=True)
class Imported:
    """`sites` counts those that were made, and `bad` has a problem for each row whose site was skipped."""

    sites: int
    bad: list[Problem]
    warnings: list[str]


def import_sites(project: Project, found: Sites, filename: str, skip_bad: bool, sheet: Sheet | None = None) -> Imported:
    """Raises InputError, with every bad row, unless their sites may be skipped and some site is left.

    The `sheet` that they came from is used up, so that pressing the button twice imports them once.
    """
    if found.bad and not (skip_bad and found.sites):
        error = InputError(found.bad)
        error.problems = list(found.bad)  # past the usual limit
        raise error
    warnings, new, count = warnings_for(project, found), NewSites(project, found.sites), len(found.sites)
    with project_lock(project):
        if sheet is None or Sheet.objects.filter(pk=sheet.pk).delete()[0]:
            new.save()
            history.record(project, f"Imported {count:,} site{pluralize(count)} from {filename}")
    return Imported(count, found.bad, warnings)


def warnings_for(project: Project, found: Sites) -> list[str]:
    warnings = found.warnings + [f"{it.site.name}: {text}" for it in found.sites for text in it.warnings]
    taken = {name.casefold() for name in project.sites.values_list("name", flat=True)}
    if twins := [it.site.name for it in found.sites if (it.site.name or "").casefold() in taken]:
        warnings.append(
            f"The project already has {len(twins):,} of these names, such as “{twins[0]}”. An import adds sites, and "
            "replaces none."
        )
    return warnings


def export_results(project: Project, extension: str) -> bytes:
    """A row for each site, as "csv" or "xlsx"."""
    return write_table(extension, HEADINGS, _results(project))


def _results(project: Project) -> Iterator[Result]:
    with_sources = Prefetch("sources", Source.objects.select_related("roadway"))
    for site in project.sites.prefetch_related(with_sources).iterator(chunk_size=2000):
        sources = list(site.sources.all())
        try:
            yield result_of(documents.read_stored_site(site, sources), documents.unused_roadway_facts(sources))
        except InputError as error:
            yield Result(site.name, None, None, " | ".join(map(str, error.problems)))
