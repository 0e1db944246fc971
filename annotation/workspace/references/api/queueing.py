"""The queue."""

from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.api_base import EditorView
from annotation.core.references import queue, totals
from annotation.core.references.models import Mode
from annotation.core.references.open_entry import OpenEntry
from annotation.workspace.references import payloads
from annotation.workspace.references.api import replies, requests
from annotation.workspace.references.api.turns import InTurn


@extend_schema(tags=["queue"])
class QueueView(EditorView):
    pass


class Next(QueueView, InTurn):
    serializer_class = requests.NextSerializer

    @extend_schema(responses=replies.LeasedSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Lease the next references to annotate or review, and renew the leases in `exclude`."""
        options = self.valid_data()
        taken = queue.take(self.access, Mode(options.pop("mode")), **options)
        return Response(
            {
                "results": payloads.full(self.access, OpenEntry.of(self.access, taken)),
                "counts": totals.counts(self.access),
                "lease_seconds": settings.REFERENCE_LEASE_SECONDS,
            }
        )


class Release(QueueView):
    serializer_class = requests.SelectionSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Give up leases before they expire."""
        queue.release(self.access, self.valid_data()["ids"])
        return Response(status=204)


class Unskip(QueueView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Put what you skipped back in your queues."""
        queue.skipped(self.access).delete()
        return Response(status=204)


class Counts(QueueView):
    serializer_class = replies.OwnCountsSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """How much is done and left."""
        skipped = queue.skipped(self.access).count()
        return Response(totals.counts(self.access) | {"skipped": skipped})
