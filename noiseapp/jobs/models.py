"""The database holds all of the state of long work, so workers need no shared disk and the broker may lose anything."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from noiseapp.jobs.fields import JsonText
from noiseapp.projects.models import Project

MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(days=1)  # a job, once it has ended


def lease_start() -> datetime:
    """A worker that was last heard from before this is taken to be dead."""
    return timezone.now() - timedelta(seconds=settings.LEASE_SECONDS)


def is_unclaimed() -> models.Q:
    """For a job or a tile: nobody has it, or its worker has been silent for a lease."""
    return models.Q(claimed_at=None) | models.Q(claimed_at__lte=lease_start())


class LongWork(models.Model):
    """What a map's run and a job have in common. Each table of this kind is listed in `settings.LONG_WORK`."""

    class Status(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    heartbeat_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def is_running(self) -> bool:
        return self.status == self.Status.RUNNING

    @property
    def threads_wanted(self) -> int:
        """How many of its steps can be taken at once."""
        return 1

    def release_claims(self) -> None:
        """Frees its steps for another worker, without waiting for a lease."""
        raise NotImplementedError

    @classmethod
    def left_overs(cls) -> list[models.QuerySet]:
        """The rows that are no longer needed, in the order in which the sweep is to delete them."""
        raise NotImplementedError


class Job(LongWork):
    """One piece of `Work`, for the one user who asked for it."""

    kind = models.CharField(max_length=30)  # a key of `settings.JOB_KINDS`
    arguments = JsonText()
    key = models.CharField(max_length=64)  # the same for two jobs that answer the same request
    title = models.CharField(max_length=300)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="jobs")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="jobs")
    scratch = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="+")  # that of its latest attempt
    upload_size = models.BigIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    claimed_at = models.DateTimeField(null=True)
    step = models.CharField(max_length=100, blank=True)
    step_done = models.BigIntegerField(default=0)
    step_total = models.BigIntegerField(default=0)  # 0: not known
    outcome = JsonText(null=True)
    problems = JsonText(default=list)  # each a field and a message, if it failed for its input
    is_conflict = models.BooleanField(default=False)  # those were raised as InUse
    is_awaited = models.BooleanField(default=False)  # by a request of the API, which runs it itself
    is_listed = models.BooleanField(default=False)  # on the user's pages, until its end has been seen

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        """For a first worker, or for another after the last one stopped."""
        return self.is_running and (self.claimed_at is None or self.claimed_at <= lease_start())

    def release_claims(self) -> None:
        Job.objects.filter(pk=self.pk).update(claimed_at=None)

    @classmethod
    def left_overs(cls) -> list[models.QuerySet]:
        ended = Job.objects.exclude(status=Job.Status.RUNNING)
        old = ended.filter(heartbeat_at__lt=timezone.now() - KEPT_FOR)
        is_result = models.Q(job__status=Job.Status.DONE, attempt=models.F("job__attempts")) & ~models.Q(job__in=old)
        return [FilePart.objects.filter(job__in=ended).exclude(is_result), old.filter(parts=None)]


class FilePart(models.Model):
    """A compressed piece of a job's file. Pieces keep each write short, and no process needs the whole in memory."""

    UPLOAD = 0

    job = models.ForeignKey(Job, models.CASCADE, related_name="parts")
    attempt = models.PositiveSmallIntegerField()  # the one that made the file, or UPLOAD
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Part of a file of {self.job}"
