"""Links as JSON Lines, CSV, RDF, or a table for a terminal."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from refmine.formats.jsonl import dump
from refmine.formats.record import printable
from refmine.formats.sheets.delimited import write_rows
from refmine.formats.sheets.rows import Cell
from refmine.formats.table import for_terminal
from refmine.journals.model import Link

_GIVEN = ("text", "title", "year", "language", "journal", "issn", "doi")
_FOUND = (
    *("outcome", "journal_id", "journal_title", "journal_issns", "level", "record_url", "route"),
    *("score", "matched", "clues", "confirmation", "ambiguous", "doubtful", "other_candidates"),
    "pages",
)


def write_jsonl(links: Iterable[Link]) -> Iterator[bytes]:
    return (dump(link.to_dict()) + b"\n" for link in links)


def write_csv(links: Iterable[Link], *, carry: bool = False) -> Iterator[bytes]:
    """With `carry`, the first link's own columns come last, each named `input:` and its name."""
    links = iter(links)
    first = next(links, None)
    carried = list(first.publication.columns) if first and carry else []
    header: list[Cell] = [*_GIVEN, *_FOUND, *(f"input:{name}" for name in carried)]
    rows = (_row(link, carried) for link in chain([first] if first else [], links))
    yield from write_rows((printable(str(cell)) for cell in row) for row in chain([header], rows))


def _row(link: Link, carried: list[str]) -> list[Cell]:
    cells = [getattr(link.publication, name) or "" for name in _GIVEN]
    others = link.candidates
    if journal := link.journal:
        best, others = link.candidates[0], link.candidates[1:]
        found = [journal.id, journal.title, " ".join(journal.issns), journal.level]
        found += [journal.record_url, link.route or "", str(best.score), best.matched]
        found += [" ".join(best.clues), link.confirmation or ""]
    else:
        found = [""] * 10
    cells += [link.outcome, *found, str(link.ambiguous).lower(), str(link.doubtful).lower()]
    cells += [" ".join(each.journal.id for each in others), " ".join(link.pages)]
    cells += [link.publication.columns.get(name, "") for name in carried]
    return cells


def write_table(links: Iterable[Link]) -> Iterator[bytes]:
    for link in links:
        given = link.publication
        cited = given.journal or given.issn or given.title or given.doi or given.text
        verdict = link.outcome.replace("-", " ")
        if journal := link.journal:
            notes = [journal.id, journal.level, *link.candidates[0].clues[:1], link.confirmation]
            notes += ["ambiguous" if link.ambiguous else "doubtful" if link.doubtful else ""]
            verdict = f"{journal.title}  [{', '.join(dict.fromkeys(filter(None, notes)))}]"
        line = f"{cited[:44]:44}  {'→' if journal else '·'} {verdict}"
        yield for_terminal(line).encode(errors="replace") + b"\n"


def _write_turtle(links: Iterable[Link]) -> Iterator[bytes]:
    from refmine.journals import rdf

    return rdf.write_turtle(links)


def _write_json_ld(links: Iterable[Link]) -> Iterator[bytes]:
    from refmine.journals import rdf

    return rdf.write_json_ld(links)


class Format(NamedTuple):
    title: str
    extension: str
    media_type: str
    write: Callable[[Iterable[Link]], Iterator[bytes]]


FORMATS = {
    "csv": Format("CSV", ".csv", "text/csv; charset=utf-8", write_csv),
    "turtle": Format("RDF (Turtle)", ".ttl", "text/turtle; charset=utf-8", _write_turtle),
    "jsonld": Format("RDF (JSON-LD)", ".jsonld", "application/ld+json", _write_json_ld),
    "jsonl": Format("JSON Lines", ".jsonl", "application/x-ndjson", write_jsonl),
}
