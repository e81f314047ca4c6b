from django.db import migrations

import noiseapp.jobs.fields


class Migration(migrations.Migration):
    dependencies = [
        ("sheets", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="sheet",
            name="preview",
            field=noiseapp.jobs.fields.JsonText(null=True),
        ),
    ]
