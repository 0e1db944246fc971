from typing import Any

from django.db import migrations, models


def accept_earlier_attempts(apps: Any, schema_editor: Any) -> None:
    apps.get_model("jobs", "Job").objects.update(checked_attempt=models.F("attempt"))


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="Release",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.CharField(max_length=50)),
            ],
        ),
        migrations.AddField(
            model_name="job",
            name="urgency",
            field=models.PositiveSmallIntegerField(
                choices=[(0, "Quick"), (1, "Normal"), (2, "Slow")], db_default=1, default=1
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="checked_attempt",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.RunPython(accept_earlier_attempts, migrations.RunPython.noop),
    ]
