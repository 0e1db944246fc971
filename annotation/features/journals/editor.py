"""What the editor shows of a reference's link."""

from collections.abc import Collection
from typing import Any

from django.db.models import Exists, F, OuterRef
from django.urls import reverse
from rest_framework import serializers

from annotation.core.projects.extensions import EditorPanel, PanelData
from annotation.features.journals.models import Link
from annotation.features.journals.wording import CONFIRMATIONS, OUTCOMES
from refmine.journals.model import Confirmation, Outcome


class LinkSummarySerializer(serializers.Serializer):
    """Null until the project is linked, and for what is not an article."""

    catalogue = serializers.CharField()
    cited = serializers.CharField(allow_blank=True, help_text="The name when it was linked.")
    title = serializers.CharField(allow_null=True, help_text="The linked journal's.")
    issns = serializers.ListField(child=serializers.CharField())
    in_catalogo = serializers.BooleanField(help_text="In Latindex's Catálogo 2.0.")
    verdict = serializers.CharField(help_text="For people to read.")
    doubtful = serializers.BooleanField()
    url = serializers.CharField(help_text="The page with its evidence.")


def _summaries(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    links = Link.objects.filter(entry__in=ids, catalogue=F("project__linking__catalogue"))
    links = links.exclude(outcome=Outcome.NOT_AN_ARTICLE).select_related("journal", "catalogue")
    return {link.entry_id: _summary(link) for link in links}


def _summary(link: Link) -> dict[str, Any]:
    record = link.journal and link.journal.record
    verdict = (
        CONFIRMATIONS[Confirmation(link.confirmation)]
        if record
        else OUTCOMES[Outcome(link.outcome)]
    )
    return {
        "catalogue": link.catalogue.name,
        "cited": link.cited["journal"],
        "title": record and record.title,
        "issns": record.issns if record else [],
        "in_catalogo": bool(link.journal and link.journal.is_vetted),
        "verdict": str(verdict),
        "doubtful": link.is_doubtful,
        "url": reverse("journals:link", args=[link.project_id, link.entry_id]),
    }


_HAS_LINK = Exists(Link.objects.filter(entry=OuterRef("pk")))
PANEL = EditorPanel(
    "journal", "js/editor/journal.js", data=PanelData(_HAS_LINK, _summaries, LinkSummarySerializer)
)
