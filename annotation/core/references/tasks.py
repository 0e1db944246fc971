"""Jobs over many references."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import Exists, F, OuterRef, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.segmenting import consult_rule_segmenters, get_segmenter
from annotation.base.validation import MAX_ID
from annotation.core.projects.access import Access, visible_projects
from annotation.core.projects.models import Project, Role
from annotation.core.references import bulk, entries, queue, recording, records, totals
from annotation.core.references.changes import revision_of
from annotation.core.references.models import Action, Entry, Revision, Status
from annotation.core.references.selectors import Filters, count_matches, find_page, selected
from refmine.errors import RefmineError

_PREDICTION = ["spans", "predicted", "confidence", "model_name", "priority", "version"]
#: Accepting a reference is a whole save, so few of them make a transaction.
_ACCEPTED_AT_ONCE = 10
_NO_LONGER_ALLOWED = gettext_noop("Whoever started this job is no longer allowed to do it.")


def acceptable(confidence: float) -> Q:
    """What `accept_confident` takes."""
    return _untouched() & Q(confidence__gte=confidence, assignee=None)


@job_kind("accept_confident", title=_("Accept by confidence"))
def accept_confident(
    attempt: JobAttempt,
    *,
    project_id: int,
    confidence: float,
    filters: dict[str, Any] | None = None,
    newest: int = MAX_ID,
) -> dict[str, int]:
    def wanted() -> Q:
        return acceptable(confidence) & Q(pk__lte=newest)

    for found in _batches(attempt, project_id, Filters(**filters or {}), wanted):
        with batch(attempt):
            still = _unchanged(found)
            Entry.objects.filter(pk__in=[entry.pk for entry in still]).update(
                status=Status.MACHINE, is_double=False, version=F("version") + 1
            )
            Revision.objects.bulk_create(
                revision_of(each, Action.MACHINE, save_id=str(attempt.job.pk)) for each in still
            )
            count = len(still)
            _advance(attempt, found, count)
            totals.move(project_id, before=[Status.PENDING] * count, after=[Status.MACHINE] * count)
    return {"references": attempt.checkpoint["changed"]}


@job_kind("act_on_matches", title=_("Act on many references"))
def act_on_matches(
    attempt: JobAttempt,
    *,
    project_id: int,
    action: str,
    filters: dict[str, Any],
    newest: int,
    user_id: int | None = None,
    accepted_by: str = "",
) -> dict[str, int]:
    """`accepted_by` narrows the matches to what the job with that id accepted."""
    wanted = Q(pk__lte=newest)
    if accepted_by:
        wanted &= Q(Exists(Revision.objects.filter(entry=OuterRef("pk"), save_id=accepted_by)))
    size = _ACCEPTED_AT_ONCE if action == "accept" else BATCH_SIZE
    for found in _batches(attempt, project_id, Filters(**filters), lambda: wanted, size):
        access = _starter(attempt, project_id, bulk.ROLES[action])
        with batch(attempt):
            # All are locked before the project's counts are, which is the order in a save.
            rows = selected(access.project, [entry.pk for entry in found]).select_for_update()
            versions = {(entry.pk, entry.version) for entry in found}
            ids = [pk for pk, _version in versions.intersection(rows.values_list("pk", "version"))]
            _advance(attempt, found, bulk.act(access, action, ids, user_id))
    seen, changed = attempt.checkpoint["seen"], attempt.checkpoint["changed"]
    return {"references": changed, "left_alone": seen - changed}


@job_kind("segment_again", title=_("Segment again"))
def segment_again(attempt: JobAttempt, *, project_id: int) -> dict[str, int]:
    segmenter = get_segmenter(project_id)

    def wanted() -> Q:
        # Labels that came in a file may be a person's.
        return _untouched() & ~Q(model_name="")

    for found in _batches(attempt, project_id, Filters(), wanted):
        readings = segmenter.segment([entry.text for entry in found])
        for entry, reading in zip(found, readings, strict=True):
            entries.set_prediction(entry, reading, segmenter.name)
        with batch(attempt):
            still = _unchanged(found)
            for entry in still:
                entry.spans, entry.version = entry.predicted, entry.version + 1
                records.set_record(entry)
                entry.save(update_fields=[*_PREDICTION, *records.COLUMNS])
                recording.pass_on(entry.place)
            _advance(attempt, found, len(still))
    consult_rule_segmenters(project_id)
    return {"references": attempt.checkpoint["changed"]}


def _starter(attempt: JobAttempt, project_id: int, needed: Role) -> Access:
    if (user := attempt.job.created_by) and user.is_active:
        for project in visible_projects(user).filter(pk=project_id):
            if (role := Role(project.role)).includes(needed):
                return Access(project, user, role)
    raise RefmineError(_NO_LONGER_ALLOWED)


def _untouched() -> Q:
    """Nor open in anyone's editor."""
    is_held = Exists(queue.live_leases().filter(entry=OuterRef("pk")))
    return Q(~is_held, status=Status.PENDING, touched=False)


def _unchanged(found: list[Entry]) -> list[Entry]:
    """Lock the entries, and leave out those that someone has reached since they were read."""
    rows = Entry.objects.filter(pk__in=[entry.pk for entry in found]).select_for_update()
    now = set(rows.filter(touched=False).values_list("pk", "version"))
    held = set(queue.live_leases().filter(entry__in=found).values_list("entry", flat=True))
    return [entry for entry in found if (entry.pk, entry.version) in now and entry.pk not in held]


def _batches(
    attempt: JobAttempt,
    project_id: int,
    filters: Filters,
    wanted: Callable[[], Q],
    size: int = BATCH_SIZE,
) -> Iterator[list[Entry]]:
    project = Project(pk=project_id)
    attempt.checkpoint = attempt.checkpoint or {"place": 0, "seen": 0, "changed": 0}
    rest = count_matches(
        project, filters, among=wanted() & Q(place__gt=attempt.checkpoint["place"])
    )
    attempt.progress(attempt.checkpoint["seen"], attempt.checkpoint["seen"] + rest)
    while found := find_page(
        project, filters, after=attempt.checkpoint["place"], size=size, among=wanted()
    ).entries:
        yield found
        attempt.progress(attempt.checkpoint["seen"])


def _advance(attempt: JobAttempt, found: list[Entry], changed: int) -> None:
    before = attempt.checkpoint
    counts = {"seen": before["seen"] + len(found), "changed": before["changed"] + changed}
    attempt.save_checkpoint({"place": found[-1].place, **counts})
