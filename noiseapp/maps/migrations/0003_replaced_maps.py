from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("maps", "0002_long_work")]

    operations = [migrations.AddField(model_name="run", name="kept_until", field=models.DateTimeField(null=True))]
