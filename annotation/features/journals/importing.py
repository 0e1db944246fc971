"""Import a catalogue's file: journals are updated in place, and only where they differ."""

import uuid
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, BinaryIO

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import batch
from annotation.features.journals.models import Catalogue, Journal, loaded, stored
from refmine import journals
from refmine.errors import InputError
from refmine.journals.catalogues import MAX_JOURNALS, has_own_id, merged
from refmine.journals.enrichment import read_additions
from refmine.journals.model import Level
from refmine.journals.names import tokens_of

_ROWS_TO_A_BATCH = 500
_FIELDS = ["listed", "added", "is_withdrawn", "family", "is_vetted", "words"]


class Use(models.TextChoices):
    UPDATE = "update", _("Add its journals, and update those already here")
    REPLACE = "replace", _("Do that, and withdraw the journals that it lacks")
    ENRICH = "enrich", _("Enrich the journals here: it is ROAD or the ISSN-L table")


def import_file(
    attempt: JobAttempt, catalogue: Catalogue, stream: BinaryIO, source: str, use: Use
) -> dict[str, int]:
    """Safe to run again after an interruption: it writes only what still differs."""
    rows = {row.key: row for row in catalogue.journals.all()}
    before = {key: _state(row) for key, row in rows.items()}
    if use is Use.ENRICH:
        _enrich(
            rows,
            read_additions([row.record for row in rows.values()], stream, source, attempt.report),
        )
    else:
        _update(catalogue, rows, journals.read_catalogue(stream, source, attempt.report), use)
    current = [row for row in rows.values() if not row.is_withdrawn]
    if len(current) > MAX_JOURNALS:
        raise InputError(source, None, f"a catalogue may have {MAX_JOURNALS:,} journals")
    _derive(current)
    changed = [row for key, row in rows.items() if _state(row) != before.get(key)]
    counts = Counter(
        "added" if row.key not in before else "withdrawn" if row.is_withdrawn else "updated"
        for row in changed
    )
    _write(attempt, catalogue, changed)
    with attempt.transaction():
        Catalogue.objects.filter(pk=catalogue.pk).update(
            revision=uuid.uuid4(), size=len(current), updated_at=timezone.now(), upload=""
        )
    return {"journals": len(current)} | {
        key: counts[key] for key in ("added", "updated", "withdrawn")
    }


def _state(row: Journal) -> list[Any]:
    return [getattr(row, name) for name in _FIELDS]


def _update(
    catalogue: Catalogue, rows: dict[str, Journal], read: list[journals.Journal], use: Use
) -> None:
    in_file = {journal.id for journal in read}
    # Where a table has no ids, an entry that gains or loses an ISSN must still be the same entry.
    unclaimed = [row for key, row in rows.items() if key not in in_file]
    by_mark = {
        mark: row.key for row in unclaimed for mark in _marks(loaded(row.listed), is_old=True)
    }
    seen: set[str] = set()
    for journal in read:
        key = journal.id
        if key not in rows and not has_own_id(journal):
            known = (by_mark.get(mark) for mark in _marks(journal, is_old=False))
            key = next((each for each in known if each and each not in seen), key)
        seen.add(key)
        row = rows.get(key) or rows.setdefault(key, Journal(catalogue=catalogue, key=key))
        row.listed, row.is_withdrawn = stored(replace(journal, id=key)), False
    for key in rows.keys() - seen if use is Use.REPLACE else ():
        rows[key].is_withdrawn = True


def _marks(journal: journals.Journal, *, is_old: bool) -> Sequence[str]:
    """What identifies an entry: its ISSNs, or its title if it has none."""
    if is_old and journal.issns:
        return journal.issns
    return [*journal.issns, " ".join(tokens_of(journal.title))]


def _enrich(rows: dict[str, Journal], additions: dict[str, journals.Journal]) -> None:
    for key, addition in additions.items():
        row = rows[key]
        if merged(row.record, addition) != row.record:
            row.added = stored(merged(loaded(row.added), addition) if row.added else addition)


def _derive(rows: list[Journal]) -> None:
    index = journals.Index(row.record for row in rows)
    for row, record in zip(rows, index.journals, strict=True):
        main = index.main_editions[row.key]
        row.family, row.is_vetted = main.id, main.level == Level.CATALOGUE
        words = dict.fromkeys(tokens_of(" ".join([*record.titles, record.id])))
        numbers = [f"{each.replace('-', ' ')} {each.replace('-', '')}" for each in record.issns]
        row.words = " ".join(["", *words, *numbers]).lower()


def _write(attempt: JobAttempt, catalogue: Catalogue, rows: list[Journal]) -> None:
    for start in range(0, len(rows), _ROWS_TO_A_BATCH):
        attempt.progress(start, len(rows))
        copies = [
            Journal(
                catalogue=catalogue, key=row.key, **dict(zip(_FIELDS, _state(row), strict=True))
            )
            for row in rows[start : start + _ROWS_TO_A_BATCH]
        ]
        with batch(attempt):
            Journal.objects.bulk_create(
                copies,
                update_conflicts=True,
                update_fields=_FIELDS,
                unique_fields=["catalogue", "key"],
            )
    attempt.progress(len(rows), len(rows))
