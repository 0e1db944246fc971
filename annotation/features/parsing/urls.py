from django.urls import path

from annotation.features.parsing import api, views

app_name = "parsing"

urlpatterns = [
    path("parse", views.paste, name="paste"),
    path("parse/export", views.export, name="export"),
]

api_routes = [path("parse", api.Parse.as_view(), name="parse")]
