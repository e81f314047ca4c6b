"""Every site's result, as a spreadsheet."""

from collections.abc import Iterator
from typing import IO

from django.db.models import Prefetch

from calc_engine import InputError
from noiseapp.exchange.sheets.results import HEADINGS, Result, result_of
from noiseapp.exchange.sheets.writing import CONTENT_TYPES, write_table
from noiseapp.jobs.work import Attempt, Outcome, ResultFile, Work
from noiseapp.projects.models import Project, Role, Source
from noiseapp.snapshot import read_snapshot
from noiseapp.storage import documents
from noiseapp.storage.sizes import has_few_sites


class ExportResults(Work):
    role = Role.REVIEWER
    if_unfinished = "No file was made."

    extension: str

    def title(self) -> str:
        return f"Results of {self.get_project()} as {self.extension}"

    def is_small(self, file: IO[bytes] | None) -> bool:
        return has_few_sites(self.get_project())

    def run(self, attempt: Attempt) -> Outcome:
        with read_snapshot():
            project = self.get_project()
            content = write_table(self.extension, HEADINGS, _results(project, attempt))
        content_type = CONTENT_TYPES[self.extension]
        file = ResultFile(name=f"{project} results", extension=self.extension, content_type=content_type)
        return attempt.finish_with_file(content, file)


def _results(project: Project, attempt: Attempt) -> Iterator[Result]:
    with_sources, count = Prefetch("sources", Source.objects.select_related("roadway")), project.sites.count()
    for done, site in enumerate(project.sites.prefetch_related(with_sources).iterator(chunk_size=2000)):
        attempt.report("Assessing sites", done, count)
        sources = list(site.sources.all())
        try:
            yield result_of(documents.read_stored_site(site, sources), documents.unused_roadway_facts(sources))
        except InputError as error:
            yield Result(site.name, None, None, " | ".join(map(str, error.problems)))
