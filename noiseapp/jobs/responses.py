"""What a page's view answers with, when it has been asked for work that may be long."""

from typing import IO, Any

from django.contrib import messages
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from calc_engine import InputError
from noiseapp.downloads import download, streamed_download
from noiseapp.jobs import files, services
from noiseapp.jobs.models import Job
from noiseapp.jobs.work import Attempt, Outcome, ResultFile, Work

LOOK_UP_SECONDS = 0.5


def run_or_show_job(request: HttpRequest, work: Work, file: IO[bytes] | None = None) -> HttpResponseBase:
    """The result of small work, or the way to the page of a job. Raises InputError."""
    if work.is_small(file):
        outcome = work.run(Attempt(request.user, file))
        return file_response(outcome.file) if outcome.file else go_to_result(request, outcome)
    # Asking again, as by a double click, starts afresh: the job before may have read what has since been changed.
    # A job that is not listed was asked for through the API, and is left alone.
    earlier = [] if file else list(_same_jobs(request, work).filter(status=Job.Status.RUNNING, is_listed=True))
    for job in earlier:
        job.is_listed = False
        job.save(update_fields=["is_listed"])
        services.cancel(job)
    return redirect(services.start(work, request.user, file, is_listed=True))


def run_or_warn(request: HttpRequest, work: Work) -> HttpResponseBase:
    """The same for work that has no form to show its problems on."""
    try:
        return run_or_show_job(request, work)
    except InputError as error:
        messages.warning(request, error.problems[0].message)
        return redirect(work.back())


def look_up(request: HttpRequest, work: Work) -> dict[str, Any] | None:
    """The `data` of work that only reads, or None if the page should ask again. Raises InputError.

    The fields of the work must change whenever its answer could.
    """
    if work.is_small(None):
        return work.run(Attempt(request.user)).data
    job = _same_jobs(request, work).first() or services.start(work, request.user)
    if (job := services.wait_for(job, LOOK_UP_SECONDS)).is_running:
        return None
    if job.status != Job.Status.DONE:
        Job.objects.filter(pk=job.pk).delete()  # so that asking again tries again
    services.raise_unless_done(job)
    return Outcome.model_validate(job.outcome).data


def running_job(request: HttpRequest, work: Work) -> Job | None:
    job: Job | None = _same_jobs(request, work).filter(status=Job.Status.RUNNING).first()
    return job


def _same_jobs(request: HttpRequest, work: Work) -> Any:
    return services.jobs_of(request.user).filter(key=work.key())


def leads_to(response: HttpResponseBase, thing: Any) -> bool:
    return bool(response.get("Location") == thing.get_absolute_url())


def go_to_result(request: HttpRequest, outcome: Outcome) -> HttpResponseBase:
    if outcome.message:
        messages.success(request, outcome.message)
    if outcome.warning:
        messages.warning(request, outcome.warning)
    return redirect(outcome.page)


def file_response(file: ResultFile, job: Job | None = None) -> HttpResponseBase:
    if job is None:
        return download(file.content or b"", file.content_type, file.name, file.extension)
    return streamed_download(files.parts_of(job, job.attempts), file.size, file.content_type, file.name, file.extension)
