from django.urls import include, path

from training.apps.dashboards import api
from training.apps.dashboards.views import boards, guesser, references

app_name = "dashboards"

_pages = [
    path("<int:dataset_id>", boards.board_tab, {"name": "overview"}, name="overview"),
    *(
        path(f"<int:dataset_id>/{name}", boards.board_tab, {"name": name}, name=name)
        for name in boards.TABS
        if name != "overview"
    ),
    path("<int:dataset_id>/evaluate", boards.evaluate, name="evaluate"),
    path("evaluations/<int:evaluation_id>", references.references, name="references"),
    path("evaluations/<int:evaluation_id>/review", references.review, name="review"),
    path("style-guesser", guesser.style_guesser, name="guesser"),
]
urlpatterns = [path("dashboards", boards.home, name="home"), path("dashboards/", include(_pages))]

_evaluation = [
    path("references", api.References.as_view(), name="evaluation-references"),
    path("references.csv", api.ReferencesCsv.as_view(), name="evaluation-references-csv"),
    path("review", api.Review.as_view(), name="evaluation-review"),
]
api_routes = [
    path("evaluations", api.Evaluations.as_view(), name="evaluations"),
    path("evaluations/<int:evaluation_id>", api.EvaluationDetail.as_view(), name="evaluation"),
    path("evaluations/<int:evaluation_id>/", include(_evaluation)),
    path(
        "dashboards/<int:dataset_id>/<slug:table>.csv",
        api.TableCsv.as_view(),
        name="dashboard-table",
    ),
    path("styles", api.StyleGuesser.as_view(), name="styles"),
    path("styles/accuracy.csv", api.StyleGuesserCsv.as_view(), name="styles-csv"),
    path("styles/guess", api.StyleGuess.as_view(), name="style-guess"),
]
