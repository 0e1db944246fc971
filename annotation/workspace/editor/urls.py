from django.urls import path

from annotation.workspace.editor import views

app_name = "editor"

urlpatterns = [
    path("projects/<int:project_id>/annotate", views.annotate, name="annotate"),
    path("projects/<int:project_id>/review", views.review, name="review"),
    path(
        "projects/<int:project_id>/references/<int:reference_id>", views.reference, name="reference"
    ),
]
