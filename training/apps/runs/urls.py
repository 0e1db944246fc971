from django.urls import path

from training.apps.runs import api, views

app_name = "runs"

urlpatterns = [
    path("models/runs", views.run_list, name="list"),
    path("models/runs/new", views.new_run, name="new"),
    path("models/runs/<int:run_id>", views.run_page, name="run"),
    path("models/runs/<int:run_id>/change", views.change_run, name="change"),
    path("models/runs/groups/<uuid:group>", views.group_page, name="group"),
    path("models/runs/groups/<uuid:group>/cancel", views.cancel_group, name="cancel-group"),
    path("projects/<int:project_id>/model", views.project_model, name="project"),
    path("projects/<int:project_id>/model/retrain", views.retrain, name="retrain"),
    path("projects/<int:project_id>/model/compare-all", views.compare_all, name="compare-all"),
]

_PROJECT = "projects/<int:project_id>/model"
api_routes = [
    path("runs", api.Runs.as_view(), name="runs"),
    path("runs/<int:run_id>", api.RunDetail.as_view(), name="run"),
    path(f"{_PROJECT}/retrain", api.Retrain.as_view(), name="project-retrain"),
    path(f"{_PROJECT}/automation", api.ProjectAutomation.as_view(), name="project-automation"),
]
