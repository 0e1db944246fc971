from django.db import migrations, models

_LABELLINGS = ("annotation", "entry", "revision")


class Migration(migrations.Migration):
    """An entry's new columns allow NULL, so that SQLite need not copy the table."""

    dependencies = [("references", "0002_sources")]

    operations = [
        *(migrations.RenameField(model, "authors", "corrections") for model in _LABELLINGS),
        migrations.AddField("annotation", "waits_in", models.BigIntegerField(null=True)),
        migrations.AddField("entry", "doi", models.CharField(max_length=300, null=True)),
        migrations.AddField("entry", "draft", models.JSONField(null=True)),
        migrations.AddField("entry", "item_type", models.CharField(max_length=30, null=True)),
        migrations.AddField("entry", "record", models.JSONField(null=True)),
        migrations.AddField("entry", "record_version", models.IntegerField(null=True)),
        migrations.AddField("pairing", "agreed", models.JSONField(default=dict)),
        migrations.AddIndex(
            "annotation",
            models.Index(
                condition=models.Q(("waits_in__isnull", False)),
                fields=["waits_in", "user"],
                name="annotation_waiting",
            ),
        ),
        migrations.AddIndex(
            "entry", models.Index(fields=["project", "item_type", "place"], name="entry_by_type")
        ),
        migrations.AddIndex(
            "entry",
            models.Index(
                condition=models.Q(("doi__isnull", False)),
                fields=["project", "doi", "place"],
                name="entry_by_doi",
            ),
        ),
    ]
