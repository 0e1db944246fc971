from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.downloads import AnyAccept
from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from annotation.features.journals import results, selectors, services
from annotation.features.journals.api import serializers
from annotation.features.journals.api.serializers import (
    LinkFiltersSerializer,
    ReferenceLinkSerializer,
)
from annotation.features.journals.models import Link
from annotation.features.journals.report import report_of
from annotation.features.journals.selectors import Filters
from refmine.journals.writing import FORMATS

_FILES = {
    (200, each.media_type.partition(";")[0]): OpenApiTypes.BINARY for each in FORMATS.values()
} | {(200, "application/ld+json"): OpenApiTypes.OBJECT}


@extend_schema(tags=["journals"])
class Links(ProjectView):
    serializer_class = serializers.StartLinkingSerializer
    queryset = Link.objects.none()

    @extend_schema(parameters=[LinkFiltersSerializer], responses=ReferenceLinkSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The links to the catalogue that was last used. `doubtful=true` gives the queue."""
        filters = Filters(**validated(LinkFiltersSerializer(data=request.query_params)))
        links = self.paginate_queryset(selectors.listed(self.access.project, filters)) or []
        return self.get_paginated_response(results.payloads(links))

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Have a job link every reference. People's decisions stay. For managers."""
        return Response(
            JobSerializer(services.start_linking(self.access, **self.valid_data())).data, 202
        )


@extend_schema(tags=["journals"], responses=ReferenceLinkSerializer)
class LinkDetail(ProjectView):
    serializer_class = serializers.LinkDecisionSerializer
    write_role = Role.REVIEWER

    def get(self, request: Request, project_id: int, reference_id: int) -> Response:
        """A reference's link, with its evidence."""
        return Response(
            results.payloads([selectors.get_link(self.access.project, reference_id)])[0]
        )

    def put(self, request: Request, project_id: int, reference_id: int) -> Response:
        """Pick its journal, or say that it has none in the catalogue. For reviewers."""
        link, given = selectors.get_link(self.access.project, reference_id), self.valid_data()
        services.decide(self.access, link, given["journal_id"], same_name=given["same_name"])
        return self.get(request, project_id, reference_id)

    @extend_schema(
        parameters=[serializers.SameNameSerializer], responses={200: ReferenceLinkSerializer}
    )
    def delete(self, request: Request, project_id: int, reference_id: int) -> Response:
        """Take a decision back, so that what the job found holds. For reviewers."""
        link = selectors.get_link(self.access.project, reference_id)
        services.undo(link, **validated(serializers.SameNameSerializer(data=request.query_params)))
        return self.get(request, project_id, reference_id)


class Report(ProjectView):
    serializer_class = serializers.JournalReportSerializer

    @extend_schema(tags=["journals"], parameters=[LinkFiltersSerializer])
    def get(self, request: Request, project_id: int) -> Response:
        """The share indexed, by year and language, and the most cited journals."""
        filters = Filters(**validated(LinkFiltersSerializer(data=request.query_params)))
        return Response(report_of(self.access.project, filters))


class Export(ProjectView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        tags=["journals"], parameters=[serializers.LinkExportSerializer], responses=_FILES
    )
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        """The links as a streamed file: CSV, RDF or JSON Lines."""
        given = validated(serializers.LinkExportSerializer(data=request.query_params))
        format_name = given.pop("format")
        return results.export(self.access.project, Filters(**given), format_name)
