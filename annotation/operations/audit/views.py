"""Site admins read the log, on a page and through the API."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers

from annotation.base.audit.models import Event
from annotation.base.paging import page_of
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.core.accounts.views.users import site_admin_required


def find_events(search: str) -> QuerySet[Event]:
    events = Event.objects.defer("words")
    for word in search.replace("\0", " ").casefold().split()[:5]:
        events = events.filter(words__contains=word[:200])
    return events


@site_admin_required
@require_safe
def event_list(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("search", "")
    page = page_of(request, find_events(search))
    return render(request, "audit/events.html", {"page": page, "search": search})


class AuditChangeSerializer(serializers.Serializer):
    verb = serializers.ChoiceField(["created", "changed", "deleted"])
    model = serializers.CharField()
    id = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    values = serializers.DictField(
        source="fields", help_text="Each field's `[before, after]`, or null for a free text."
    )


class AuditEventSerializer(serializers.ModelSerializer):
    parameters = serializers.DictField(child=serializers.CharField())
    changes = AuditChangeSerializer(many=True, help_text="The first 20.")

    class Meta:
        model = Event
        exclude = ["words"]


@extend_schema(parameters=[OpenApiParameter("search")])
class Events(generics.ListAPIView):
    """For site admins: who changed what, newest first."""

    serializer_class = AuditEventSerializer
    permission_classes = [IsSiteAdmin]

    def get_queryset(self) -> QuerySet[Event]:
        return find_events(self.request.query_params.get("search", ""))
