from typing import Any

from django.db import migrations, models


def mark_outdated(apps: Any, schema_editor: Any) -> None:
    """Every level is outdated, and not only HUD's: a site that was restored may hold one from before a correction."""
    apps.get_model("projects", "Source")._base_manager.filter(type="road_hud").update(predates_hud_rules=True)
    apps.get_model("projects", "Site")._base_manager.update(engine_version="")


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0003_large_projects"),
    ]

    operations = [
        migrations.AddField(
            model_name="source",
            name="predates_hud_rules",
            field=models.BooleanField(default=False),
        ),
        migrations.RunPython(mark_outdated, migrations.RunPython.noop),
    ]
