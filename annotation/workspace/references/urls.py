from django.urls import include, path

from annotation.workspace.references import actions, views
from annotation.workspace.references.api import editing, listing, queueing

app_name = "references"

_pages = [
    path("references", views.reference_list, name="list"),
    path("references/selection", actions.act_on_selection, name="selection"),
    path("references/accept-confident", actions.accept_confident, name="accept-confident"),
    path(
        "references/acceptances/<uuid:acceptance_id>/undo",
        actions.undo_acceptance,
        name="undo-acceptance",
    ),
    path("references/segment-again", actions.segment_again, name="segment-again"),
]
urlpatterns = [path("projects/<int:project_id>/", include(_pages))]

_one = [
    path("save", editing.Save.as_view(), name="reference-save"),
    path("text", editing.Text.as_view(), name="reference-text"),
    path("split", editing.Split.as_view(), name="reference-split"),
    path("merge", editing.Merge.as_view(), name="reference-merge"),
    path("restore", editing.Restore.as_view(), name="reference-restore"),
    path("preview", editing.Preview.as_view(), name="reference-preview"),
    path("rebase", editing.Rebase.as_view(), name="reference-rebase"),
    path("skip", editing.Skip.as_view(), name="reference-skip"),
    path("comments", editing.Comments.as_view(), name="reference-comments"),
    path("history", editing.History.as_view(), name="reference-history"),
]
_api = [
    path("counts", queueing.Counts.as_view(), name="counts"),
    path("queue/next", queueing.Next.as_view(), name="queue-next"),
    path("queue/release", queueing.Release.as_view(), name="queue-release"),
    path("queue/unskip", queueing.Unskip.as_view(), name="queue-unskip"),
    path("references", listing.References.as_view(), name="references"),
    path("references/accept", listing.Accept.as_view(), name="references-accept"),
    path("references/assign", listing.Assign.as_view(), name="references-assign"),
    path("references/delete", listing.Delete.as_view(), name="references-delete"),
    path("references/requeue", listing.Requeue.as_view(), name="references-requeue"),
    path("references/matches", listing.Matches.as_view(), name="references-matches"),
    path("references/accept-confident", listing.AcceptConfident.as_view(), name="accept-confident"),
    path("references/segment-again", listing.SegmentAgain.as_view(), name="segment-again"),
    path("references/<int:reference_id>", editing.Detail.as_view(), name="reference"),
]
api_routes = [
    path("projects/<int:project_id>/", include(_api)),
    path("projects/<int:project_id>/references/<int:reference_id>/", include(_one)),
]
