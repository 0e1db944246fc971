import django.db.models.deletion
from django.db import migrations, models

import annotation.core.documents.models


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0005_external_id"),
    ]

    operations = [
        migrations.AddField(
            model_name="document",
            name="is_examined",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="document",
            name="layout",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="document",
            name="revised_file",
            field=models.FileField(
                blank=True, upload_to=annotation.core.documents.models.upload_path
            ),
        ),
        migrations.CreateModel(
            name="Part",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("lines", models.JSONField()),
                ("marks", models.JSONField()),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parts",
                        to="documents.document",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("document", "number"), name="part_once")
                ],
            },
        ),
    ]
