import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import noiseapp.jobs.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0003_large_projects"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("heartbeat_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("kind", models.CharField(max_length=30)),
                ("arguments", noiseapp.jobs.fields.JsonText()),
                ("key", models.CharField(max_length=64)),
                ("title", models.CharField(max_length=300)),
                ("upload_size", models.BigIntegerField(default=0)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("claimed_at", models.DateTimeField(null=True)),
                ("step", models.CharField(blank=True, max_length=100)),
                ("step_done", models.BigIntegerField(default=0)),
                ("step_total", models.BigIntegerField(default=0)),
                ("outcome", noiseapp.jobs.fields.JsonText(null=True)),
                ("problems", noiseapp.jobs.fields.JsonText(default=list)),
                ("is_conflict", models.BooleanField(default=False)),
                ("is_awaited", models.BooleanField(default=False)),
                ("is_listed", models.BooleanField(default=False)),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="projects.project",
                    ),
                ),
                (
                    "scratch",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="projects.project"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="jobs", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="FilePart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attempt", models.PositiveSmallIntegerField()),
                ("data", models.BinaryField()),
                (
                    "job",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="jobs.job"),
                ),
            ],
        ),
    ]
