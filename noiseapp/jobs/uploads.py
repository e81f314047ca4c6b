"""A file that waits in the database while its user chooses how it is to be imported."""

import io
from typing import Any

from django.db import models
from django.db.models.functions import Length

from calc_engine.common.errors import Problem
from noiseapp.jobs.fields import JsonText
from noiseapp.jobs.files import unpacks_to_at_most

ALREADY_IMPORTED = Problem("", "This file has already been imported, or has been discarded.")


class WithoutData(models.Manager[Any]):
    def get_queryset(self) -> Any:
        return super().get_queryset().defer("data")


class PendingFile(models.Model):
    """`answers` are the choices made so far, as typed. `preview` is what they led to when the file was last read."""

    name = models.CharField(max_length=200)
    answers = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)
    data = models.BinaryField()
    preview = JsonText(null=True)

    objects = WithoutData()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @classmethod
    def holds_at_most(cls, pk: int, limit: int) -> bool:
        """In bytes, once unpacked. A large file is not fetched to find out."""
        short = cls.objects.alias(size=Length("data")).filter(pk=pk, size__lte=limit)
        data = short.values_list("data", flat=True).first()
        return data is not None and unpacks_to_at_most(io.BytesIO(data), limit)
