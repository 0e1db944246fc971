"""What a retraining can be expected to give, in words, before anyone presses the button."""

from django.utils.translation import gettext as _

from annotation.core.projects.models import Project
from annotation.core.references.models import Entry, Status
from training.apps.registry.verdicts import ENOUGH_REFERENCES, PARTS

#: The newest approvals that are looked at.
_SAMPLE = 1_000
#: A rule of thumb: where a smaller share needs correcting, few mistakes recur.
_UNFAMILIAR = 0.1
#: About one work in ten is for testing, so from here the test split is nearly always enough.
_ENOUGH_FOR_A_TEST_SPLIT = 15 * ENOUGH_REFERENCES


def outlook(project: Project, approved: int, new: int) -> list[str]:
    return [*_gain(project), _verdict(approved, new)] if approved else []


def _gain(project: Project) -> list[str]:
    judged = Entry.objects.filter(project=project, status=Status.APPROVED, corrected__isnull=False)
    marks = list(judged.order_by("-pk").values_list("corrected", flat=True)[:_SAMPLE])
    if len(marks) < ENOUGH_REFERENCES:
        return []
    share = sum(map(bool, marks)) / len(marks)
    if share >= _UNFAMILIAR:
        words = _(
            "People corrected %(percent)s%% of the approved references, so there is something to "
            "learn. Retraining helps most when the same mistake recurs."
        )
    else:
        words = _(
            "People corrected only %(percent)s%% of the approved references. The model knows this "
            "kind already, so expect little gain."
        )
    return [words % {"percent": round(100 * share)}]


def _verdict(approved: int, new: int) -> str:
    if approved >= _ENOUGH_FOR_A_TEST_SPLIT:
        return _(
            "About one reference in ten is kept apart, to tell whether the new model is better."
        )
    if new < ENOUGH_REFERENCES and approved < 10 * ENOUGH_REFERENCES:
        words = _(
            "There may be too few references to tell whether the new model is better. A verdict "
            "needs %(enough)s that the model in use has not learnt from."
        )
        return words % {"enough": ENOUGH_REFERENCES}
    words = _(
        "If too few references fall in the test split, the verdict will come from "
        "cross-validation. That trains %(parts)s more models, and takes a few minutes."
    )
    return words % {"parts": PARTS}
