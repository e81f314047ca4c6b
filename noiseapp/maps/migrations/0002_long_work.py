from django.db import migrations, models

import noiseapp.jobs.fields


class Migration(migrations.Migration):
    dependencies = [("maps", "0001_initial")]

    operations = [
        migrations.RenameField(model_name="run", old_name="stirred_at", new_name="heartbeat_at"),
        migrations.AddField(model_name="inputs", name="has_features", field=models.BooleanField(default=True)),
        migrations.AddField(model_name="upload", name="preview", field=noiseapp.jobs.fields.JsonText(null=True)),
    ]
