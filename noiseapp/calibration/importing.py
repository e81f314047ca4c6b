"""The work of importing a table of measurements, and of reading a meter's log."""

from dataclasses import asdict
from typing import IO

from django.urls import reverse
from django.utils.formats import localize

from noiseapp.calibration import measurements
from noiseapp.exchange.measurements import read_log, read_measurements
from noiseapp.jobs.files import unpacks_to_at_most
from noiseapp.jobs.work import Attempt, Outcome, Work
from noiseapp.projects.models import Role
from noiseapp.storage.locks import project_lock
from noiseapp.storage.sizes import METER_LOG_BYTES, TABLE_BYTES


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
    """It stores nothing. Its `data` is what the page of a log shows."""

    role = Role.REVIEWER
    if_unfinished = "The log was not read."

    name: str
    day_first: bool | None

    def title(self) -> str:
        return f"Reading {self.name}"

    def back(self) -> str:
        return reverse("meter-log", args=[self.project])

    def is_small(self, file: IO[bytes] | None) -> bool:
        return unpacks_to_at_most(file, METER_LOG_BYTES)

    def run(self, attempt: Attempt) -> Outcome:
        attempt.report("Reading the file")
        log = read_log(attempt.file.read(), self.day_first)
        levels = [("l10", "L10", log.l10), ("", "L50", log.l50), ("", "L90", log.l90), ("leq", "Leq", log.leq)]
        shown = asdict(log) | {"start": localize(log.start), "end": localize(log.end)}
        data = {"name": self.name, "log": shown, "levels": [*levels, ("ldn", "Ldn", log.ldn)]}
        return attempt.finish(Outcome(page=f"{self.back()}?job={attempt.job.pk}" if attempt.job else "", data=data))
