from typing import Any

from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.downloads import AnyAccept
from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Project, Role
from annotation.features.works import selectors, serializers, services, sources
from annotation.features.works.downloads import download
from annotation.features.works.models import Catalogue, Match, Work
from annotation.features.works.reports import records_of
from annotation.features.works.serializers import (
    CitedWorkDetailSerializer,
    WorkCatalogueSerializer,
    WorkMatchSerializer,
)
from annotation.features.works.showing import shown_match

_MEDIA_TYPES = ("text/html", "text/csv", "text/plain", "application/graphml+xml")
_FILES = {(200, each): OpenApiTypes.BINARY for each in _MEDIA_TYPES}
_tagged = extend_schema(tags=["works"])


@_tagged
class Works(ProjectView):
    queryset = Work.objects.none()
    serializer_class = serializers.CitedWorkSerializer

    @extend_schema(
        parameters=[serializers.WorkSearchSerializer],
        responses=serializers.CitedWorkSerializer(many=True),
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The cited works, the most cited first."""
        project, given = (
            self.access.project,
            serializers.WorkSearchSerializer(data=request.query_params),
        )
        rows: Any = self.paginate_queryset(selectors.works_of(project, **validated(given))) or []
        records = records_of(project, [row["work"] for row in rows])
        return self.get_paginated_response(
            [
                {"id": (work := row.pop("work")), "csl": records[work][0], **row}
                for row in rows
                if row["work"] in records
            ]
        )

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Have a job group the new and changed references. For managers."""
        job = services.start_grouping(self.access.project, self.access.user)
        return Response(JobSerializer(job).data, 202)


@_tagged
class WorkDetail(ProjectView):
    serializer_class = CitedWorkDetailSerializer

    def get(self, request: Request, project_id: int, work_id: int) -> Response:
        """One work, with its references."""
        return _work(self.access.project, work_id)


@extend_schema(tags=["works"], responses=CitedWorkDetailSerializer)
class Join(ProjectView):
    serializer_class = serializers.JoinWorksSerializer
    write_role = Role.REVIEWER

    def post(self, request: Request, project_id: int, work_id: int) -> Response:
        """Take in another work's references, for good. For reviewers."""
        services.join(self.access, work_id, self.valid_data()["work_id"])
        return _work(self.access.project, work_id)


@extend_schema(tags=["works"], responses=CitedWorkDetailSerializer)
class Part(ProjectView):
    serializer_class = serializers.PartWorkSerializer
    write_role = Role.REVIEWER

    def post(self, request: Request, project_id: int, work_id: int) -> Response:
        """Make some of its references a new work, for good. For reviewers."""
        new_id = services.part(self.access, work_id, self.valid_data()["reference_ids"])
        return _work(self.access.project, new_id)


@_tagged
class Matches(ProjectView):
    queryset = Match.objects.none()
    serializer_class = WorkMatchSerializer

    @extend_schema(
        parameters=[serializers.MatchListSerializer], responses=WorkMatchSerializer(many=True)
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The references that have candidate records. `show=doubtful` gives the queue."""
        given = validated(serializers.MatchListSerializer(data=request.query_params))
        found = selectors.matches_of(self.access.project)
        found = found.filter(selectors.MATCHES[given["show"]]) if given.get("show") else found
        page = self.paginate_queryset(found) or []
        return self.get_paginated_response([shown_match(each, each.entry) for each in page])

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Have a job match every reference. People's decisions stay. For managers."""
        return Response(JobSerializer(services.start_matching(self.access)).data, 202)


@extend_schema(tags=["works"], responses={200: WorkMatchSerializer})
class MatchDetail(ProjectView):
    serializer_class = serializers.MatchDecisionSerializer
    write_role = Role.REVIEWER

    def get(self, request: Request, project_id: int, reference_id: int) -> Response:
        """A reference's match, and where the two disagree."""
        match = selectors.get_match(self.access.project, reference_id)
        return Response(shown_match(match, match.entry))

    def put(self, request: Request, project_id: int, reference_id: int) -> Response:
        """Accept a candidate, or reject them all. For reviewers."""
        services.decide(self.access, reference_id, self.valid_data()["candidate"])
        return self.get(request, project_id, reference_id)

    def delete(self, request: Request, project_id: int, reference_id: int) -> Response:
        """Take a decision back, so that what the job found holds. For reviewers."""
        services.undo(self.access, reference_id)
        return self.get(request, project_id, reference_id)


@_tagged
class Catalogues(ProjectView):
    queryset = Catalogue.objects.none()
    serializer_class = serializers.NewWorkCatalogueSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses=WorkCatalogueSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The catalogues of works that the project is matched against."""
        return self.paged(sources.catalogues_for(self.access.project.pk), WorkCatalogueSerializer)

    @extend_schema(responses={202: WorkCatalogueSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Upload a catalogue of works. A job imports it. For managers."""
        added = services.add_catalogue(self.access.project, self.access.user, **self.valid_data())
        return Response(WorkCatalogueSerializer(added).data, 202)


class CatalogueDetail(ProjectView):
    @extend_schema(tags=["works"], responses={204: None})
    def delete(self, request: Request, project_id: int, records_id: int) -> Response:
        """Delete a catalogue of works. Its matches stay. For managers."""
        services.delete_catalogue(self.access.project, self.access.user, records_id)
        return Response(status=204)


class Export(ProjectView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        tags=["works"],
        parameters=[serializers.WorkFileSerializer],
        responses=_FILES | {(200, "application/json"): OpenApiTypes.OBJECT},
    )
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        """The report, one of its tables, a network, or the file for bibliometrix."""
        given = validated(serializers.WorkFileSerializer(data=request.query_params))
        return download(self.access.project, given["file"])


def _work(project: Project, work_id: int) -> Response:
    rows = list(selectors.members_of(project, work_id).values_list("pk", "document"))
    records = records_of(project, [work_id])
    return Response(
        {
            "id": work_id,
            "csl": records[work_id][0] if records else {},
            "documents": len({document for _, document in rows}),
            "references": len(rows),
            "reference_ids": [pk for pk, _ in rows],
        }
    )
