"""The work of importing a table of measurements, and of reading a meter's log."""

from contextlib import suppress
from dataclasses import asdict
from io import BytesIO
from typing import IO, Any

from django.core.exceptions import ObjectDoesNotExist
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import localize

from noiseapp.calibration import measurements
from noiseapp.exchange.measurements import LogError, read_log, read_measurements
from noiseapp.exchange.uploads import refuse_file
from noiseapp.jobs.files import parts_of, store, unpacks_to_at_most
from noiseapp.jobs.models import Job
from noiseapp.jobs.work import Attempt, Outcome, Work
from noiseapp.projects.models import Role
from noiseapp.storage.locks import project_lock
from noiseapp.storage.sizes import METER_LOG_BYTES, TABLE_BYTES

NO_LONGER_KEPT = "The file is no longer kept. Upload it again."


class ImportMeasurements(Work):
    if_unfinished = "Nothing was imported."

    name: str

    def title(self) -> str:
        return f"Importing {self.name}"

    def back(self) -> str:
        return reverse("measurements-import", args=[self.project])

    def is_small(self, file: IO[bytes] | None) -> bool:
        return unpacks_to_at_most(file, TABLE_BYTES)

    def run(self, attempt: Attempt) -> Outcome:
        attempt.report("Reading the file")
        found, notes = read_measurements(attempt.file.read())
        with project_lock(project := self.get_project()):
            added = measurements.add_many(project, found, self.name)
            repeats = f" {len(found) - added:,} were there already." if added < len(found) else ""
            message = " ".join([f"Imported {added:,} measurements.{repeats}", *notes])
            return attempt.finish(Outcome(page=reverse("measurements", args=[project.pk]), message=message))


class ReadMeterLog(Work):
    """It changes nothing in the project. Its `data` is what the page of a log shows.

    The file stays with the job, as a job's own file does, so that it can be read again with other answers.
    """

    role = Role.REVIEWER
    if_unfinished = "The log was not read."

    name: str
    day_first: bool | None
    column: str | None = None
    sheet: str | None = None
    times_are_ends: bool | None = None
    kept_by: int | None = None  # the job that has the file, if this one was given none

    def title(self) -> str:
        return f"Reading {self.name}"

    def back(self) -> str:
        return reverse("meter-log", args=[self.project])

    def is_small(self, file: IO[bytes] | None) -> bool:
        if self.kept_by is None:
            return unpacks_to_at_most(file, METER_LOG_BYTES)
        is_short = self._keeper().upload_size <= METER_LOG_BYTES
        return is_short and unpacks_to_at_most(BytesIO(self._kept_file()), METER_LOG_BYTES)

    def run(self, attempt: Attempt) -> Outcome:
        attempt.report("Reading the file")
        content = attempt.file.read() if self.kept_by is None else self._kept_file()
        shown = self._shown(content)
        keeper = self.kept_by or self._keep(attempt, content)
        data = shown | {"name": self.name, "kept_by": keeper, "asked": self.model_dump()}
        return attempt.finish(Outcome(page=f"{self.back()}?job={attempt.job.pk}" if attempt.job else "", data=data))

    def _shown(self, content: bytes) -> dict[str, Any]:
        """The levels, or else the problems where another answer may help. Raises InputError."""
        try:
            log = read_log(
                content, self.day_first, column=self.column, sheet=self.sheet, times_are_ends=self.times_are_ends
            )
        except LogError as error:
            if not (self.kept_by or error.choices.columns or len(error.choices.sheets) > 1):
                raise
            return {"problems": [it._asdict() for it in error.problems], "choices": asdict(error.choices)}
        levels = [("l10", "L10", log.l10), ("", "L50", log.l50), ("", "L90", log.l90), ("leq", "Leq", log.leq)]
        shown = asdict(log) | {"start": localize(log.start), "end": localize(log.end)}
        return {"log": shown, "levels": [*levels, ("ldn", "Ldn", log.ldn)], "choices": shown["choices"]}

    def _keep(self, attempt: Attempt, content: bytes) -> int:
        """Work that was done within its request gets a job that is already done, only to hold the file."""
        job = attempt.job or Job.objects.create(
            kind=self.job_kind(), arguments=self.model_dump(), key=self.key(), title=self.title()[:300],
            user=attempt.user, project_id=self.project, upload_size=len(content), attempts=1,
            status=Job.Status.DONE, finished_at=timezone.now(), outcome=Outcome(page=self.back()).model_dump(),
        )  # fmt: skip
        store(job, job.attempts, BytesIO(content))
        return job.pk

    def _keeper(self) -> Job:
        if (job := Job.objects.filter(pk=self.kept_by or 0).first()) is None:
            raise refuse_file(NO_LONGER_KEPT)
        return job

    def _kept_file(self) -> bytes:
        job = self._keeper()
        with suppress(ObjectDoesNotExist):  # it is being swept away
            if len(content := b"".join(parts_of(job, job.attempts))) == job.upload_size:
                return content
        raise refuse_file(NO_LONGER_KEPT)
