from django.http import StreamingHttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from annotation.base.downloads import FILE_RESPONSES, AnyAccept, FormatSerializer
from annotation.base.export_options import options_of
from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.references.filters import FiltersSerializer
from annotation.core.references.selectors import Filters
from annotation.features.exports.services import export_project
from refmine.restyling import catalogue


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
        chosen = {name: given.pop(name) for name in given.keys() & FormatSerializer().get_fields()}
        options = options_of(chosen, request.user)
        return export_project(self.access.project, Filters(**given), chosen["format"], options)


class StyleSearchSerializer(serializers.Serializer):
    search = serializers.CharField(required=False, max_length=200, help_text="Words of its name.")


class StylesSerializer(serializers.Serializer):
    styles = serializers.DictField(child=serializers.CharField(), help_text="Titles, by name.")
    locales = serializers.DictField(child=serializers.CharField(), help_text="Names, by code.")


class Styles(APIView):
    @extend_schema(
        operation_id="citation_styles",
        summary="Find a citation style",
        tags=["references"],
        parameters=[StyleSearchSerializer],
        responses=StylesSerializer,
    )
    def get(self, request: Request) -> Response:
        """Up to 20 styles for `citation_style`, and every `locale`."""
        words = validated(StyleSearchSerializer(data=request.query_params)).get("search")
        styles = catalogue.search_styles(words) if words else catalogue.FAVOURITES
        return Response({"styles": styles, "locales": catalogue.locales()})
