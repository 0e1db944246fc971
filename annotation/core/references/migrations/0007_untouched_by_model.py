from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("references", "0006_matched")]

    operations = [
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("touched", False)),
                fields=["project", "status", "model_name"],
                name="entry_untouched",
            ),
        ),
    ]
