"""What the API routes of datasets, runs and the registry share."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from rest_framework import generics, serializers
from rest_framework.response import Response

from annotation.base.downloads import AnyAccept
from annotation.base.validation import validated
from annotation.core.projects.access import get_access
from annotation.core.projects.models import Project, Role


class TrainingView(generics.GenericAPIView):
    content_negotiation_class = AnyAccept

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def valid(self, serializer: type[serializers.Serializer]) -> dict[str, Any]:
        """The request's body or, for a GET, its query."""
        is_query = self.request.method in ("GET", "HEAD")
        given = self.request.query_params if is_query else self.request.data
        return validated(serializer(data=given))

    def managed(self, project_id: int | None) -> Project | None:
        """The project, if the caller manages it. No id means the site."""
        if project_id is None:
            return None
        return get_access(self.user, project_id, Role.MANAGER).project

    def shown(self, row: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(row).data, status)

    def listed(self, rows: QuerySet[Any]) -> Response:
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
