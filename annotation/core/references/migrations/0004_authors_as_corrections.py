from typing import Any

from django.db import migrations
from django.db.models import F, OuterRef, Subquery

_AUTHOR_BIT = 1


def wrap_authors(apps: Any, _editor: Any) -> None:
    for name in ("Annotation", "Entry", "Revision"):
        rows = apps.get_model("references", name).objects.filter(corrections__isnull=False)
        for pk, names in list(rows.values_list("pk", "corrections")):
            rows.filter(pk=pk).update(corrections=None if names is None else {"author": names})
    entries = apps.get_model("references", "Entry").objects
    corrected = entries.filter(corrections__isnull=False, corrected__isnull=False)
    corrected.update(corrected=F("corrected").bitor(_AUTHOR_BIT))


def compare_authors(apps: Any, _editor: Any) -> None:
    """As each pair had them when the second of the two handed in."""
    revisions = apps.get_model("references", "Revision").objects
    with_authors = revisions.filter(corrections__isnull=False).values("entry")
    for pair in apps.get_model("references", "Pairing").objects.filter(entry__in=with_authors):
        people, latest = (pair.first_id, pair.second_id), {}
        handed_in = revisions.filter(entry=pair.entry_id, action__in=["accept", "flag"])
        for revision in handed_in.filter(user__in=people).order_by("pk"):
            latest[revision.user_id] = revision.corrections
            if len(latest) == len(people):
                break
        if any(latest.values()):
            pair.agreed = {"author": latest.get(people[0]) == latest.get(people[1])}
            pair.save(update_fields=["agreed"])


def mark_waiting(apps: Any, _editor: Any) -> None:
    entry = apps.get_model("references", "Entry").objects.filter(pk=OuterRef("entry"))
    done = apps.get_model("references", "Annotation").objects.filter(state="done")
    waiting = done.filter(entry__status__in=["pending", "returned"])
    waiting.update(waits_in=Subquery(entry.values("project")))


class Migration(migrations.Migration):
    dependencies = [("references", "0003_records")]

    operations = [
        migrations.RunPython(wrap_authors),
        migrations.RunPython(compare_authors),
        migrations.RunPython(mark_waiting),
    ]
