from typing import Any, cast

from django.contrib.auth.models import User
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base import audit
from annotation.base.summaries import summaries
from annotation.base.validation import validated
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.features.journals import catalogues, linking
from annotation.features.journals.api import serializers
from annotation.features.journals.api.serializers import CatalogueSerializer
from annotation.features.journals.models import Catalogue, WebSettings
from refmine.journals import Publication


class _AdminsWrite(generics.GenericAPIView):
    serializer_class = CatalogueSerializer
    queryset = Catalogue.objects.all()
    parser_classes = [MultiPartParser]

    def get_permissions(self) -> Any:
        return super().get_permissions() if self.request.method in SAFE_METHODS else [IsSiteAdmin()]


@extend_schema(tags=["journals"])
class Catalogues(_AdminsWrite, generics.ListAPIView):
    """The catalogues of journals."""

    @extend_schema(request=serializers.NewCatalogueSerializer, responses={202: CatalogueSerializer})
    def post(self, request: Request) -> Response:
        """Upload a catalogue. A job imports it. For site admins."""
        given = validated(serializers.NewCatalogueSerializer(data=request.data))
        catalogue = catalogues.create(cast(User, request.user), **given)
        return Response(CatalogueSerializer(catalogue).data, 202)


@extend_schema(tags=["journals"])
class CatalogueDetail(_AdminsWrite):
    def get(self, request: Request, catalogue_id: int) -> Response:
        """One catalogue."""
        return Response(CatalogueSerializer(catalogues.get_catalogue(catalogue_id)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, catalogue_id: int) -> Response:
        """Delete it, with every link to it and the decisions among them. For site admins."""
        catalogues.delete(catalogues.get_catalogue(catalogue_id))
        return Response(status=204)


@extend_schema(tags=["journals"])
class CatalogueFiles(_AdminsWrite):
    @extend_schema(
        request=serializers.CatalogueFileSerializer, responses={202: CatalogueSerializer}
    )
    def post(self, request: Request, catalogue_id: int) -> Response:
        """Update or enrich it from a file, in a job. People's decisions stay. For site admins."""
        catalogue = catalogues.get_catalogue(catalogue_id)
        given = validated(serializers.CatalogueFileSerializer(data=request.data))
        catalogues.take_file(catalogue, cast(User, request.user), **given)
        return Response(CatalogueSerializer(catalogue).data, 202)


class CatalogueJournals(generics.GenericAPIView):
    queryset = Catalogue.objects.none()

    @extend_schema(
        tags=["journals"],
        parameters=[serializers.JournalSearchSerializer],
        responses=serializers.JournalSerializer(many=True),
    )
    def get(self, request: Request, catalogue_id: int) -> Response:
        """Its journals."""
        catalogue = catalogues.get_catalogue(catalogue_id)
        text = validated(serializers.JournalSearchSerializer(data=request.query_params))["search"]
        rows = self.paginate_queryset(catalogues.search(catalogue, text)) or []
        return self.get_paginated_response([row.record.to_dict() for row in rows])


class LinkPublications(generics.GenericAPIView):
    serializer_class = serializers.PublicationsSerializer

    @extend_schema(tags=["journals"], responses=serializers.JournalLinksSerializer)
    def post(self, request: Request, catalogue_id: int) -> Response:
        """Link publications by ISSN and name, at once. Nothing is kept, or searched on the web."""
        catalogue = catalogues.get_catalogue(catalogue_id)
        given = validated(serializers.PublicationsSerializer(data=request.data))["publications"]
        links = linking.load(catalogue).linker.link_all(Publication(**each) for each in given)
        return Response({"results": [link.to_dict() for link in links]})


@extend_schema(tags=["journals"])
@summaries(get="Read the settings of web search", patch="Change the settings of web search")
class WebSearch(generics.RetrieveUpdateAPIView):
    """For site admins: the services that find and confirm links. Blank ones are off."""

    serializer_class = serializers.WebSearchSerializer
    permission_classes = [IsSiteAdmin]
    http_method_names = ["get", "patch", "head", "options"]

    def get_object(self) -> WebSettings:
        return WebSettings.current()

    def perform_update(self, serializer: Any) -> None:
        audit.update(serializer.instance, serializer.validated_data)
