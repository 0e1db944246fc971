from django.urls import URLPattern, path

from training.apps.registry_pages import api, views

app_name = "registry"

urlpatterns = [
    path("models", views.version_list, name="list"),
    path("models/upload", views.upload, name="upload"),
    path("models/compare", views.compare, name="compare"),
    path("models/promote", views.promote, name="promote"),
    path("models/roll-back", views.roll_back, name="roll-back"),
    path("models/segment-again", views.segment_again, name="segment-again"),
    path("models/<int:version_id>", views.version_page, name="version"),
    path("models/<int:version_id>/change", views.change_version, name="change"),
    path("models/comparisons/<int:comparison_id>", views.comparison_page, name="comparison"),
]


def _model_of(prefix: str, name: str) -> list[URLPattern]:
    return [
        path(f"{prefix}/model", api.CurrentModel.as_view(), name=f"{name}-model"),
        path(f"{prefix}/model/roll-back", api.RollBack.as_view(), name=f"{name}-model-roll-back"),
    ]


api_routes = [
    path("models", api.Versions.as_view(), name="models"),
    path("models/<int:version_id>", api.VersionDetail.as_view(), name="model"),
    path("models/<int:version_id>/archive", api.VersionArchive.as_view(), name="model-archive"),
    path("comparisons", api.Comparisons.as_view(), name="comparisons"),
    path("comparisons/<int:comparison_id>", api.ComparisonDetail.as_view(), name="comparison"),
    *_model_of("site", "site"),
    *_model_of("projects/<int:project_id>", "project"),
    path("site/model/segment-again", api.SegmentAgain.as_view(), name="site-segment-again"),
]
