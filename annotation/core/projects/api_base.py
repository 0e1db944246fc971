"""What the API routes of a project share."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from rest_framework import generics, serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.validation import MAX_ID, validated, validated_quickly
from annotation.core.projects.access import Access, get_access
from annotation.core.projects.models import Role


class ProjectView(generics.GenericAPIView):
    """A route with a `project_id`. Handlers find the caller's standing in `self.access`."""

    read_role = Role.ANNOTATOR
    write_role = Role.MANAGER
    access: Access

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        role = self.read_role if request.method in SAFE_METHODS else self.write_role
        self.access = get_access(cast(User, request.user), kwargs["project_id"], role)

    def valid_data(self) -> dict[str, Any]:
        """The request's body, checked by `serializer_class`."""
        is_partial = self.request.method == "PATCH"
        return validated(self.get_serializer(data=self.request.data, partial=is_partial))

    def paged(self, rows: QuerySet[Any], serializer: type[serializers.Serializer]) -> Response:
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)


class EditorView(ProjectView):
    """A route that annotators call every few seconds. Its serializer gets no context."""

    write_role = Role.ANNOTATOR

    def valid_data(self) -> dict[str, Any]:
        return validated_quickly(self.get_serializer_class(), self.request.data)


class IdField(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=MAX_ID, **options)


class PersonSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()
