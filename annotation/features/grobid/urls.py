from django.urls import path

from annotation.features.grobid import admin_pages, routes

app_name = "grobid"

urlpatterns = [
    path("grobid", admin_pages.switch_page, name="switch"),
    path("api/isalive", routes.IsAlive.as_view(), name="isalive"),
    path("api/version", routes.Version.as_view(), name="version"),
    path("api/processCitation", routes.Citation.as_view(), name="citation"),
    path("api/processCitationList", routes.CitationList.as_view(), name="citation-list"),
    path("api/processReferences", routes.References.as_view(), name="references"),
]

api_routes = [path("grobid", admin_pages.SwitchDetail.as_view(), name="grobid")]
