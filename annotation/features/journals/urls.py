from django.urls import path

from annotation.features.journals.api import catalogues as catalogue_api
from annotation.features.journals.api import links as link_api
from annotation.features.journals.views import catalogues, deciding, project

app_name = "journals"

_CATALOGUE = "catalogues/<int:catalogue_id>"
_PROJECT = "projects/<int:project_id>/journals"
_LINK = f"{_PROJECT}/links/<int:reference_id>"

urlpatterns = [
    path("catalogues", catalogues.catalogue_list, name="catalogues"),
    path("catalogues/web-search", catalogues.web_search, name="web-search"),
    path(_CATALOGUE, catalogues.catalogue_page, name="catalogue"),
    path(f"{_CATALOGUE}/delete", catalogues.delete_catalogue, name="delete-catalogue"),
    path(_PROJECT, project.report, name="report"),
    path(f"{_PROJECT}/start", project.start, name="start"),
    path(f"{_PROJECT}/export", project.export, name="export"),
    path(f"{_PROJECT}/links", project.link_list, name="links"),
    path(f"{_PROJECT}/queue", deciding.queue, name="queue"),
    path(f"{_PROJECT}/search", deciding.search, name="search"),
    path(_LINK, deciding.link_page, name="link"),
    path(f"{_LINK}/decide", deciding.decide, name="decide"),
]

api_routes = [
    path("catalogues", catalogue_api.Catalogues.as_view(), name="catalogues"),
    path(_CATALOGUE, catalogue_api.CatalogueDetail.as_view(), name="catalogue"),
    path(f"{_CATALOGUE}/files", catalogue_api.CatalogueFiles.as_view(), name="catalogue-files"),
    path(f"{_CATALOGUE}/journals", catalogue_api.CatalogueJournals.as_view(), name="journals"),
    path(f"{_CATALOGUE}/link", catalogue_api.LinkPublications.as_view(), name="link-publications"),
    path("web-search", catalogue_api.WebSearch.as_view(), name="web-search"),
    path(f"{_PROJECT}/links", link_api.Links.as_view(), name="journal-links"),
    path(_LINK, link_api.LinkDetail.as_view(), name="journal-link"),
    path(f"{_PROJECT}/report", link_api.Report.as_view(), name="journal-report"),
    path(f"{_PROJECT}/export", link_api.Export.as_view(), name="journal-export"),
]
