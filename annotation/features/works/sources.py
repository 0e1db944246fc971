"""Catalogues of records in the database: reading one in, and finding a reference's candidates."""

from collections import defaultdict
from itertools import islice
from typing import Any, BinaryIO

from django.conf import settings
from django.db.models import Count, Q, QuerySet

from annotation.base.bulk_insert import prepare_insert
from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.features.works.models import Catalogue, Key, Record, Services
from refmine.reading.work_catalogues import read_works
from refmine.reference import CslItem, Reference
from refmine.works.catalogue import MOST_SHARING, likeliest
from refmine.works.keys import keys_of, probes_of
from refmine.works.matching import Source
from refmine.works.profiles import profile, profile_of
from refmine.works.services import configured_sources

_DELETED_AT_ONCE = 5_000


class StoredCatalogue:
    def __init__(self, catalogue: Catalogue) -> None:
        self.name, self._id = catalogue.name, catalogue.pk

    def candidates(self, reference: Reference) -> list[CslItem]:
        probes = probes_of(profile(reference), reference.text)
        keys = Key.objects.filter(catalogue=self._id, value__in=probes)
        sharing = defaultdict(list)
        for value, number in keys.values_list("value", "number"):
            sharing[value].append(number)
        records = Record.objects.filter(catalogue=self._id, number__in=likeliest(sharing.values()))
        return list(records.order_by("number").values_list("item", flat=True))


def catalogues_for(project_id: int | None) -> QuerySet[Catalogue]:
    """The project's own, and the site's."""
    return Catalogue.objects.filter(Q(project=project_id) | Q(project=None), is_deleted=False)


def sources_for(project_id: int | None = None) -> list[Source]:
    """Catalogues come first, so that what they settle is sent nowhere."""
    chosen = Services.current()
    services = configured_sources(settings.DATA_DIR, chosen.crossref_email, chosen.openalex_key)
    return [*map(StoredCatalogue, catalogues_for(project_id).exclude(size=None)), *services]


def import_records(attempt: JobAttempt, catalogue: Catalogue, stream: BinaryIO) -> int:
    done: int = attempt.checkpoint or 0
    items = islice(read_works(stream, catalogue.name, attempt.report), done, None)
    while some := list(enumerate(islice(items, 2 * BATCH_SIZE), done)):
        records = [Record(catalogue=catalogue, number=number, item=item) for number, item in some]
        keys = [
            Key(catalogue=catalogue, value=value, number=number)
            for number, item in some
            for value in keys_of(profile_of(item))
            if value
        ]
        inserts = [prepare_insert(rows) for rows in (records, keys) if rows]
        done += len(some)
        with batch(attempt):
            for insert in inserts:
                insert()
            attempt.save_checkpoint(done)
        attempt.progress(done)
    own = Key.objects.filter(catalogue=catalogue)
    crowded = own.values("value").annotate(count=Count("pk")).filter(count__gt=MOST_SHARING)
    for value in list(crowded.values_list("value", flat=True)):
        with batch(attempt):
            own.filter(value=value).delete()
    with attempt.transaction():
        Catalogue.objects.filter(pk=catalogue.pk).update(size=done, upload="")
    return done


def delete_records(attempt: JobAttempt, catalogue: Catalogue) -> None:
    for model in (Key, Record):
        rows: QuerySet[Any] = model.objects.filter(catalogue=catalogue)
        while rows.exists():
            with batch(attempt):
                rows.filter(pk__in=rows.values("pk")[:_DELETED_AT_ONCE]).delete()
    with attempt.transaction():
        catalogue.delete()
