from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("documents", "0002_style_confidence")]

    operations = [
        migrations.AddField(
            model_name="chunk", name="is_taken", field=models.BooleanField(default=False)
        ),
    ]
