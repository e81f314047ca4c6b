"""Starting, finding and cancelling jobs."""

import time
from typing import IO, Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from calc_engine import InputError
from calc_engine.common.errors import Problem
from noiseapp.errors import InUse
from noiseapp.jobs import files, messages, runner
from noiseapp.jobs.heartbeat import heartbeat
from noiseapp.jobs.models import FilePart, Job, LongWork
from noiseapp.jobs.work import Work
from noiseapp.projects.models import Project

MOST_RUNNING = 20  # of one user


def jobs_of(user: Any) -> QuerySet[Job]:
    """Someone who has left a project can no longer reach what was exported from it."""
    theirs = Project.objects.filter(members__user=user)
    return Job.objects.filter(Q(project=None) | Q(project__in=theirs), user=user)


def _create(work: Work, user: Any, file: IO[bytes] | None, **flags: bool) -> Job:
    job = Job.objects.create(
        kind=work.job_kind(), arguments=work.model_dump(), key=work.key(), title=work.title()[:300],
        user_id=user.pk, project_id=work.project, **flags,
        upload_size=files.size_of(file) if file else 0, claimed_at=timezone.now() if file else None,
    )  # fmt: skip
    if file:  # the claim keeps workers off until all of it is there
        unbegun = Job.objects.filter(pk=job.pk, attempts=0)
        with heartbeat(lambda: unbegun.update(claimed_at=timezone.now(), heartbeat_at=timezone.now())):
            files.store(job, FilePart.UPLOAD, file)
        job.release_claims()
        job.claimed_at = None
    return job


def start(work: Work, user: Any, file: IO[bytes] | None = None, is_listed: bool = False) -> Job:
    """A job that a worker will take up. Raises InUse."""
    if jobs_of(user).filter(status=Job.Status.RUNNING, is_awaited=False).count() >= MOST_RUNNING:
        raise InUse([Problem("", f"You have {MOST_RUNNING} jobs running. Wait for one to end, or cancel it.")])
    job = _create(work, user, file, is_listed=is_listed)
    transaction.on_commit(lambda: messages.send(job))
    return job


def run_and_wait(work: Work, user: Any, file: IO[bytes] | None = None) -> Job:
    """A job that is done, for a caller who will wait. It needs no worker. Raises as `raise_unless_done` does."""
    job = _create(work, user, file, is_awaited=True)
    while job.is_running:
        runner.run_in_process(job)
        job = wait_for(job, runner.POLL_SECONDS)
    raise_unless_done(job)
    return job


def wait_for(job: Job, seconds: float) -> Job:
    """The job once it has ended, or as it is after that long. One that was deleted counts as cancelled."""
    deadline = time.monotonic() + seconds
    while Job.objects.filter(pk=job.pk, status=Job.Status.RUNNING).exists() and time.monotonic() < deadline:
        time.sleep(0.03)
    job.status = Job.Status.CANCELLED
    return Job.objects.filter(pk=job.pk).first() or job


def raise_unless_done(job: Job) -> None:
    """Passes a job that is done. For any other it raises what its work raised, or else InUse."""
    if job.problems:
        error = (InUse if job.is_conflict else InputError)([])
        error.problems, error.args = [Problem(*it) for it in job.problems], (job.error,)
        raise error
    if job.status != Job.Status.DONE:
        state = {"running": "is not done yet", "failed": "failed", "cancelled": "was cancelled"}[job.status]
        raise InUse([Problem("", f"The job {state}. {job.error}".strip())])


def cancel(work: LongWork) -> None:
    """A map or a job. One that has already ended stays as it is."""
    type(work)._default_manager.filter(pk=work.pk, status=work.Status.RUNNING).update(status=work.Status.CANCELLED)
