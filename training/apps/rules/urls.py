from django.urls import path

from training.apps.rules import api, views

app_name = "rules"

_ROOT = "projects/<int:project_id>/rules"

urlpatterns = [
    path(_ROOT, views.home, name="home"),
    path(f"{_ROOT}/helpers", views.choose_helpers, name="helpers"),
    path(f"{_ROOT}/files", views.upload, name="upload"),
    path(f"{_ROOT}/bases", views.build, name="build"),
    path(f"{_ROOT}/automata/new", views.debugger, name="new-automaton"),
    path(f"{_ROOT}/automata/<int:version_id>", views.debugger, name="automaton"),
    path(f"{_ROOT}/automata/trial", views.trial, name="trial"),
    path(f"{_ROOT}/automata/score", views.score, name="score"),
]

api_routes = [
    path(f"{_ROOT}/helpers", api.Helpers.as_view(), name="rules-helpers"),
    path(f"{_ROOT}/files", api.Files.as_view(), name="rules-files"),
    path(f"{_ROOT}/bases/from-files", api.BasesFromFiles.as_view(), name="base-from-files"),
    path(
        f"{_ROOT}/bases/from-approved", api.BasesFromApproved.as_view(), name="base-from-approved"
    ),
    path(f"{_ROOT}/automata", api.Automata.as_view(), name="automata"),
    path(f"{_ROOT}/automata/trial", api.AutomatonTrial.as_view(), name="automaton-trial"),
    path(f"{_ROOT}/automata/score", api.AutomatonScore.as_view(), name="automaton-score"),
]
