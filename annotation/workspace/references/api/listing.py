"""Many references: the list, and actions on a selection."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.validation import validated
from annotation.core.projects.api_base import IdField, ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from annotation.core.references import bulk, bulk_jobs, examining, order, tasks
from annotation.core.references.entries import as_reference
from annotation.core.references.filters import FiltersSerializer, ProbabilityField
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import Filters, count_matches, find_page
from annotation.workspace.references import payloads
from annotation.workspace.references.api import replies, requests


@extend_schema(tags=["references"])
class ListView(ProjectView):
    pass


class References(ListView):
    @extend_schema(
        operation_id="projects_references_list",
        parameters=[requests.ListQuerySerializer],
        responses=replies.ReferencePageSerializer,
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The references in document order. Follow `next`: there is no count or page number."""
        given = validated(requests.ListQuerySerializer(data=request.query_params))
        paging = {name: given.pop(name, None) for name in ("after", "before")}
        size = given.pop("page_size")
        filters = Filters(**given)
        examining.refresh(self.access.project, filters.finding, filters.document)
        page = find_page(self.access.project, filters, size=size, **paging)
        sourced = order.Numbering().sourced(page.entries, map(as_reference, page.entries))
        return Response(
            {
                "next": self._link("after", page.after),
                "previous": self._link("before", page.before),
                "results": [
                    payloads.listed(opened) | {"source": each.source, "refers_to": each.refers_to}
                    for opened, each in zip(
                        OpenEntry.of(self.access, page.entries), sourced, strict=True
                    )
                ],
            }
        )

    def _link(self, name: str, place: int | None) -> str | None:
        query = self.request.query_params.copy()
        for cursor in ("after", "before"):
            query.pop(cursor, None)
        query[name] = str(place)
        return self.request.build_absolute_uri(f"?{query.urlencode()}") if place else None


def _outcome(ids: list[int], changed: int) -> Response:
    return Response({"changed": changed, "left_alone": len(set(ids)) - changed})


@extend_schema(responses=replies.OutcomeSerializer)
class Accept(ListView):
    serializer_class = requests.SelectionSerializer
    write_role = Role.ANNOTATOR

    def post(self, request: Request, project_id: int) -> Response:
        """Accept these references as they are. A reviewer's acceptance approves them."""
        ids = self.valid_data()["ids"]
        return _outcome(ids, bulk.accept(self.access, ids))


@extend_schema(responses=replies.OutcomeSerializer)
class Assign(ListView):
    serializer_class = requests.AssignSerializer
    write_role = Role.REVIEWER

    def post(self, request: Request, project_id: int) -> Response:
        """Reserve these references for a member, or with null for nobody. For reviewers."""
        data = self.valid_data()
        return _outcome(data["ids"], bulk.assign(self.access, data["ids"], data["user"]))


@extend_schema(responses=replies.OutcomeSerializer)
class Delete(ListView):
    serializer_class = requests.SelectionSerializer

    def post(self, request: Request, project_id: int) -> Response:
        """Delete these references with their history. For managers."""
        ids = self.valid_data()["ids"]
        return _outcome(ids, bulk.delete(self.access, ids))


@extend_schema(responses=replies.OutcomeSerializer)
class Requeue(ListView):
    serializer_class = requests.SelectionSerializer

    def post(self, request: Request, project_id: int) -> Response:
        """Return to the queue references that the machine accepted. For managers."""
        ids = self.valid_data()["ids"]
        return _outcome(ids, bulk.requeue(self.access, ids))


class MatchCountSerializer(serializers.Serializer):
    count = serializers.IntegerField()


class ExactFiltersSerializer(FiltersSerializer):
    def to_internal_value(self, data: Any) -> Any:
        filters = super().to_internal_value(data)
        # A misspelt filter would widen the action to the whole project.
        if unknown := data.keys() - self.fields.keys():
            raise serializers.ValidationError(dict.fromkeys(unknown, _("There is no such filter.")))
        return filters


class MatchActionSerializer(serializers.Serializer):
    action = serializers.ChoiceField(list(bulk.ROLES))
    filters = ExactFiltersSerializer(help_text="Those of the list. `{}` takes every reference.")
    user = IdField(default=None, allow_null=True, help_text="For `assign`.")


class Matches(ListView):
    serializer_class = MatchActionSerializer
    write_role = Role.ANNOTATOR

    @extend_schema(parameters=[FiltersSerializer], responses=MatchCountSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """Count the references that pass the list's filters."""
        filters = Filters(**validated(FiltersSerializer(data=request.query_params)))
        return Response({"count": count_matches(self.access.project, filters)})

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Act on every reference that passes the list's filters. Each action keeps its role."""
        data = self.valid_data()
        filters = Filters(**data["filters"])
        job = bulk_jobs.act_on_matches(self.access, data["action"], filters, data["user"])
        return Response(JobSerializer(job).data, 202)


class ThresholdSerializer(serializers.Serializer):
    confidence = ProbabilityField()
    filters = ExactFiltersSerializer(required=False, help_text="Those of the list.")


class ThresholdQuerySerializer(FiltersSerializer):
    confidence = ProbabilityField(default=0.98)


class AcceptConfident(ListView):
    serializer_class = ThresholdSerializer
    read_role = Role.MANAGER

    @extend_schema(parameters=[ThresholdQuerySerializer], responses=MatchCountSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """Count what the machine would accept at a confidence."""
        given = validated(ThresholdQuerySerializer(data=request.query_params))
        among = tasks.acceptable(given.pop("confidence"))
        return Response(
            {"count": count_matches(self.access.project, Filters(**given), among=among)}
        )

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Have the machine accept the untouched references of this confidence or more."""
        data = self.valid_data()
        filters = Filters(**data.get("filters", {}))
        job = bulk_jobs.accept_confident(self.access, data["confidence"], filters)
        return Response(JobSerializer(job).data, 202)


@extend_schema(request=None, responses={202: JobSerializer})
class SegmentAgain(ListView):
    def post(self, request: Request, project_id: int) -> Response:
        """Label the untouched references again with the project's present model."""
        return Response(JobSerializer(bulk_jobs.segment_again(self.access)).data, 202)
