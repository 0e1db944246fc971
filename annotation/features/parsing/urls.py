from django.urls import path

from annotation.features.parsing import api, export_views, views

app_name = "parsing"

urlpatterns = [
    path("parse", views.paste, name="paste"),
    path("parse/reshape", views.reshape, name="reshape"),
    path("parse/export", export_views.export, name="export"),
    path("parse/preview", export_views.preview, name="preview"),
]

api_routes = [
    path("parse", api.Parse.as_view(), name="parse"),
    path("parse/text", api.ParseText.as_view(), name="parse-text"),
]
