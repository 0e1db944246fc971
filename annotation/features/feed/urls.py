from django.urls import path

from annotation.features.feed import api

api_routes = [path("projects/<int:project_id>/changes", api.Changes.as_view(), name="changes")]
