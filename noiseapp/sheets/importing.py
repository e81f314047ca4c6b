"""The work of importing a spreadsheet: step by step from the pages, or in one go from the API."""

from typing import IO, Any

from django.db import transaction
from django.template.defaultfilters import pluralize
from django.urls import reverse

from calc_engine import InputError
from calc_engine.common.errors import Problem
from noiseapp.errors import InUse
from noiseapp.exchange.fixes import API_FLAG
from noiseapp.exchange.sheets.sites import Sites, open_table, read_sites
from noiseapp.jobs.files import unpacks_to_at_most
from noiseapp.jobs.uploads import ALREADY_IMPORTED
from noiseapp.jobs.work import Attempt, Outcome, Work
from noiseapp.sheets import previews
from noiseapp.sheets.forms import SheetStep
from noiseapp.sheets.models import Sheet
from noiseapp.sheets.storing import adding_sites
from noiseapp.storage.sizes import TABLE_BYTES


class ReadSheet(Work):
    """Makes the preview that these answers lead to. With `and_import` it imports the file, if nothing is wrong."""

    if_unfinished = "Nothing was imported."

    sheet: int
    name: str
    answers: dict[str, str]
    and_import: bool = False

    def title(self) -> str:
        return f"{'Importing' if self.and_import else 'Reading'} {self.name}"

    def back(self) -> str:
        return reverse("sheet-new", args=[self.project])

    def key(self) -> str:
        return f"sheet {self.sheet}"

    def is_small(self, file: IO[bytes] | None) -> bool:
        return Sheet.holds_at_most(self.sheet, TABLE_BYTES)

    def run(self, attempt: Attempt) -> Outcome:
        if (sheet := Sheet.objects.filter(pk=self.sheet).first()) is None:
            raise InUse([ALREADY_IMPORTED])
        attempt.report("Reading the file")
        try:
            table = open_table(bytes(sheet.data))
        except InputError:
            sheet.delete()
            raise
        form, problems = SheetStep(self.answers, table), []
        preview: dict[str, Any] = {"answers": self.answers, "table": previews.outline(table), "found": None}
        if form.is_valid():
            attempt.report(f"Checking {len(table.rows):,} rows")
            try:
                found = read_sites(
                    table, form.chosen_fields(), form.chosen_values(), form.chosen_mark(), form.agreed_fixes()
                )
                preview["found"] = previews.summary(self.get_project(), found)
                if self.and_import:
                    return self._import(attempt, found, form.cleaned_data["skip_bad"])
            except InUse:
                raise
            except InputError as error:
                problems = error.problems
        with transaction.atomic():
            Sheet.objects.filter(pk=sheet.pk).update(preview=preview | {"problems": problems})
            return attempt.finish(Outcome(page=sheet.get_absolute_url()))

    def _import(self, attempt: Attempt, found: Sites, skip_bad: bool) -> Outcome:
        if not found.sites or (found.bad and not skip_bad):
            advice = "Put them right, or choose to import without their sites." if found.sites else "No site is left."
            raise InputError([Problem("", f"Nothing was imported, because some rows cannot be used. {advice}")])
        count, bad = len(found.sites), len(found.bad)
        message = f"Imported {count:,} site{pluralize(count)}."
        message += f" Left out: {bad:,} bad row{pluralize(bad, ' and its site,s and their sites')}." if bad else ""
        with adding_sites(attempt, project := self.get_project(), found.sites, self.name):
            if not Sheet.objects.filter(pk=self.sheet).delete()[0]:
                raise InUse([ALREADY_IMPORTED])
            return attempt.finish(Outcome(page=project.get_absolute_url(), message=message))


class ImportTable(Work):
    """It fails with every bad row, unless their sites may be skipped and some site is left."""

    if_unfinished = "Nothing was imported."

    name: str
    fields: dict[str, str] = {}
    values: dict[str, str] = {}
    sheet: str | None = None
    decimal_mark: str | None = None
    skip_bad: bool = False
    preview: bool = False
    fixes: list[str] = []

    def title(self) -> str:
        return f"{'Reading' if self.preview else 'Importing'} {self.name}"

    def is_small(self, file: IO[bytes] | None) -> bool:
        return unpacks_to_at_most(file, TABLE_BYTES)

    def run(self, attempt: Attempt) -> Outcome:
        attempt.report("Reading the file")
        table = open_table(attempt.file.read(), self.fields, self.sheet)
        attempt.report(f"Checking {len(table.rows):,} rows")
        found = read_sites(table, self.fields, self.values, self.decimal_mark, frozenset(self.fixes))
        project, findings = self.get_project(), [it.with_advice(API_FLAG) for it in found.findings]
        data = {"sites": len(found.sites), "skipped": [problem._asdict() for problem in found.bad]}
        data["offered_fixes"] = list(dict.fromkeys(fix for it in found.findings for fix in it.fixes))
        outcome = Outcome(data=data | {"warnings": findings + previews.warnings_for(project, found)})
        if self.preview:
            return attempt.finish(outcome)
        if found.bad and not (self.skip_bad and found.sites):
            error = InputError(found.bad)
            error.problems = list(found.bad)  # past the usual limit
            raise error
        with adding_sites(attempt, project, found.sites, self.name):
            return attempt.finish(outcome)
