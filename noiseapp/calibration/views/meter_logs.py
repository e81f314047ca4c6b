"""The page that reads a meter's log, and reads it again with other answers."""

from io import BytesIO
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from calc_engine import InputError
from noiseapp.access import get_for_view, get_from_query
from noiseapp.calibration.importing import NO_LONGER_KEPT, ReadMeterLog
from noiseapp.exchange.uploads import refuse_file, uploaded
from noiseapp.jobs.models import Job
from noiseapp.jobs.responses import run_or_show_job
from noiseapp.jobs.services import jobs_of
from noiseapp.jobs.work import Attempt, Outcome
from noiseapp.projects.models import Project

DAY_FIRST = {"month": False, "day": True}
ARE_ENDS = {"starts": False, "ends": True}


def read(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Shows the levels of an uploaded log, which for a large one are those of the job that read it."""
    context: dict[str, Any] = {"project": get_for_view(request, Project, pk)}
    jobs = jobs_of(request.user).filter(project=pk, kind="read_meter_log")
    if request.method == "POST":
        try:
            work, file = _asked_for(request, pk, jobs)
            if not work.is_small(file):
                return run_or_show_job(request, work, file)
            context |= work.run(Attempt(request.user, file)).data
        except InputError as error:
            context["problems"] = error.problems
    elif job := get_from_query(request, "job", jobs):
        context |= Outcome.model_validate(job.outcome or {}).data
    return render(request, "measurements/log.html", context)


def _asked_for(request: HttpRequest, project: int, jobs: QuerySet[Job]) -> tuple[ReadMeterLog, BytesIO | None]:
    """The work, and its file unless one of the user's own jobs has that. Raises InputError."""
    answers = request.POST
    if kept_by := answers.get("kept_by"):
        job = jobs.filter(pk=kept_by).first() if kept_by.isdecimal() and len(kept_by) < 19 else None
        if job is None:
            raise refuse_file(NO_LONGER_KEPT)
        name, file, keeper = job.arguments["name"], None, job.pk
    else:
        name, data = uploaded(request.FILES.get("file"))
        file, keeper = BytesIO(data), None
    work = ReadMeterLog(
        project=project,
        name=name,
        kept_by=keeper,
        column=answers.get("column", "")[:200] or None,
        sheet=answers.get("sheet", "")[:200] or None,
        day_first=DAY_FIRST.get(answers.get("dates", "")),
        times_are_ends=ARE_ENDS.get(answers.get("times", "")),
    )
    return work, file
