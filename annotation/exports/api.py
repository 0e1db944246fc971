from django.http import StreamingHttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from annotation.exports.downloads import FILE_RESPONSES, AnyAccept, FormatSerializer
from annotation.exports.services import export_project
from annotation.projects.api_base import ProjectView
from annotation.references.api.requests import FiltersSerializer
from annotation.references.selectors import Filters
from annotation.validation import validated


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
