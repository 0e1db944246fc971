from django.urls import path

from annotation.features.works import api
from annotation.features.works.views import groups, matches, report

app_name = "works"

_PROJECT = "projects/<int:project_id>/works"
_WORK = f"{_PROJECT}/<int:work_id>"
_MATCH = f"{_PROJECT}/matches/<int:reference_id>"

urlpatterns = [
    path("work-sources", matches.site_sources, name="sources"),
    path("work-sources/catalogues", matches.site_catalogues, name="site-catalogues"),
    path(_PROJECT, report.report, name="report"),
    path(f"{_PROJECT}/table", report.table, name="table"),
    path(f"{_PROJECT}/figure", report.figure, name="figure"),
    path(f"{_PROJECT}/export", report.export, name="export"),
    path(f"{_PROJECT}/groups", groups.work_list, name="groups"),
    path(f"{_PROJECT}/groups/start", groups.start, name="group"),
    path(_WORK, groups.work_page, name="work"),
    path(f"{_WORK}/join", groups.join, name="join"),
    path(f"{_WORK}/part", groups.part, name="part"),
    path(f"{_PROJECT}/matches", matches.match_list, name="matches"),
    path(f"{_PROJECT}/matches/start", matches.start, name="match"),
    path(f"{_PROJECT}/matches/catalogues", matches.project_catalogues, name="catalogues"),
    path(_MATCH, matches.decide, name="decide"),
]

api_routes = [
    path(_PROJECT, api.Works.as_view(), name="works"),
    path(_WORK, api.WorkDetail.as_view(), name="work"),
    path(f"{_WORK}/join", api.Join.as_view(), name="work-join"),
    path(f"{_WORK}/part", api.Part.as_view(), name="work-part"),
    path(f"{_PROJECT}/export", api.Export.as_view(), name="works-export"),
    path(f"{_PROJECT}/matches", api.Matches.as_view(), name="work-matches"),
    path(_MATCH, api.MatchDetail.as_view(), name="work-match"),
    path(f"{_PROJECT}/catalogues", api.Catalogues.as_view(), name="work-catalogues"),
    path(
        f"{_PROJECT}/catalogues/<int:records_id>",
        api.CatalogueDetail.as_view(),
        name="work-catalogue",
    ),
]
