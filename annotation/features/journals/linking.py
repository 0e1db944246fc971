"""The work of linking a project's references."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from hashlib import blake2b
from itertools import islice
from typing import Any, NamedTuple
from uuid import UUID

from django.conf import settings

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.references.entries import with_record
from annotation.core.references.models import Entry
from annotation.features.journals.models import Catalogue, Journal, Link, WebSettings
from refmine import journals
from refmine.journals import linker
from refmine.journals.model import Outcome
from refmine.journals.names import MAX_NAME_LENGTH, tokens_of
from refmine.journals.publications import from_reference

_CITED = ("journal", "issn", "doi", "url", "title", "place", "is_article")
_FINDINGS = ["cited", "year", "found", "question"]
_VERDICT = ["outcome", "journal", "confirmation", "is_doubtful", "decided_by", "decided_at"]


class Loaded(NamedTuple):
    linker: journals.Linker
    #: Each journal's row, by its key.
    ids: dict[str, int]


def load(catalogue: Catalogue) -> Loaded:
    return _load(catalogue.pk, catalogue.revision)


@lru_cache(maxsize=2)
def _load(catalogue_id: int, revision: UUID) -> Loaded:
    rows = Journal.objects.filter(catalogue=catalogue_id, is_withdrawn=False).order_by("pk")
    found = list(rows.only("key", "listed", "added"))
    index = journals.Index(row.record for row in found)
    return Loaded(journals.Linker(index), {row.key: row.pk for row in found})


def link_project(attempt: JobAttempt, project_id: int, catalogue: Catalogue) -> dict[str, int]:
    loaded = load(catalogue)
    entries = Entry.objects.filter(project=project_id, not_a_reference=False).order_by("place")
    web = _web_linker(attempt, loaded.linker)
    state = attempt.checkpoint or {"place": 0, "references": 0}
    done = state["references"]
    attempt.progress(done, done + entries.filter(place__gt=state["place"]).count())
    while some := list(entries.filter(place__gt=state["place"])[: linker.BATCH_SIZE]):
        links = loaded.linker.link_all(_publication(entry) for entry in some)
        pairs = zip(
            some, _counted(attempt, map(web.refine, links) if web else links, done), strict=True
        )
        # Searching is slow, so what it found is saved more often.
        while chunk := list(islice(pairs, 10 if web else BATCH_SIZE)):
            rows = [_row(entry, catalogue, link, loaded.ids) for entry, link in chunk]
            done += len(rows)
            state = {"place": chunk[-1][0].place, "references": done}
            with batch(attempt):
                _store(rows, catalogue)
                attempt.save_checkpoint(state)
    return {"references": done}


def link_entry(attempt: JobAttempt, entry_id: int, catalogue: Catalogue) -> None:
    """And again, if it is corrected once more meanwhile."""
    loaded, linked = load(catalogue), 0
    web = _web_linker(attempt, loaded.linker)
    while entry := Entry.objects.filter(pk=entry_id, version__gt=linked).first():
        [link] = loaded.linker.link_all([_publication(entry)])
        row = _row(entry, catalogue, web.refine(link) if web else link, loaded.ids)
        with batch(attempt):
            _store([row], catalogue)
        linked = entry.version


def cited_in(publication: journals.Publication) -> dict[str, Any]:
    return {name: getattr(publication, name) for name in _CITED}


def names_the_same(cited: dict[str, Any], other: dict[str, Any]) -> bool:
    """A person's decision is about a name and an ISSN, and stands only while they do."""
    names = [list(tokens_of(each["journal"][:MAX_NAME_LENGTH])) for each in (cited, other)]
    return names[0] == names[1] and cited["issn"] == other["issn"]


def follow_finding(link: Link, ids: dict[str, int]) -> None:
    """Set the link's outcome to what the job found, dropping any person's decision."""
    found = link.found
    is_indexed = found["outcome"] == Outcome.INDEXED
    link.journal_id = ids[found["candidates"][0]["id"]] if is_indexed else None
    link.outcome, link.confirmation = found["outcome"], found["confirmation"] or ""
    link.is_doubtful, link.decided_by, link.decided_at = found["doubtful"], None, None


def _publication(entry: Entry) -> journals.Publication:
    matched_issn = (entry.matched or {}).get("ISSN", "")
    return replace(from_reference(with_record(entry)), matched_issn=matched_issn)


def _web_linker(attempt: JobAttempt, offline: journals.Linker) -> Any:
    chosen = WebSettings.current()
    if not chosen.is_on:
        return None
    from refmine.journals.web import WebLinker, configured_searches

    searches = configured_searches(settings.DATA_DIR, chosen.searxng_url, chosen.crossref_email)
    return WebLinker(offline, searches, attempt.report)


def _counted(
    attempt: JobAttempt, links: Iterator[journals.Link], done: int
) -> Iterator[journals.Link]:
    for count, link in enumerate(links, done + 1):
        attempt.progress(count)
        yield link


def _row(entry: Entry, catalogue: Catalogue, link: journals.Link, ids: dict[str, int]) -> Link:
    given = link.publication
    found = {key: value for key, value in link.to_dict().items() if key not in ("input", "journal")}
    name = " ".join(tokens_of(given.journal[:MAX_NAME_LENGTH])) or str(entry.digest)
    question = [name, given.issn, link.outcome, sorted(each.journal.id for each in link.candidates)]
    row = Link(
        entry_id=entry.pk,
        project_id=entry.project_id,
        catalogue=catalogue,
        cited=cited_in(given),
        year=given.year,
        found=found,
        question=blake2b(repr(question).encode(), digest_size=16).hexdigest(),
    )
    follow_finding(row, ids)
    return row


def _store(rows: Sequence[Link], catalogue: Catalogue) -> None:
    """Both locks keep an entry from being deleted, or a link decided, before the commit."""
    ids = [row.entry_id for row in rows]
    alive = set(Entry.objects.filter(pk__in=ids).select_for_update().values_list("pk", flat=True))
    earlier = Link.objects.filter(entry__in=ids, catalogue=catalogue).select_for_update()
    now = {row.entry_id: row.cited for row in rows}
    decided = {
        entry
        for entry, when, cited in earlier.values_list("entry", "decided_at", "cited")
        if when and names_the_same(cited, now[entry])
    }
    for wanted, fields in ((alive - decided, _FINDINGS + _VERDICT), (decided, _FINDINGS)):
        Link.objects.bulk_create(
            [row for row in rows if row.entry_id in wanted],
            update_conflicts=True,
            update_fields=fields,
            unique_fields=["entry", "catalogue"],
        )
