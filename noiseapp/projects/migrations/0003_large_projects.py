from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0002_hourly_and_measurements"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="is_scratch",
            field=models.BooleanField(default=False),
        ),
        migrations.AddIndex(
            model_name="feature",
            index=models.Index(fields=["project", "kind"], name="features_by_kind"),
        ),
        migrations.AddIndex(
            model_name="feature",
            index=models.Index(fields=["project", "west", "east", "south", "north"], name="features_by_place"),
        ),
    ]
