from django.http import StreamingHttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from annotation.base.downloads import FILE_RESPONSES, AnyAccept, FormatSerializer
from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.references.filters import FiltersSerializer
from annotation.core.references.selectors import Filters
from annotation.features.exports.services import export_project


class ExportQuerySerializer(FormatSerializer, FiltersSerializer):
    pass


class Export(ProjectView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        tags=["references"], parameters=[ExportQuerySerializer], responses=FILE_RESPONSES
    )
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        """The references that pass the list's filters, as a streamed file."""
        given = validated(ExportQuerySerializer(data=request.query_params))
        format_name = given.pop("format")
        return export_project(self.access.project, Filters(**given), format_name)
