from django.urls import path

from annotation.workspace.progress import api, views

app_name = "progress"

urlpatterns = [path("projects/<int:project_id>/progress", views.progress_page, name="page")]

api_routes = [
    path("projects/<int:project_id>/progress", api.Progress.as_view(), name="progress"),
    path("projects/<int:project_id>/agreement", api.Agreement.as_view(), name="agreement"),
]
