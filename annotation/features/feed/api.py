from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.models import Project
from annotation.core.references.entries import with_record
from annotation.core.references.places import document_range
from annotation.core.references.selectors import selected
from annotation.features.feed.models import Kind
from annotation.features.feed.reading import CURSOR, changes_since


class ChangesQuerySerializer(serializers.Serializer):
    changed_since = serializers.RegexField(
        CURSOR, required=False, help_text="An earlier answer's `cursor`. Without it, you get all."
    )
    page_size = serializers.IntegerField(min_value=1, max_value=500, default=100)


class ChangeSerializer(serializers.Serializer):
    type = serializers.ChoiceField(Kind.values)
    id = serializers.IntegerField()
    deleted = serializers.BooleanField()
    data = serializers.DictField(allow_null=True, help_text="As it is now; null if deleted.")  # type: ignore[assignment]


class ChangesSerializer(serializers.Serializer):
    results = ChangeSerializer(many=True)
    cursor = serializers.CharField(help_text="Keep it, and send it as `changed_since`.")
    has_more = serializers.BooleanField(help_text="Whether to ask again at once.")


class Changes(ProjectView):
    @extend_schema(
        tags=["references"], parameters=[ChangesQuerySerializer], responses=ChangesSerializer
    )
    def get(self, request: Request, project_id: int) -> Response:
        """List what has changed or been deleted since a cursor.

        Each document and reference comes as it is now, however often it has changed.
        """
        query = validated(ChangesQuerySerializer(data=request.query_params))
        project = self.access.project
        changed, cursor, has_more = changes_since(
            project, query.get("changed_since"), query["page_size"]
        )
        now = {
            kind.value: load(project, [pk for each, pk in changed if each == kind])
            for kind, load in ((Kind.DOCUMENT, _documents), (Kind.REFERENCE, _references))
        }
        results = [
            {"type": kind, "id": pk, "deleted": pk not in now[kind], "data": now[kind].get(pk)}
            for kind, pk in changed
        ]
        return Response({"results": results, "cursor": cursor, "has_more": has_more})


def _documents(project: Project, ids: list[int]) -> dict[int, dict[str, Any]]:
    return {
        document.pk: {
            "name": document.name,
            "external_id": document.external_id or None,
            "csl": document.csl,
            "checked": document.is_checked,
        }
        for document in project.documents.filter(pk__in=ids, is_deleted=False)
    }


def _references(project: Project, ids: list[int]) -> dict[int, dict[str, Any]]:
    # A position would change with each neighbour's deletion. `order` changes only with its own row.
    return {
        entry.pk: {"document_id": entry.document_id, "status": entry.status}
        | {"order": entry.place - document_range(entry.document_id)[0]}
        | with_record(entry).to_dict()
        for entry in selected(project, ids)
    }
