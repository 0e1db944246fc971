from annotation.core.references.models.entries import Entry, SearchRow, Status, Totals
from annotation.core.references.models.history import Action, Comment, Revision
from annotation.core.references.models.work import Activity, Annotation, Claim, Mode, Pairing, State

__all__ = [
    "Action",
    "Activity",
    "Annotation",
    "Claim",
    "Comment",
    "Entry",
    "Mode",
    "Pairing",
    "Revision",
    "SearchRow",
    "State",
    "Status",
    "Totals",
]
