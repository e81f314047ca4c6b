"""From an uploaded spreadsheet, through its preview, to sites; and the results back out."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.cache import never_cache

from calc_engine import InputError, assess
from noiseapp import access
from noiseapp.downloads import download
from noiseapp.exchange.sheets.columns import columns
from noiseapp.exchange.sheets.sites import Sites, open_table, read_sites
from noiseapp.exchange.sheets.template import template as template_bytes
from noiseapp.exchange.sheets.writing import CONTENT_TYPES
from noiseapp.exchange.uploads import uploaded
from noiseapp.projects.models import Project
from noiseapp.sheets import services
from noiseapp.sheets.forms import SheetStep
from noiseapp.sheets.models import Sheet

MOST_PREVIEWED = 8


def new(request: HttpRequest, pk: int) -> HttpResponse:
    project, problem = access.get_for_edit(request, Project, pk), ""
    if request.method == "POST":
        try:
            name, data = uploaded(request.FILES.get("file"))
            open_table(data)
            return redirect(Sheet.objects.create(project=project, name=name, data=data))
        except InputError as error:
            problem = " ".join(it.message for it in error.problems)
    waiting = project.sheets.defer("data").order_by("-pk")
    return render(request, "sheets/upload.html", {"project": project, "problem": problem, "waiting": waiting})


@never_cache
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    sheet = access.get_for_edit(request, Sheet, pk)
    table = open_table(bytes(sheet.data))
    if request.method == "POST":
        is_as_shown = _record(request, sheet, SheetStep(sheet.answers, table))
        if request.POST.get("action") != "import":
            return redirect(sheet)
        if not is_as_shown:
            messages.info(request, "Nothing is imported yet. Check the preview of your changes, then press Import.")
            return redirect(sheet)
    form, found, problem = SheetStep(sheet.answers, table), None, ""
    if form.is_valid():
        try:
            found = read_sites(table, form.chosen_fields(), form.chosen_values(), form.chosen_mark())
        except InputError as error:
            problem = " ".join(it.message for it in error.problems if not form.claim(it))
    if found and request.method == "POST":
        if found.sites and (form.cleaned_data["skip_bad"] or not found.bad):
            return _finish(request, sheet, found)
        advice = "Put them right, or choose to import without their sites." if found.sites else "No site is left."
        problem = f"Nothing was imported, because some rows cannot be used. {advice}"
    context: dict[str, Any] = {"project": sheet.project, "sheet": sheet, "table": table, "problem": problem}
    if found:
        context |= {"found": found, "warnings": services.warnings_for(sheet.project, found)}
        context["first"] = [assess(it.site) for it in found.sites[:MOST_PREVIEWED]]
        assumed = (it for site in context["first"] for source in site.sources for it in source.assumptions)
        titles = {key: column.title for key, column in columns().items()} | {"mix_pct": "Vehicle mix"}
        context["assumed"] = sorted({(titles.get(it.field, it.field), it.value) for it in assumed})
    return render(request, "sheets/preview.html", context | {"form": form, "checked": [form]})


def _record(request: HttpRequest, sheet: Sheet, form: SheetStep) -> bool:
    """Keeps what was typed. False if that changes the preview."""
    sheet.answers = form.typed_in(request.POST)
    Sheet.objects.filter(pk=sheet.pk).update(answers=sheet.answers)
    now = SheetStep(sheet.answers, form.table).answers
    return all(now.get(name, "") == form.answers.get(name, "") for name in form.fields if name != "skip_bad")


def _finish(request: HttpRequest, sheet: Sheet, found: Sites) -> HttpResponse:
    try:
        count = services.import_sites(sheet.project, found, sheet.name, skip_bad=True, sheet=sheet).sites
    except InputError as error:
        messages.warning(request, f"Nothing was imported. {error.problems[0].message}")
        return redirect(sheet)
    left_out = f" Left out: {len(found.bad):,} bad row{pluralize(len(found.bad), ' and its site,s and their sites')}."
    messages.success(request, f"Imported {count:,} site{pluralize(count)}.{left_out * bool(found.bad)}")
    return redirect(sheet.project)


def discard(request: HttpRequest, pk: int) -> HttpResponse:
    sheet = access.get_for_edit(request, Sheet, pk)
    if request.method != "POST":
        return redirect(sheet)
    sheet.delete()
    return redirect("sheet-new", sheet.project_id)


def _content_type(extension: str) -> str:
    if extension not in CONTENT_TYPES:
        raise Http404
    return CONTENT_TYPES[extension]


def template(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    access.get_for_view(request, Project, pk)
    content_type = _content_type(extension)
    return download(template_bytes(extension), content_type, "sites template", extension)


def results(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    project, content_type = access.get_for_view(request, Project, pk), _content_type(extension)
    return download(services.export_results(project, extension), content_type, f"{project} results", extension)
