from django.urls import include, path

from annotation.workspace.documents import api, views

app_name = "documents"

_pages = [
    path("documents", views.document_list, name="list"),
    path("documents/add", views.add_documents, name="add"),
    path("documents/<int:document_id>/style", views.set_style, name="style"),
    path("documents/<int:document_id>/delete", views.delete_document, name="delete"),
]
urlpatterns = [path("projects/<int:project_id>/", include(_pages))]

_api = [
    path("documents", api.Documents.as_view(), name="documents"),
    path("documents/<int:document_id>", api.DocumentDetail.as_view(), name="document"),
]
api_routes = [path("projects/<int:project_id>/", include(_api))]
