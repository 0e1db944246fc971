"""Start a project's linking, and record what people decide."""

from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import cancel, enqueue
from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.references.entries import with_record
from annotation.core.references.models import Entry
from annotation.features.journals import tasks
from annotation.features.journals.linking import cited_in, follow_finding, names_the_same
from annotation.features.journals.models import Catalogue, Journal, Link, Linking
from annotation.features.journals.selectors import journals_of
from refmine.errors import RefmineError
from refmine.journals.model import Confirmation, Outcome
from refmine.journals.publications import from_reference


@transaction.atomic
def start_linking(access: Access, catalogue_id: int) -> Job:
    """A run that has not ended gives way to the new one."""
    catalogue = Catalogue.objects.filter(pk=catalogue_id, size__gt=0).first()
    if catalogue is None:
        raise RefmineError(_("There is no such catalogue, or it has no journals yet."))
    project = access.project
    linking, _is_new = Linking.objects.select_for_update().get_or_create(
        project=project, defaults={"catalogue": catalogue}
    )
    if linking.job:
        cancel(linking.job)
    call = tasks.link_journals.bind(project_id=project.pk, catalogue_id=catalogue.pk)
    linking.catalogue, linking.job = catalogue, enqueue(call, user=access.user, scope=project.scope)
    audit.save(linking)
    return linking.job


def decide(access: Access, link: Link, key: str | None, *, same_name: bool = False) -> int:
    """Link to the journal with this key, or with None to no journal. Gives how many were settled.

    `same_name` also settles the doubtful links that ask the same question.
    """
    journal = Journal.objects.filter(catalogue=link.catalogue_id, key=key).first() if key else None
    if key is not None and journal is None:
        raise RefmineError(_("The catalogue has no such journal."))
    wanted = Q(pk=link.pk) | Q(is_doubtful=True) if same_name else Q(pk=link.pk)
    return (
        _asking_the_same(link)
        .filter(wanted)
        .update(
            journal=journal,
            outcome=Outcome.INDEXED if journal else Outcome.REJECTED,
            confirmation=Confirmation.PERSON if journal else "",
            is_doubtful=False,
            decided_by=access.user,
            decided_at=timezone.now(),
        )
    )


@transaction.atomic
def undo(link: Link, *, same_name: bool = False) -> int:
    """Go back to what the job found. `same_name` takes in all that the one decision settled."""
    if link.decided_at is None:
        return 0
    scope = Link.objects.filter(project=link.project_id, catalogue=link.catalogue_id)
    together = scope.filter(decided_at=link.decided_at, decided_by=link.decided_by_id)
    links = list((together if same_name else together.filter(pk=link.pk)).select_for_update())
    audit.record("changed", link, "decision")
    ids = {key: row.pk for key, row in journals_of(links).items()}
    for each in links:
        follow_finding(each, ids)
    fields = ["journal", "outcome", "confirmation", "is_doubtful", "decided_by", "decided_at"]
    return Link.objects.bulk_update(links, fields, batch_size=100)


def follow_correction(entry: Entry, is_rebuilt: bool, **_signal: Any) -> None:
    """Link a corrected reference again. Until then, it counts for no journal of its old name."""
    for link in _links_of(entry.pk) if is_rebuilt else ():
        publication = from_reference(with_record(entry))
        cited = cited_in(publication)
        if (cited, publication.year) != (link.cited, link.year):
            if not names_the_same(cited, link.cited):
                link.delete()
            enqueue(tasks.link_reference.bind(entry_id=entry.pk, catalogue_id=link.catalogue_id))


@cached_query
def _links_of(entry: Param) -> QuerySet[Link]:
    return Link.objects.filter(entry=entry)


def _asking_the_same(link: Link) -> QuerySet[Link]:
    own = Link.objects.filter(project=link.project_id, catalogue=link.catalogue_id)
    return own.filter(Q(question=link.question) | Q(pk=link.pk))
