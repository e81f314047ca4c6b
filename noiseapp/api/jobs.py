"""Jobs, and how a route answers when its work may be long."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import IO, Any, Literal

from django.http.response import HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.common.fields import Part
from noiseapp.api.resources import InProject, Resource, Values, page_of, paged
from noiseapp.api.routes import ANY_FILE, answer_header, endpoint, reference
from noiseapp.downloads import streamed_download
from noiseapp.jobs import files, services
from noiseapp.jobs.models import Job
from noiseapp.jobs.responses import file_response
from noiseapp.jobs.work import Attempt, Outcome, Work, work_of
from noiseapp.storage.schemas import make_schema

Fault = make_schema("Fault", Part, field=str, message=str)
Shown = make_schema(
    "Job", Part,
    "`step_done` rises to `step_total` within each step, where that is known. Once the job is done, `result` is the "
    "address of what its route would have given. One that failed or was cancelled has stored nothing.",
    id=int, kind=str, title=str, project=int | None, status=Literal["running", "done", "failed", "cancelled"],
    is_waiting=bool, attempts=int, step=str | None, step_done=int, step_total=int | None, error=str | None,
    errors=list[Fault], warning=str | None, result=str | None, created_at=datetime, finished_at=datetime | None,
)  # fmt: skip
JOB = reference(Shown)


def _show(job: Job) -> Values:
    outcome, result = Outcome.model_validate(job.outcome or {}), None
    if job.status == Job.Status.DONE:
        result = "/api/v1/{}/{}".format(*outcome.made) if outcome.made else f"/api/v1/jobs/{job.pk}/result"
    same = "kind", "title", "status", "is_waiting", "attempts", "step_done", "created_at", "finished_at"
    return (
        {"id": job.pk, "project": job.project_id}
        | {name: getattr(job, name) for name in same}
        | {
            "step": job.step or None,
            "step_total": job.step_total or None,
            "error": f"{job.error}\n{work_of(job).if_unfinished}" if job.error else None,
            "errors": [{"field": field, "message": message} for field, message in job.problems],
            "warning": outcome.warning or None,
            "result": result,
        }
    )


def prefers_async(request: Request) -> bool:
    """RFC 7240: a list of preferences in any letter case, each perhaps with a value and parameters."""
    preferences = re.sub(r'"(\\.|[^"\\])*"', "", request.headers.get("Prefer", "")).split(",")
    return any(re.split("[;=]", it)[0].strip().lower() == "respond-async" for it in preferences)


def answer_work(
    request: Request, work: Work, file: IO[bytes] | None = None, made_in: Resource[Any] | None = None
) -> HttpResponseBase:
    """202 and a job, if that is preferred, or else the result once it is there. Raises InputError."""
    if prefers_async(request):
        started = services.start(work, request.user, file)
        headers = {"Location": f"/api/v1/jobs/{started.pk}", "Preference-Applied": "respond-async"}
        return Response(_show(started), 202, headers=headers)
    if work.is_small(file):
        outcome = work.run(Attempt(request.user, file))
    else:
        job = services.run_and_wait(work, request.user, file)
        if result := (outcome := Outcome.model_validate(job.outcome)).file:
            parts = _with_clean_up(files.parts_of(job, job.attempts), job.delete)
            return streamed_download(parts, result.size, result.content_type, result.name, result.extension)
    if outcome.file:
        return file_response(outcome.file)
    return made_in.answer(request, outcome.made[1], 201) if made_in and outcome.made else Response(outcome.data)


def _with_clean_up(parts: Iterator[bytes], clean_up: Callable[[], object]) -> Iterator[bytes]:
    yield from parts
    clean_up()


def _own_job(request: Request, pk: int) -> Job:
    return get_object_or_404(services.jobs_of(request.user), pk=pk)


@endpoint("List your jobs of the last day", page_of(JOB), query=InProject)
def list_jobs(request: Request, query: InProject) -> Values:
    jobs = services.jobs_of(request.user)
    return paged(request, jobs.filter(project=query.project) if query.project else jobs, query, _show)


@endpoint("Read one of your jobs", JOB)
def read_job(request: Request, pk: int) -> Values:
    return _show(_own_job(request, pk))


@endpoint("Cancel a job, unless it has ended", JOB)
def cancel_job(request: Request, pk: int) -> Values:
    services.cancel(_own_job(request, pk))
    return _show(_own_job(request, pk))


@endpoint(
    "What a job made", media_types=(ANY_FILE, "application/json"),
    description="Its file, or the JSON or the error that its route would have given. It leads on to a new project, "
    "site, roadway or report with 303. Until the job is done, the answer is 409.",
    other_answers={303: OpenApiResponse(description="What it made is at Location.")},
    headers=(answer_header("Location", "The address of what it made.", 303),),
)  # fmt: skip
def job_result(request: Request, pk: int) -> HttpResponseBase:
    services.raise_unless_done(job := _own_job(request, pk))
    if (outcome := Outcome.model_validate(job.outcome)).made:
        return HttpResponseRedirect(_show(job)["result"], status=303)
    return file_response(outcome.file, job) if outcome.file else Response(outcome.data)
