from dataclasses import replace
from pathlib import PurePath
from typing import Any, cast
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import exceptions, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base import downloads
from annotation.base.export_options import options_of
from annotation.base.jobs import services as jobs
from annotation.base.jobs.models import Status
from annotation.base.summaries import summaries
from annotation.base.validation import validated
from annotation.features.batches import parts, services
from annotation.features.batches.models import Batch
from annotation.features.batches.serializers import BatchSerializer, NewBatchSerializer

_JSON_LINES = downloads.FORMATS["jsonl"].media_type
_NOT_READY: dict[Any, Any] = {409: OpenApiResponse(description="The batch has not succeeded.")}


class NotReady(exceptions.APIException):
    status_code = 409


@summaries(list="List your batches", retrieve="Read a batch's progress", destroy="Delete a batch")
class Batches(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet,
):
    """Your own batches. Each is deleted when you ask, or seven days after it ends."""

    serializer_class = BatchSerializer
    queryset = Batch.objects.none()
    parser_classes = [MultiPartParser]
    content_negotiation_class = downloads.AnyAccept
    lookup_url_kwarg = "batch_id"
    lookup_value_converter = "uuid"

    def get_queryset(self) -> QuerySet[Batch]:
        return services.batches_of(cast(User, self.request.user))

    def perform_destroy(self, instance: Batch) -> None:
        services.remove(instance)

    @extend_schema(request=NewBatchSerializer, responses={202: BatchSerializer})
    def create(self, request: Request) -> Response:
        """Have a file parsed in the background. Poll the address in `Location`."""
        given = validated(NewBatchSerializer(data=request.data))
        batch = services.submit(cast(User, request.user), **given)
        address = request.build_absolute_uri(f"{request.path}/{batch.pk}")
        return Response(BatchSerializer(batch).data, 202, headers={"Location": address})

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, batch_id: UUID) -> Response:
        """Stop it, keeping what is done. One that has ended is left as it is."""
        batch = self.get_object()
        jobs.cancel(batch.job)
        return Response(BatchSerializer(batch).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def resume(self, request: Request, batch_id: UUID) -> Response:
        """Go on from where it failed or was cancelled. Any other is left as it is."""
        batch = self.get_object()
        jobs.retry(batch.job)
        return Response(BatchSerializer(batch).data)

    @extend_schema(
        parameters=[downloads.FormatSerializer], responses=downloads.FILE_RESPONSES | _NOT_READY
    )
    @action(detail=True)
    def result(self, request: Request, batch_id: UUID) -> StreamingHttpResponse:
        """The parsed references, as a streamed file."""
        batch = self.get_object()
        query = validated(downloads.FormatSerializer(data=request.query_params))
        if batch.job.status != Status.SUCCEEDED:
            message = _("The batch has no result: its status is “%(status)s”.")
            raise NotReady(message % {"status": batch.job.status})
        name, format_name = PurePath(batch.name).stem, query["format"]
        options = replace(options_of(query, request.user), columns=batch.columns)
        return downloads.download(parts.references(batch), format_name, name, options)

    @extend_schema(responses={(200, _JSON_LINES): OpenApiTypes.BINARY})
    @action(detail=True)
    def report(self, request: Request, batch_id: UUID) -> StreamingHttpResponse:
        """Each entry skipped so far, one a line, with its `source`, `place`, `cause` and `text`."""
        lines = parts.lines(self.get_object(), "problems")
        return downloads.attachment(lines, _JSON_LINES, "report.jsonl")
