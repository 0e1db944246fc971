from django.urls import path

from training.apps.datasets import api, views

app_name = "datasets"

urlpatterns = [
    path("models/datasets", views.dataset_list, name="list"),
    path("models/datasets/new/<slug:source>", views.new_dataset, name="new"),
    path("models/datasets/<int:dataset_id>", views.dataset_page, name="dataset"),
    path("models/datasets/<int:dataset_id>/delete", views.delete_dataset, name="delete"),
]

api_routes = [
    path("datasets", api.Datasets.as_view(), name="datasets"),
    path("datasets/snapshots", api.Snapshots.as_view(), name="dataset-snapshots"),
    path("datasets/corpora", api.Corpora.as_view(), name="dataset-corpora"),
    path("datasets/syntheses", api.Syntheses.as_view(), name="dataset-syntheses"),
    path("datasets/<int:dataset_id>", api.DatasetDetail.as_view(), name="dataset"),
    path("datasets/<int:dataset_id>/archive", api.DatasetArchive.as_view(), name="dataset-archive"),
]
