"""The work of importing a table of measurements."""

from typing import IO

from django.urls import reverse

from noiseapp.calibration import measurements
from noiseapp.exchange.measurements import read_measurements
from noiseapp.jobs.files import unpacks_to_at_most
from noiseapp.jobs.work import Attempt, Outcome, Work
from noiseapp.storage.locks import project_lock
from noiseapp.storage.sizes import TABLE_BYTES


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
