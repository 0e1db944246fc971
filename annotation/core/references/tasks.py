"""Jobs over the references that nobody has touched."""

from collections.abc import Callable, Iterator

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.segmenting import consult_rule_segmenters, get_segmenter
from annotation.core.references import entries, queue, totals
from annotation.core.references.changes import revision_of
from annotation.core.references.models import Action, Entry, Revision, Status

_PREDICTION = ["spans", "predicted", "confidence", "model_name", "priority", "version"]


@job_kind("accept_confident", title=_("Accept by confidence"))
def accept_confident(attempt: JobAttempt, *, project_id: int, confidence: float) -> dict[str, int]:
    def wanted() -> QuerySet[Entry]:
        return _untouched(project_id).filter(confidence__gte=confidence, assignee=None)

    for found in _batches(attempt, wanted):
        with batch(attempt):
            still = _unchanged(found)
            Entry.objects.filter(pk__in=[entry.pk for entry in still]).update(
                status=Status.MACHINE, is_double=False, version=F("version") + 1
            )
            Revision.objects.bulk_create(revision_of(each, Action.MACHINE, each) for each in still)
            _advance(attempt, found, still)
            count = len(still)
            totals.move(project_id, before=[Status.PENDING] * count, after=[Status.MACHINE] * count)
    return {"references": attempt.checkpoint["changed"]}


@job_kind("segment_again", title=_("Segment again"))
def segment_again(attempt: JobAttempt, *, project_id: int) -> dict[str, int]:
    segmenter = get_segmenter(project_id)

    def wanted() -> QuerySet[Entry]:
        # Labels that came in a file may be a person's.
        return _untouched(project_id).exclude(model_name="")

    for found in _batches(attempt, wanted):
        readings = segmenter.segment([entry.text for entry in found])
        for entry, reading in zip(found, readings, strict=True):
            entries.set_prediction(entry, reading, segmenter.name)
        with batch(attempt):
            still = _unchanged(found)
            for entry in still:
                entry.spans, entry.version = entry.predicted, entry.version + 1
                entry.save(update_fields=_PREDICTION)
            _advance(attempt, found, still)
    consult_rule_segmenters(project_id)
    return {"references": attempt.checkpoint["changed"]}


def _untouched(project_id: int) -> QuerySet[Entry]:
    """Nor open in anyone's editor."""
    is_held = Exists(queue.live_leases().filter(entry=OuterRef("pk")))
    return Entry.objects.filter(~is_held, project=project_id, status=Status.PENDING, touched=False)


def _unchanged(found: list[Entry]) -> list[Entry]:
    """Lock the entries, and leave out those that someone has reached since they were read."""
    rows = Entry.objects.filter(pk__in=[entry.pk for entry in found]).select_for_update()
    now = set(rows.filter(touched=False).values_list("pk", "version"))
    held = set(queue.live_leases().filter(entry__in=found).values_list("entry", flat=True))
    return [entry for entry in found if (entry.pk, entry.version) in now and entry.pk not in held]


def _batches(attempt: JobAttempt, wanted: Callable[[], QuerySet[Entry]]) -> Iterator[list[Entry]]:
    def rest() -> QuerySet[Entry]:
        return wanted().filter(place__gt=attempt.checkpoint["place"]).order_by("place")

    attempt.checkpoint = attempt.checkpoint or {"place": 0, "seen": 0, "changed": 0}
    attempt.progress(attempt.checkpoint["seen"], attempt.checkpoint["seen"] + rest().count())
    while found := list(rest()[:BATCH_SIZE]):
        yield found
        attempt.progress(attempt.checkpoint["seen"])


def _advance(attempt: JobAttempt, found: list[Entry], changed: list[Entry]) -> None:
    seen, count = (
        attempt.checkpoint["seen"] + len(found),
        attempt.checkpoint["changed"] + len(changed),
    )
    attempt.save_checkpoint({"place": found[-1].place, "seen": seen, "changed": count})
