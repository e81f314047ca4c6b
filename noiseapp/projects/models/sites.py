"""Fields are named as in the site document, whose models hold their ranges."""

from typing import Any, ClassVar, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from noiseapp.reports.units import UNITS, Units


class Stored(models.Model):
    document_fields: ClassVar[tuple[str, ...]] = ()

    name = models.CharField(max_length=100)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def values(self) -> dict[str, Any]:
        """What the questions ask about it, without what is not known."""
        return {name: value for name in self.document_fields if (value := getattr(self, name)) not in (None, "")}

    def assign(self, values: dict[str, Any]) -> None:
        """The inverse of `values`: what is left out goes back to its default."""
        for name in self.document_fields:
            field = self._meta.get_field(name)
            assert isinstance(field, models.Field)
            setattr(self, name, values.get(name, field.get_default()))


class NotDeleted(models.Manager[Any]):
    def get_queryset(self) -> Any:
        return super().get_queryset().filter(deleted_at=None)


class Restorable(Stored):
    """Deleting one only marks it. `objects`, and so each related set, leaves out those that are marked."""

    deleted_at = models.DateTimeField(null=True)

    objects: ClassVar[models.Manager[Self]] = NotDeleted()
    everything: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True


class Project(Restorable):
    document_fields = (
        "name",
        "preparer",
        "description",
        "length_unit",
        "evening_pct",
        "limits",
        "limit_l10",
        "limit_leq",
    )

    preparer = models.CharField(max_length=100, blank=True)
    description = models.CharField(max_length=500, blank=True)
    length_unit = models.CharField(max_length=2, default="ft")
    evening_pct = models.FloatField(null=True)  # null: the project does not use CNEL
    limits = models.JSONField(default=list)
    limit_l10 = models.FloatField(null=True)
    limit_leq = models.FloatField(null=True)
    corrections = models.JSONField(default=dict)  # by method, each as its calibration gave it when it was applied
    is_scratch = models.BooleanField(default=False)  # it has no members, and holds rows on their way in or out

    class Meta:
        ordering = ["name", "pk"]

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def units(self) -> Units:
        return UNITS[self.length_unit]


class Roadway(Stored):
    """A road's traffic and pavement, shared by every site that hears it. Null means not known."""

    document_fields = (
        "name", "adt", "speed_mph", "vehicles_per_hour", "night_pct", "heavy_truck_pct", "mix_pct", "typical",
        "grade_pct", "surface", "evening_pct",
    )  # fmt: skip

    project = models.ForeignKey(Project, models.CASCADE, related_name="roadways")
    adt = models.FloatField()
    speed_mph = models.FloatField()
    vehicles_per_hour = models.FloatField(null=True)
    night_pct = models.FloatField(null=True)
    evening_pct = models.FloatField(null=True)
    heavy_truck_pct = models.FloatField(null=True)
    mix_pct = models.JSONField(null=True)
    typical = models.JSONField(null=True)
    grade_pct = models.FloatField(default=0)
    surface = models.CharField(max_length=20, default="normal")

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.CheckConstraint(
                name="roadway_has_one_truck_share",
                condition=models.Q(heavy_truck_pct__isnull=True) | models.Q(mix_pct__isnull=True),
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("roadway", args=[self.pk])


class Site(Restorable):
    document_fields = (
        "name", "location", "ground", "observer_height_ft", "population_per_sq_mi", "land_use", "indoor",
        "hud_checklist", "wall_to_site_ft", "activity", "l10_method",
    )  # fmt: skip

    project = models.ForeignKey(Project, models.CASCADE, related_name="sites")
    location = models.CharField(max_length=200, blank=True)
    ground = models.CharField(max_length=20)
    observer_height_ft = models.FloatField(default=5)
    population_per_sq_mi = models.FloatField(null=True)
    land_use = models.CharField(max_length=200, blank=True)
    indoor = models.JSONField(null=True)
    hud_checklist = models.JSONField(null=True)
    wall_to_site_ft = models.FloatField(null=True)
    activity = models.CharField(max_length=1, blank=True)
    l10_method = models.CharField(max_length=30, blank=True)
    # Kept by levels.py, for filtering. `changed_at` also moves with its sources, roadways, scenarios and project.
    ldn = models.FloatField(null=True)
    hud_category = models.CharField(max_length=30, blank=True)
    engine_version = models.CharField(max_length=20, blank=True)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def get_absolute_url(self) -> str:
        return reverse("site", args=[self.pk])


class Source(Stored):
    """One source as one site hears it. `details` holds its fields of the site document, but for its roadway's.

    One of the type HOURLY is an element of the site's L10 document instead, and no part of its Ldn.
    """

    HOURLY = "l10_element"

    site = models.ForeignKey(Site, models.CASCADE, related_name="sources")
    # RESTRICT and not CASCADE: deleting a roadway must never quietly make a site look quieter.
    roadway = models.ForeignKey(Roadway, models.RESTRICT, null=True, related_name="sources")
    type = models.CharField(max_length=30)
    details = models.JSONField(default=dict)
    # A road by HUD's method that was last saved when that took the EPA manual's night share and buses.
    predates_hud_rules = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return ", ".join(name for name in (self.roadway.name if self.roadway else "", self.name) if name) or "Unnamed"

    @property
    def is_hourly(self) -> bool:
        return self.type == self.HOURLY

    @property
    def report_url(self) -> str:
        return reverse("site-l10" if self.is_hourly else "site", args=[self.site_id])

    def values(self) -> dict[str, Any]:
        return {"type": self.type, **({"name": self.name} if self.name else {}), **self.details}

    def assign(self, values: dict[str, Any]) -> None:
        self.details = dict(values)
        self.type, self.name = self.details.pop("type"), self.details.pop("name", "")


class Scenario(Stored):
    """A site in another year, or with changes to its sources."""

    document_fields = ("name", "years", "growth_pct", "rail_growth_pct", "aircraft_growth_pct")

    site = models.ForeignKey(Site, models.CASCADE, related_name="scenarios")
    years = models.PositiveSmallIntegerField(default=10)
    growth_pct = models.FloatField(null=True)
    rail_growth_pct = models.FloatField(null=True)
    aircraft_growth_pct = models.FloatField(null=True)

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return reverse("scenario", args=[self.pk])

    def changes_by_source(self) -> dict[int, dict[str, Any]]:
        return {change.source_id: change.details for change in self.changes.all()} if self.pk else {}


class Change(models.Model):
    """`details` holds the fields of a change in the site document, but for `source`."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="changes")
    source = models.ForeignKey(Source, models.CASCADE, related_name="changes")
    details = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_change_to_a_source", fields=["scenario", "source"])]

    def __str__(self) -> str:
        return f"{self.source} in {self.scenario}"


class Measurement(Stored):
    """`name` is where it was taken, and `details` holds the rest of its fields."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="measurements")
    details = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def values(self) -> dict[str, Any]:
        return {"location": self.name, **self.details} if self.name else {}

    def assign(self, values: dict[str, Any]) -> None:
        self.details = dict(values)
        self.name = self.details.pop("location")
