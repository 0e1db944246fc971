"""A document's source: the file, its parts, and the pictures of its pages."""

from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.downloads import AnyAccept
from annotation.core.documents import parts
from annotation.core.documents.models import Document
from annotation.core.projects.access import not_found
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.models import Role
from annotation.core.references import order
from annotation.core.references.documents import get_bare_document
from annotation.core.references.selectors import get_entry
from annotation.features.proofing import services
from annotation.workspace.documents import payloads
from annotation.workspace.documents.api import replies
from refmine.documents import facsimile

_ANY_FILE = "application/octet-stream"


@extend_schema(tags=["documents"])
class DocumentView(ProjectView):
    write_role = Role.ANNOTATOR

    def document(self) -> Document:
        return get_bare_document(self.access.project, self.kwargs["document_id"])


def _layout_with(document: Document, number: int) -> parts.Layout:
    if (layout := parts.layout_of(document)) and 1 <= number <= layout.parts:
        return layout
    raise not_found()


class SourceFile(DocumentView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, _ANY_FILE): OpenApiTypes.BINARY})
    def get(self, request: Request, **route: int) -> HttpResponseBase:
        """The file as it was uploaded, always as a download."""
        document = self.document()
        try:
            stream = document.file.open("rb")
        except (FileNotFoundError, ValueError):
            raise not_found() from None
        name = " ".join(document.name.split())
        # With no type of its own and in a sandbox, an HTML or SVG file cannot run.
        response = FileResponse(stream, as_attachment=True, filename=name, content_type=_ANY_FILE)
        response["Content-Security-Policy"] = "default-src 'none'; sandbox"
        response["Cache-Control"] = "private, no-store"
        return response


class Locate(DocumentView):
    @extend_schema(request=None, responses={200: replies.LayoutSerializer, 202: None})
    def post(self, request: Request, **route: int) -> Response:
        """The source's layout. A 202 means that a job is reading the file: ask again."""
        document = self.document()
        if layout := payloads.layout(document):
            return Response(layout)
        services.locate(self.access, document)
        return Response(status=202)


class SourcePart(DocumentView):
    serializer_class = replies.PartSerializer

    def get(self, request: Request, part_number: int, **route: int) -> Response:
        """The lines of a page, or of a run of paragraphs, with the references that cover them."""
        document = self.document()
        return Response(payloads.part(document, _layout_with(document, part_number), part_number))


class ReadPage(DocumentView):
    @extend_schema(request=None, responses={200: replies.PartSerializer, 202: None})
    def post(self, request: Request, part_number: int, **route: int) -> Response:
        """Have OCR read a page that the import passed over. After a 202, ask again."""
        document = self.document()
        part = payloads.part(document, _layout_with(document, part_number), part_number)
        if part["is_read"]:
            return Response(part)
        services.read_page(self.access, document, part_number)
        return Response(status=202)


class Picture(DocumentView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, facsimile.MEDIA_TYPE): OpenApiTypes.BINARY})
    def get(self, request: Request, part_number: int, **route: int) -> HttpResponseBase:
        """A page of a PDF or a scan, drawn now."""
        document = self.document()
        if _layout_with(document, part_number).unit != "page":
            raise not_found()
        try:
            with parts.opened(document.file) as stream:
                picture = facsimile.page_picture(stream, document.name, part_number)
        except FileNotFoundError:
            raise not_found() from None
        response = HttpResponse(picture, content_type=facsimile.MEDIA_TYPE)
        # Only an address that names the file's version may be remembered.
        response["Cache-Control"] = "private, max-age=" + ("3600" if "v" in request.GET else "0")
        return response


@extend_schema(tags=["references"])
class AsPrinted(ProjectView):
    serializer_class = replies.AsPrintedSerializer

    def get(self, request: Request, reference_id: int, **route: int) -> Response:
        """Where a reference is printed, with the entries before and after it."""
        entry = get_entry(self.access, reference_id)
        document = get_bare_document(self.access.project, entry.document_id)
        listed = order.listed(document.pk)
        around = {
            "previous": listed.filter(place__lt=entry.place).last(),
            "reference": entry,
            "next": listed.filter(place__gt=entry.place).first(),
        }
        found = {name: each for name, each in around.items() if each}
        rows = dict(zip(found, payloads.rows(self.access, list(found.values())), strict=True))
        about = {"document_id": document.pk, "layout": payloads.layout(document)}
        return Response(about | dict.fromkeys(around) | rows)
