"""What a kind of long work must say of itself, and what it can use while it runs."""

import hashlib
import io
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, ClassVar

from django.conf import settings
from django.db import connection, transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.module_loading import import_string
from pydantic import BaseModel, Field

from calc_engine.common.errors import Problem
from noiseapp.errors import InUse
from noiseapp.jobs import files
from noiseapp.jobs.models import Job
from noiseapp.projects.models import Member, Project, Role

# A writer that waits for SQLite's lock tries again at most 0.1 s later, so a longer pause always lets it in.
PAUSE_SECONDS = 0.11
WAITING_FOR_ROOM = "Waiting for room on the disk"  # the step of a job whose last attempt was undone


class ResultFile(BaseModel):
    name: str
    extension: str
    content_type: str
    size: int = 0
    content: bytes | None = Field(None, exclude=True)  # a job has it in the database instead


class Outcome(BaseModel):
    """A browser gets the `file`, or goes to `page` with what is said. The API gives the file, `made`, or `data`."""

    file: ResultFile | None = None
    page: str = ""
    message: str = ""
    warning: str = ""
    made: tuple[str, int] | None = None  # a collection of the API, and the id of what is new in it
    data: dict[str, Any] = {}


class Stopped(Exception):
    """The job was cancelled or deleted, or another worker has taken it over."""


class Attempt:
    """One run of a piece of work. Without a `job`, the work is small and is being done within its request."""

    def __init__(self, user: Any, file: IO[bytes] | None = None, job: Job | None = None) -> None:
        self.user, self.file, self.job = user, file or io.BytesIO(), job
        self.progress: dict[str, Any] = {}

    def report(self, step: str, done: int = 0, total: int = 0) -> None:
        """It writes nothing, so it can be called within a snapshot. Another thread stores the latest."""
        self.progress = {"step": step, "step_done": done, "step_total": total}

    def own_job(self) -> QuerySet[Job]:
        """The job's row, so long as it is running and this is its latest attempt."""
        assert self.job
        latest = Job.objects.filter(pk=self.job.pk, attempts=self.job.attempts, status=Job.Status.RUNNING)
        return latest.exclude(step=WAITING_FOR_ROOM)

    def _update_job(self, **fields: Any) -> None:
        if self.job and not self.own_job().update(heartbeat_at=timezone.now(), **fields):
            raise Stopped

    @contextmanager
    def batch(self) -> Iterator[None]:
        """One short transaction of many, after which others get their turn to write. Raises Stopped."""
        with transaction.atomic():
            self._update_job()
            yield
        if self.job:
            let_others_write()

    def new_scratch_project(self) -> Project:
        """A project that nobody sees. Unless it is made a real one, it is swept away when this attempt is over."""
        with transaction.atomic():
            project = Project.everything.create(is_scratch=True)
            self._update_job(scratch=project)
        return project

    def finish(self, outcome: Outcome) -> Outcome:
        """Marks the job as done. Call it last within the transaction that shows the result. Raises Stopped.

        Then either both happen or neither does, whenever a worker dies or a user cancels. It raises InUse if the user
        has lost their role in the project since they asked.
        """
        if self.job and self.job.project_id:
            member = Member.objects.filter(project=self.job.project_id, user=self.job.user_id).first()
            if not (member and Role(member.role).covers(work_of(self.job).role)):
                raise InUse([Problem("", "You no longer have the role in this project that it needs.")])
        self._update_job(status=Job.Status.DONE, finished_at=timezone.now(), outcome=outcome.model_dump())
        return outcome

    def finish_with_file(self, content: bytes | IO[bytes], file: ResultFile, warning: str = "") -> Outcome:
        stream = io.BytesIO(content) if isinstance(content, bytes) else content
        file.size = files.size_of(stream)
        if self.job:
            self.report("Storing the file")
            files.store(self.job, self.job.attempts, stream)
        else:
            file.content = stream.read()
        return self.finish(Outcome(file=file, warning=warning))


class Work(BaseModel):
    """Subclass it, and list it in `settings.JOB_KINDS`. Its fields are all that a worker is told."""

    if_unfinished: ClassVar[str] = "Nothing was changed."
    role: ClassVar[Role] = Role.EDITOR  # the lowest that may ask for it
    # Work that needs what its worker keeps in memory runs in a thread there. Any other gets a process of its own.
    runs_in_thread: ClassVar[bool] = False

    project: int | None = None

    def title(self) -> str:
        raise NotImplementedError

    def is_small(self, file: IO[bytes] | None) -> bool:
        """Whether it takes under about a second and little memory, and so may be done within its request."""
        raise NotImplementedError

    def run(self, attempt: Attempt) -> Outcome:
        """Ends with `attempt.finish`. Until then it may be cut off, and run again. Raises InputError."""
        raise NotImplementedError

    def back(self) -> str:
        """The page that it was asked for on."""
        return reverse("project", args=[self.project]) if self.project else reverse("projects")

    def get_project(self) -> Project:
        """As it is now. Raises InUse."""
        project: Project | None = Project.objects.filter(pk=self.project or 0).first()
        if project is None:
            raise InUse([Problem("", "The project has been deleted.")])
        return project

    def job_kind(self) -> str:
        path = f"{type(self).__module__}.{type(self).__name__}"
        return next(kind for kind, listed in settings.JOB_KINDS.items() if listed == path)

    def key(self) -> str:
        """The same for two pieces of work that answer the same request."""
        return hashlib.sha256(f"{self.job_kind()} {self.model_dump()!a}".encode()).hexdigest()


def work_of(job: Job) -> Work:
    kind: type[Work] = import_string(settings.JOB_KINDS[job.kind])
    return kind.model_validate(job.arguments)


def has_at_most(rows: QuerySet, count: int) -> bool:
    """Without counting them all."""
    return not rows.order_by()[count:].exists()


def let_others_write() -> None:
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(PAUSE_SECONDS)
