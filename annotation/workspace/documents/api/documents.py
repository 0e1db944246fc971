from typing import Any

from django.db import transaction
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from annotation.base.doubts import WarningSerializer
from annotation.base.reading_choices import ChoicesSerializer
from annotation.base.validation import validated
from annotation.core.documents.models import MAX_NAME_LENGTH, Document
from annotation.core.documents.services import describe, set_checked
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from annotation.core.references.choices import LANGUAGE_CODE
from annotation.core.references.documents import documents_of, get_document, narrowed
from annotation.features.deletion import services as deletion
from annotation.features.imports import services
from annotation.features.imports.external_ids import OtherContentError, import_once
from annotation.features.proofing import services as proofing
from annotation.workspace.documents import payloads
from annotation.workspace.documents.api.replies import LayoutSerializer
from annotation.workspace.documents.description import (
    DocumentAuthorSerializer,
    DocumentChangeSerializer,
)


class DocumentSerializer(serializers.ModelSerializer):
    references = serializers.IntegerField(read_only=True, help_text="How many it has now.")
    job_id = serializers.UUIDField(read_only=True, allow_null=True, help_text="Its import.")
    authors = DocumentAuthorSerializer(many=True, read_only=True)
    unfinished = serializers.IntegerField(read_only=True, help_text="Left to annotate or review.")
    checked = serializers.BooleanField(source="is_checked", read_only=True)
    ready = serializers.BooleanField(
        source="is_ready", read_only=True, help_text="Checked, and nothing is unfinished."
    )
    warnings = serializers.SerializerMethodField()
    layout = serializers.SerializerMethodField()

    class Meta:
        model = Document
        fields = read_only_fields = [
            "id",
            "name",
            "external_id",
            "language",
            "style",
            "style_confidence",
            "references",
            "job_id",
            "created_at",
            *("title", "authors", "year", "doi"),
            *("unfinished", "checked", "checked_at", "ready", "warnings", "layout"),
        ]

    @extend_schema_field(WarningSerializer(many=True))
    def get_warnings(self, document: Document) -> list[dict[str, Any]]:
        return payloads.warnings(document)

    @extend_schema_field(LayoutSerializer(allow_null=True))
    def get_layout(self, document: Document) -> dict[str, Any] | None:
        return payloads.layout(document)


class RevisedFileSerializer(serializers.Serializer):
    file = serializers.FileField()


class NewDocumentSerializer(ChoicesSerializer):
    file = serializers.FileField(required=False, help_text="Give either this or `text`.")
    text = serializers.CharField(required=False, allow_blank=True, trim_whitespace=False)
    name = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NAME_LENGTH)
    external_id = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=MAX_NAME_LENGTH,
        help_text="Your own id for it, unique in the project, so that it is imported only once.",
    )
    language = serializers.RegexField(LANGUAGE_CODE, required=False, allow_blank=True)
    style = serializers.CharField(required=False, allow_blank=True, max_length=50)  # type: ignore[assignment]
    labels_approved = serializers.BooleanField(
        default=False, help_text="People have checked the file's labels: import them as approved."
    )


class DocumentQuerySerializer(serializers.Serializer):
    checked = serializers.BooleanField(required=False, allow_null=True, default=None)
    ready = serializers.BooleanField(required=False, allow_null=True, default=None)
    external_id = serializers.CharField(required=False, max_length=MAX_NAME_LENGTH)


@extend_schema(tags=["documents"])
class Documents(ProjectView):
    serializer_class = NewDocumentSerializer
    queryset = Document.objects.none()
    parser_classes = [*api_settings.DEFAULT_PARSER_CLASSES, MultiPartParser]

    @extend_schema(parameters=[DocumentQuerySerializer], responses=DocumentSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The project's documents, newest first."""
        wanted = validated(DocumentQuerySerializer(data=request.query_params))
        state = {name: wanted.pop(name) for name in ("checked", "ready")}
        found = narrowed(documents_of(self.access.project), **state).filter(**wanted)
        return self.paged(found, DocumentSerializer)

    @extend_schema(
        responses={
            202: DocumentSerializer,
            200: OpenApiResponse(
                DocumentSerializer, "It was sent before under this `external_id`."
            ),
            409: OpenApiResponse(
                {"$ref": "#/components/schemas/Error"}, "Other content has this `external_id`."
            ),
        }
    )
    def post(self, request: Request, project_id: int) -> Response:
        """Upload a file or send a text. A job imports its references. For managers."""
        project = self.access.project
        try:
            document, is_new = import_once(project, self.access.user, **self.valid_data())
        except OtherContentError as error:
            return Response({"detail": str(error)}, 409)
        shown = DocumentSerializer(get_document(project, document.pk)).data
        return Response(shown, 202 if is_new else 200)


@extend_schema(tags=["documents"])
class DocumentDetail(ProjectView):
    serializer_class = DocumentSerializer
    write_role = Role.REVIEWER

    def get(self, request: Request, project_id: int, document_id: int) -> Response:
        """One document."""
        document = get_document(self.access.project, document_id)
        return Response(DocumentSerializer(document).data)

    @extend_schema(request=DocumentChangeSerializer)
    @transaction.atomic
    def patch(self, request: Request, project_id: int, document_id: int) -> Response:
        """Describe it, mark its list as checked, or correct the list's style. For reviewers."""
        document = get_document(self.access.project, document_id)
        given = validated(DocumentChangeSerializer(data=request.data, partial=True))
        if style := given.pop("style", None):
            self.access.require(Role.MANAGER)
            services.set_style(self.access, document, style)
        is_checked = given.pop("checked", None)
        if given:
            describe(self.access, document, **given)
        if is_checked is not None:
            set_checked(self.access, document, is_checked)
        return self.get(request, project_id, document_id)

    @extend_schema(responses={202: JobSerializer})
    def delete(self, request: Request, project_id: int, document_id: int) -> Response:
        """Have a job delete it with its references and all work on them. For managers."""
        self.access.require(Role.MANAGER)
        document = get_document(self.access.project, document_id)
        return Response(JobSerializer(deletion.delete_document(self.access, document)).data, 202)


@extend_schema(tags=["documents"])
class Replace(ProjectView):
    serializer_class = RevisedFileSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int, document_id: int) -> Response:
        """Have a job read a revised file. Unchanged references keep their work. For managers."""
        document = get_document(self.access.project, document_id)
        job = proofing.replace_file(self.access, document, self.valid_data()["file"])
        return Response(JobSerializer(job).data, 202)
