from django.db import models
from django.urls import reverse

from noiseapp.jobs.uploads import PendingFile
from noiseapp.projects.models import Project


class Sheet(PendingFile):
    """A spreadsheet on its way in."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="sheets")

    def get_absolute_url(self) -> str:
        return reverse("sheet", args=[self.pk])
