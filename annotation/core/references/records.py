"""An entry's record: what the library makes of its labels, and then what people corrected."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from zlib import crc32

from django.db.models import QuerySet

from annotation.base.sql import Param, cached_query
from annotation.core.references import corrections, faults, places, spans
from annotation.core.references.models import Entry
from annotation.core.references.search import search_words
from annotation.core.references.work import Work
from refmine.parsing import MAX_DITTO_RUN
from refmine.records import add_record, may_repeat_authors
from refmine.reference import CslItem, Reference

#: All that `set_record` writes.
COLUMNS = ["record", "record_version", "item_type", "doi", "words", "faults"]


@cache
def builder_version() -> int:
    """A checksum of the library's rules, so that no change to them leaves old records behind."""
    checksum = 0
    checks = Path(str(files("refmine.checks"))) / "entries.py"
    for path in [*sorted(Path(str(files("refmine.records"))).rglob("*.*")), checks]:
        if path.suffix != ".pyc":
            checksum = crc32(path.read_bytes(), checksum)
    return checksum >> 1


def record_of(entry: Entry, work: Work | None = None) -> CslItem:
    """The stored record. It is built only for other work than the entry's, or if it is old."""
    own = Work.of(entry)
    is_own = work is None or (work.text == own.text and not work.beyond(own))
    if stored := is_own and _stored(entry):
        return stored
    return _built(work or own, _previous(entry), _cited(entry), entry.matched)


def set_record(entry: Entry, *, alone: bool = False) -> None:
    """Nothing is saved. With `alone` no other entry is read, so a dependent's is left as old."""
    is_edited = entry.record_version == builder_version()
    earlier = (None, None) if alone else (_previous(entry), _cited(entry))
    entry.record = record = _built(Work.of(entry), *earlier, entry.matched)
    entry.record_version = None if alone and is_dependent(entry) else builder_version()
    entry.item_type, entry.doi = record["type"], record.get("DOI", "").lower()[:300] or None
    faults.set_faults(entry, record, is_edited=is_edited)
    found = [entry.text, entry.doi or "", *corrections.typed_text(entry.corrections or {})]
    entry.words = " ".join(dict.fromkeys(search_words(" ".join(found))))


def is_dependent(entry: Entry) -> bool:
    """Whether its record may take from an earlier entry's."""
    return entry.refers_to is not None or may_repeat_authors(entry.text)


def _stored(entry: Entry) -> CslItem | None:
    return entry.record if entry.record_version == builder_version() else None


def _built(
    work: Work, previous: CslItem | None, cited: CslItem | None, matched: CslItem | None = None
) -> CslItem:
    reference = Reference(work.text, spans.loaded(work.spans))
    cited = None if corrections.REFERS_TO in work.corrections else cited
    built = add_record(reference, Reference("", csl=previous), cited=Reference("", csl=cited))
    # The library knows whether its own guess is sure enough, and the language of a cited work.
    is_given = not cited and work.language != (built.language or "")
    language = {"language": work.language} if is_given else {}
    lent = {"DOI": matched["DOI"]} if matched and "DOI" in matched else {}
    return corrections.applied(lent | (built.csl or {}), language | work.corrections)


def _cited(entry: Entry) -> CslItem | None:
    for cited in _at(entry.refers_to) if entry.refers_to else ():
        return _stored(cited) or _built(Work.of(cited), _previous(cited), None)
    return None


def _previous(entry: Entry) -> CslItem | None:
    """The record whose authors a ditto dash repeats. Only old records make it look further."""
    run: list[Entry] = []
    for earlier in _going_back(entry) if may_repeat_authors(entry.text) else ():
        if not earlier.not_a_reference:
            run.append(earlier)
            if _stored(earlier) or not may_repeat_authors(earlier.text):
                break
    record = None
    for earlier in reversed(run):
        record = _stored(earlier) or _built(Work.of(earlier), record, _cited_if_stored(earlier))
    return record


def _cited_if_stored(entry: Entry) -> CslItem | None:
    return next(map(_stored, _at(entry.refers_to)), None) if entry.refers_to else None


def _going_back(entry: Entry) -> Iterator[Entry]:
    """In stages, for the run usually ends at once."""
    (first, _last), place = places.document_range(entry.document_id), entry.place
    for count in (1, 10, MAX_DITTO_RUN - 11):
        yield from (found := _before(first, place, count=count))
        if len(found) < count:
            return
        place = found[-1].place


@cached_query
def _before(first: Param, place: Param, *, count: int) -> QuerySet[Entry]:
    return Entry.objects.filter(place__gte=first, place__lt=place).order_by("-place")[:count]


@cached_query
def _at(place: Param) -> QuerySet[Entry]:
    return Entry.objects.filter(place=place)
