from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0002_urgency_and_release")]

    operations = [
        migrations.AddConstraint(
            model_name="job",
            constraint=models.CheckConstraint(
                condition=models.Q(("attempt__lte", models.F("checked_attempt"))),
                name="worker_must_be_of_the_sites_release",
            ),
        ),
    ]
