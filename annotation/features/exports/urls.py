from django.urls import path

from annotation.features.exports import api, views

app_name = "exports"

urlpatterns = [path("projects/<int:project_id>/export", views.export, name="project")]

api_routes = [path("projects/<int:project_id>/export", api.Export.as_view(), name="export")]
