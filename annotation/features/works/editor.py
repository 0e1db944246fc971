"""What the editor shows of a reference's work and of its match."""

from collections.abc import Collection
from typing import Any

from django.db.models import Exists, OuterRef
from django.urls import reverse

from annotation.core.projects.extensions import EditorPanel, PanelData
from annotation.core.references.models import Entry
from annotation.features.works.models import Study
from annotation.features.works.selectors import citing
from annotation.features.works.serializers import WorkPanelSerializer
from annotation.features.works.showing import offers_for, shown_match


def _panels(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    entries = Entry.objects.filter(pk__in=ids).select_related("membership", "match")
    return {entry.pk: _panel(entry) for entry in entries}


def _panel(entry: Entry) -> dict[str, Any]:
    member, match = getattr(entry, "membership", None), getattr(entry, "match", None)
    work_id, others = member.work_id if member else 0, 0
    if work_id:
        others = (
            citing(entry.project_id).filter(membership__work=work_id).exclude(pk=entry.pk).count()
        )
    return {
        "others": others,
        "url": reverse("works:work", args=[entry.project_id, work_id]) if work_id else None,
        "offers": offers_for(entry, work_id) if others else [],
        "match": match and shown_match(match, entry),
        "match_url": f"{reverse('works:matches', args=[entry.project_id])}?reference={entry.pk}",
    }


_IS_STUDIED = Exists(Study.objects.filter(project=OuterRef("project")))
PANEL = EditorPanel(
    "cited_work",
    "js/editor/cited-work.js",
    data=PanelData(_IS_STUDIED, _panels, WorkPanelSerializer),
)
