from django.urls import path

from annotation.features.exports import api, views

app_name = "exports"

urlpatterns = [
    path("projects/<int:project_id>/export", views.export, name="project"),
    path("projects/<int:project_id>/export/options", views.options, name="options"),
    path("citation-styles", views.styles, name="styles"),
]

api_routes = [
    path("projects/<int:project_id>/export", api.Export.as_view(), name="export"),
    path("citation-styles", api.Styles.as_view(), name="citation-styles"),
]
