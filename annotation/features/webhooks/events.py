"""Write events, in the transaction that causes them. A job delivers them later."""

from collections.abc import Collection, Sequence
from typing import Any

from django.contrib.auth.models import User

from annotation.base.jobs.models import Job
from annotation.base.jobs.models import Status as JobStatus
from annotation.core.documents.models import Document
from annotation.core.projects.job_access import project_id_of
from annotation.core.projects.people import person
from annotation.core.references.models import Entry, Status
from annotation.features.webhooks.models import Delivery, Event, Webhook

MAX_APPROVALS = 500
_IMPORTS = ("import_document", "replace_document")


def publish(event: Event, project_ids: Collection[int], *each_data: dict[str, Any]) -> None:
    """One event for each of the data, to each of these projects' webhooks that wants it."""
    made = (
        Delivery(webhook=webhook, type=event, data={"project_id": webhook.project_id, **data})
        for webhook in _wanting(event, project_ids)
        for data in each_data
    )
    Delivery.objects.bulk_create(made, batch_size=500)


def tell_of_import(job: Job, **_signal: Any) -> None:
    if job.kind not in _IMPORTS or not (project_id := project_id_of(job)):
        return
    has_succeeded = job.status == JobStatus.SUCCEEDED
    event = Event.DOCUMENT_IMPORTED if has_succeeded else Event.DOCUMENT_FAILED
    if _wanting(event, [project_id]):
        outcome = {
            "job_id": str(job.pk),
            "status": job.status,
            "error": job.error or None,
            "problem_count": job.problem_count,
        }
        documents = job.documents.filter(is_deleted=False).order_by("pk")
        data = [{**_named(each), "references": each.size, **outcome} for each in documents]
        publish(event, [project_id], *data)


def tell_of_check(document: Document, user: User, **_signal: Any) -> None:
    data = {**_named(document), "checked_by": person(user)}
    publish(Event.DOCUMENT_CHECKED, [document.project_id], data)


def tell_of_approval(entry: Entry, old_status: str, is_rebuilt: bool, **_signal: Any) -> None:
    """Also when an approved reference is corrected. Approvals that come together share an event."""
    if entry.status != Status.APPROVED or (old_status == Status.APPROVED and not is_rebuilt):
        return
    approved = {"id": entry.pk, "document_id": entry.document_id}
    for webhook in _wanting(Event.REFERENCES_APPROVED, [entry.project_id]):
        unsent = webhook.deliveries.filter(is_open=True).select_for_update().first()
        delivery = unsent or Delivery(
            webhook=webhook,
            type=Event.REFERENCES_APPROVED,
            data={"project_id": entry.project_id, "references": []},
        )
        if approved not in delivery.data["references"]:
            delivery.data["references"].append(approved)
            delivery.is_open = len(delivery.data["references"]) < MAX_APPROVALS
            delivery.save()


def _wanting(event: Event, project_ids: Collection[int]) -> Sequence[Webhook]:
    active = Webhook.objects.filter(project__in=project_ids, is_active=True)
    # The lock keeps it from being deleted before the commit, which would then fail.
    return [each for each in active.select_for_update(no_key=True) if event in each.events]


def _named(document: Document) -> dict[str, Any]:
    external_id = document.external_id or None
    return {"document_id": document.pk, "external_id": external_id, "name": document.name}
