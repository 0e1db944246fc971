from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("operations", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="worker",
            name="device",
            field=models.CharField(blank=True, db_default="", default="", max_length=100),
        ),
        migrations.AddField(
            model_name="worker",
            name="device_problem",
            field=models.CharField(blank=True, db_default="", default="", max_length=300),
        ),
    ]
