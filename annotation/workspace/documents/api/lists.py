"""A document's numbered list: read it, add to it, reorder it and check it."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import remove_query_param, replace_query_param

from annotation.base.validation import validated
from annotation.core.projects.api_base import IdField
from annotation.core.references import order
from annotation.core.references.places import MAX_DOCUMENT_SIZE
from annotation.features.proofing import arranging
from annotation.workspace.documents import payloads
from annotation.workspace.documents.api import replies
from annotation.workspace.documents.api.source import DocumentView

PAGE_SIZE = 250
_MAX_TYPED = 200_000
_AFTER = "The id of the entry that it is to follow; null for the start of the list."


class NumberedQuerySerializer(serializers.Serializer):
    page = serializers.IntegerField(min_value=1, max_value=MAX_DOCUMENT_SIZE, default=1)
    around = IdField(required=False, help_text="Give the page that holds this reference.")


class LineAddressSerializer(serializers.Serializer):
    part = serializers.IntegerField(min_value=1, max_value=MAX_DOCUMENT_SIZE)
    line = serializers.IntegerField(min_value=0, help_text="Its index in the part's `lines`.")


class MissedSerializer(serializers.Serializer):
    text = serializers.CharField(
        required=False, max_length=_MAX_TYPED, help_text="Give this, or `first` and `last`."
    )
    after = IdField(
        required=False, allow_null=True, help_text=f"With `text`. {_AFTER} By default, it is last."
    )
    first = LineAddressSerializer(required=False)
    last = LineAddressSerializer(required=False)
    cut = serializers.BooleanField(default=False, help_text="It holds several references.")
    save_id = serializers.CharField(
        default="", max_length=64, help_text="A request repeated with the same one adds nothing."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.keys() & {"text", "first", "last"} not in ({"text"}, {"first", "last"}):
            raise serializers.ValidationError(_("Give a text, or a first and a last line."))
        return attrs


class MoveSerializer(serializers.Serializer):
    reference = IdField()
    after = IdField(allow_null=True, help_text=_AFTER)


class NumberedList(DocumentView):
    serializer_class = MissedSerializer

    @extend_schema(parameters=[NumberedQuerySerializer], responses=replies.NumberedPageSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The document's references in order, with their positions and sources."""
        query = validated(NumberedQuerySerializer(data=request.query_params))
        listed, page = order.listed(self.document().pk), query["page"]
        count = listed.count()
        for position in order.positions(listed.filter(pk=query.get("around", 0))).values():
            page = (position - 1) // PAGE_SIZE + 1
        last_page = max(0, count - 1) // PAGE_SIZE + 1
        page = min(page, last_page)
        wanted = list(listed.values_list("place", flat=True)[(page - 1) * PAGE_SIZE :][:PAGE_SIZE])
        url = remove_query_param(request.build_absolute_uri(), "around")
        return Response(
            {
                "count": count,
                "page": page,
                "next": replace_query_param(url, "page", page + 1) if page < last_page else None,
                "previous": replace_query_param(url, "page", page - 1) if page > 1 else None,
                "results": payloads.rows(self.access, list(listed.filter(place__in=wanted))),
            }
        )

    @extend_schema(responses={201: replies.NumberedListSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Add what was missed, from a text or from lines of the source. It is segmented now."""
        document, data = self.document(), self.valid_data()
        options = {"cut": data["cut"], "save_id": data["save_id"]}
        if "text" in data:
            last = order.listed(document.pk).values_list("pk", flat=True).last()
            after = data.get("after", last)
            added = arranging.add_typed(self.access, document, data["text"], after, **options)
        else:
            ends = [arranging.LineAddress(**data[end]) for end in ("first", "last")]
            added = arranging.add_marked(self.access, document, ends, **options)
        return Response({"results": payloads.rows(self.access, added)}, 201)


class Move(DocumentView):
    serializer_class = MoveSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Move one of its references. Its labels and status stay as they are."""
        document, data = self.document(), self.valid_data()
        arranging.move(document, data["reference"], data["after"])
        return Response(status=204)


class Findings(DocumentView):
    serializer_class = replies.FindingsSerializer

    def get(self, request: Request, **route: int) -> Response:
        """What the checks find in its list, and in the citations of its text."""
        return Response(payloads.findings(self.document()))
