from django.urls import URLPattern, URLResolver, include, path

from annotation.workspace.documents import page, views
from annotation.workspace.documents.api import documents, lists, source

app_name = "documents"

_pages = [
    path("documents", views.document_list, name="list"),
    path("documents/add", views.add_documents, name="add"),
    path("documents/<int:document_id>", page.document_page, name="document"),
    path("documents/<int:document_id>/describe", page.describe, name="describe"),
    path("documents/<int:document_id>/check", page.set_checked, name="check"),
    path("documents/<int:document_id>/replace", page.replace_file, name="replace"),
    path("documents/<int:document_id>/column", views.choose_column, name="column"),
    path("documents/<int:document_id>/style", views.set_style, name="style"),
    path("documents/<int:document_id>/delete", views.delete_document, name="delete"),
]
urlpatterns = [path("projects/<int:project_id>/", include(_pages))]

_one = [
    path("source", source.SourceFile.as_view(), name="document-source"),
    path("locate", source.Locate.as_view(), name="document-locate"),
    path("parts/<int:part_number>", source.SourcePart.as_view(), name="document-part"),
    path("parts/<int:part_number>/picture", source.Picture.as_view(), name="document-picture"),
    path("parts/<int:part_number>/read", source.ReadPage.as_view(), name="document-read-page"),
    path("references", lists.NumberedList.as_view(), name="document-references"),
    path("move", lists.Move.as_view(), name="document-move"),
    path("findings", lists.Findings.as_view(), name="document-findings"),
    path("replace", documents.Replace.as_view(), name="document-replace"),
]
_api: list[URLPattern | URLResolver] = [
    path("documents", documents.Documents.as_view(), name="documents"),
    path("documents/<int:document_id>", documents.DocumentDetail.as_view(), name="document"),
    path("documents/<int:document_id>/", include(_one)),
    path(
        "references/<int:reference_id>/source", source.AsPrinted.as_view(), name="reference-source"
    ),
]
api_routes = [path("projects/<int:project_id>/", include(_api))]
