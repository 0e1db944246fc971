from typing import Any

from django.conf import settings
from django.db import migrations, models


def note_likely_followers(apps: Any, schema_editor: Any) -> None:
    """Who followed which link was not kept, so it may be anyone who joined while it was open."""
    members = apps.get_model("projects", "Membership").objects
    for invitation in apps.get_model("projects", "Invitation").objects.filter(uses_left__gt=0):
        open_from = (invitation.created_at, invitation.expires_at)
        joined = members.filter(project=invitation.project_id, created_at__range=open_from)
        invitation.followed_by.set(joined.values_list("user", flat=True))


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="followed_by",
            field=models.ManyToManyField(
                editable=False, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.RunPython(note_likely_followers, migrations.RunPython.noop),
    ]
