from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("references", "0004_authors_as_corrections"),
    ]

    operations = [
        migrations.AlterField(
            model_name="revision",
            name="action",
            field=models.CharField(
                choices=[
                    ("predict", "Labelled by the model"),
                    ("import", "Imported with labels"),
                    ("machine", "Accepted by machine"),
                    ("draft", "Edited"),
                    ("accept", "Accepted"),
                    ("flag", "Flagged as not a reference"),
                    ("review_draft", "Corrected"),
                    ("approve", "Approved"),
                    ("discard", "Discarded"),
                    ("send_back", "Sent back"),
                    ("text", "Text fixed"),
                    ("split", "Split in two"),
                    ("merge", "Merged with the next"),
                    ("add", "Added to the list"),
                    ("restore", "Restored"),
                ],
                max_length=15,
            ),
        ),
    ]
