"""The page of a job, which only the user who started it can reach."""

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from noiseapp.errors import if_there_is_room
from noiseapp.jobs import services
from noiseapp.jobs.models import Job
from noiseapp.jobs.responses import file_response, go_to_result
from noiseapp.jobs.work import WAITING_FOR_ROOM, Outcome, work_of

MOST_PROBLEMS = 20


def _own_job(request: HttpRequest, pk: int) -> Job:
    return get_object_or_404(services.jobs_of(request.user), pk=pk)


@require_safe
@never_cache
def detail(request: HttpRequest, pk: int) -> HttpResponseBase:
    """While the job runs, htmx asks for this again and again. Once it has made something, this leads there."""
    job, is_poll = _own_job(request, pk), "HX-Request" in request.headers
    outcome, work = Outcome.model_validate(job.outcome or {}), work_of(job)
    if is_poll and not job.is_running:
        return HttpResponseClientRedirect(job.get_absolute_url())
    if job.is_listed and not job.is_running:
        with if_there_is_room():
            Job.objects.filter(pk=pk).update(is_listed=False)
    if outcome.page:
        return go_to_result(request, outcome)
    problems = [message if field in ("", "file") else f"{field}: {message}" for field, message in job.problems]
    context = {
        "project": job.project,
        "job": job,
        "outcome": outcome,
        "is_put_off": job.step == WAITING_FOR_ROOM,
        "back": work.back(),
        "if_unfinished": work.if_unfinished,
        "problems": problems[:MOST_PROBLEMS] or [job.error],
        "more_problems": max(0, len(problems) - MOST_PROBLEMS),
    }
    return render(request, "jobs/progress.html" if is_poll else "jobs/job.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    services.cancel(job := _own_job(request, pk))
    return redirect(job)


@require_safe
@never_cache
def file(request: HttpRequest, pk: int) -> HttpResponseBase:
    job = _own_job(request, pk)
    if (result := Outcome.model_validate(job.outcome or {}).file) is None:
        raise Http404
    return file_response(result, job)
