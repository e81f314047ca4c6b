"""Taking up a job, and seeing one attempt at it through. Any step may be repeated, or cut off, without harm."""

import errno
import logging
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import datetime, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from calc_engine import InputError
from noiseapp import history
from noiseapp.errors import NO_ROOM, InUse, if_there_is_room, is_disk_fault
from noiseapp.jobs import disk, files, messages, processes
from noiseapp.jobs.heartbeat import heartbeat
from noiseapp.jobs.models import MOST_ATTEMPTS, FilePart, Job, is_unclaimed
from noiseapp.jobs.work import WAITING_FOR_ROOM, Attempt, Stopped, work_of

OUTAGES = OperationalError, InterfaceError
WORKER_STOPPED = f"It was begun {MOST_ATTEMPTS} times, and each time its worker stopped. It may have run out of memory."
REQUEST_ENDED = "The server stopped while a request was waiting for it."
AFRESH = {"scratch": None, "step": "", "step_done": 0, "step_total": 0}
LONGEST_PAUSE = timedelta(minutes=10)
POLL_SECONDS = 0.5
log = logging.getLogger(__name__)
_free_processes = threading.Semaphore(settings.JOB_PROCESSES)


def take_up(job_id: int) -> bool:
    """A worker's step. It does not wait for the job's process, so that maps go on meanwhile."""
    free = Job.objects.filter(is_unclaimed(), pk=job_id, status=Job.Status.RUNNING)
    if (job := free.first()) and job.is_awaited:  # its caller got an error and will try again, so it must not be done
        free.update(status=Job.Status.FAILED, error=REQUEST_ENDED, finished_at=timezone.now())
    elif job and not disk.can_be_written():
        log.warning("Job %s is waiting for room on the disk.", job_id)
    elif job and work_of(job).runs_in_thread:
        if attempt := claim(job):
            with _put_off_without_room(attempt), heartbeat(lambda: renew_claim(attempt)):
                execute(attempt)
    elif job and _free_processes.acquire(blocking=False):
        threading.Thread(target=_run_and_go_on, args=[job], name=f"job {job_id}", daemon=True).start()
    return False


def _run_and_go_on(job: Job) -> None:
    with suppress(*OUTAGES), if_there_is_room():  # the watch sends it again
        try:
            run_in_process(job)
        finally:
            _free_processes.release()
        for waiting in Job.objects.filter(claimed_at=None, status=Job.Status.RUNNING, is_awaited=False).order_by("pk"):
            messages.send(waiting)
    connection.close()


def claim(job: Job) -> Attempt | None:
    """The next attempt, or None if another worker has the job, it is over, or its attempts are used up."""
    free, now = Job.objects.filter(is_unclaimed(), pk=job.pk, status=Job.Status.RUNNING), timezone.now()
    with transaction.atomic():
        free.filter(attempts__gte=MOST_ATTEMPTS).update(status=Job.Status.FAILED, error=WORKER_STOPPED, finished_at=now)
        if not free.update(attempts=F("attempts") + 1, claimed_at=now, heartbeat_at=now, **AFRESH):
            return None
        job = Job.objects.select_related("user").get(pk=job.pk)
    return Attempt(job.user, job=job)


def renew_claim(attempt: Attempt) -> None:
    attempt.own_job().update(claimed_at=timezone.now(), heartbeat_at=timezone.now())


def run_in_process(job: Job) -> None:
    """Until it ends or is taken over. A process gives all of its memory back, and can be ended at any instruction."""
    while attempt := claim(job):
        assert attempt.job
        with _put_off_without_room(attempt), heartbeat(lambda: renew_claim(attempt)):
            process = processes.start("noiseapp.jobs.job_process", job.pk, attempt.job.attempts)
            with process:
                try:
                    while not _has_ended(process) and attempt.own_job().exists():
                        pass
                finally:
                    process.kill()
            if process.returncode == processes.NO_ROOM_STATUS:
                raise OSError(errno.ENOSPC, NO_ROOM)
        attempt.own_job().update(claimed_at=None)  # which matches only if the process died


@contextmanager
def _put_off_without_room(attempt: Attempt) -> Iterator[None]:
    """An attempt that the disk refuses is undone and not counted, and the watch sends the job again after a pause.

    The pause grows with the job's age, so that one that never fits does not keep filling the disk for everyone else.
    A request that waits for its job is given the error instead.
    """
    job = attempt.job
    assert job
    with nullcontext() if job.is_awaited else if_there_is_room():
        yield
        return
    log.warning("The disk had no room for job %s, which will be tried again.", job.pk)
    held_until = timezone.now() + min((timezone.now() - job.created_at) / 4, LONGEST_PAUSE)
    disk.once_there_is_room(lambda: _undo(job, attempt.own_job(), held_until))


@transaction.atomic
def _undo(job: Job, own_job: QuerySet[Job], held_until: datetime) -> None:
    """The next attempt takes this one's number, and so must find none of its file. The sweep takes its rows."""
    if own_job.update(attempts=job.attempts - 1, claimed_at=held_until, **AFRESH | {"step": WAITING_FOR_ROOM}):
        job.parts.filter(attempt=job.attempts).delete()


def _has_ended(process: subprocess.Popen[bytes]) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.wait(POLL_SECONDS)
    return process.returncode is not None


def execute(attempt: Attempt) -> None:
    """Leaves the job done or failed, unless it was stopped. Raises only if the database or the disk is at fault."""
    job = attempt.job
    assert job
    try:
        with tempfile.TemporaryFile() as attempt.file, history.acting_as(job.user_id):
            attempt.file.writelines(files.parts_of(job, FilePart.UPLOAD))
            if files.size_of(attempt.file) != job.upload_size:
                return _fail(attempt, "The file did not arrive whole. Send it again.")
            work_of(job).run(attempt)
    except Stopped:
        pass
    except Exception as error:
        if isinstance(error, OUTAGES) or is_disk_fault(error):
            raise
        if isinstance(error, InputError):
            _fail(attempt, str(error), problems=error.problems, is_conflict=isinstance(error, InUse))
        elif isinstance(error, MemoryError):
            _fail(attempt, "It ran out of memory.")
        elif attempt.own_job().exists():  # or else what it needed went with the job
            log.exception("Job %s failed.", job.pk)
            _fail(
                attempt, f"Something went wrong ({type(error).__name__}). The fault is Daynight's, and is in its log."
            )


def _fail(attempt: Attempt, why: str, **more: object) -> None:
    attempt.own_job().update(status=Job.Status.FAILED, error=why.replace("\0", ""), finished_at=timezone.now(), **more)
