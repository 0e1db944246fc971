"""Reading a catalogue: a Latindex export, DOAJ's CSV, or any table of titles and ISSNs."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from hashlib import blake2b
from typing import BinaryIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.journals import issns
from refmine.journals.cells import ISSN_COLUMNS, Columns, read_rows, web_address, year_in
from refmine.journals.model import Journal, Level
from refmine.journals.names import MAX_NAME_LENGTH, tokens_of
from refmine.records.cleaning import clean, is_clean

MAX_JOURNALS = 300_000
MAX_ID_LENGTH = 100
_MOST_TITLES = _MOST_ISSNS = 12

_COLUMNS = {
    "id": "folio_u|folio|id|journal id|sourceid|source id|identificador",
    "title": "tit_propio|journal title|título de la revista|nombre de la revista|journal name"
    "|source title|full title|título propio|title|título|titre|journal|revista|periódico"
    "|título do periódico|name|nombre|nome",
    "other_titles": "alternative title|other titles|otros títulos|título alternativo"
    "|abbreviation|abbreviated title|título abreviado",
    **ISSN_COLUMNS,
    "level": "catalogada|catálogo 2.0",
    "publisher": "nombre_edi|publisher|editorial|editora|instituto|institución|instituição",
    "country": "nombre_largo|country of publisher|country|país",
    "city": "city|ciudad|cidade|place|lugar",
    "start_year": "año de inicio|año inicio|anio_inicio|inicio|ano de início|start year|first year",
    "record_url": "url in doaj",
    "url": "journal url|url|web|website|sitio web",
}
_LATINDEX_RECORD = "https://www.latindex.org/latindex/ficha/"
# Latindex joins titles with a bare comma; one inside a title has a space after it.
# Nor does one inside brackets part them, as in `(Madrid,1982)`.
_LATINDEX_TITLES = re.compile(r"(?:(?<!\d),(?=\S)|,(?=[^\s\d]))(?![^()]{0,100}\))")
_TITLES = re.compile(r"[|\n]|(?<=\)),(?=\S)")
_FOLIO = re.compile(r"([0-9]{1,3}(?:[., ]?[0-9]{3}){0,2})(?:[.,]00?)?")
_YES = ("1", "1.0", "true", "si", "sí", "sim", "yes", "x", "verdadero", "verdadeiro")


def read_catalogue(stream: BinaryIO, source: str, report: Report) -> list[Journal]:
    """Rows with one identifier are one entry. Without identifiers, the first ISSN serves as one."""
    columns, rows = read_rows(stream, source, report, _COLUMNS)
    if "title" not in columns.found:
        raise columns.missing(
            source, worded("no column holds the journals' titles; name it 'title'")
        )
    journals: dict[str, Journal] = {}
    for place, cells in rows:
        try:
            journal = _journal(columns, cells)
        except ValueError as error:
            report(Problem(source, place, str(error), " ".join(cells.values()).strip()))
            continue
        earlier = journals.get(journal.id)
        journals[journal.id] = merged(earlier, journal) if earlier else journal
        if len(journals) > MAX_JOURNALS:
            raise InputError(
                source,
                place,
                worded("a catalogue may have %(limit)s journals", limit=MAX_JOURNALS),
            )
    if not journals:
        raise InputError(source, None, worded("the file holds no journals"))
    return list(journals.values())


def merged(journal: Journal, other: Journal) -> Journal:
    """The first entry, with the other's titles and ISSNs and whatever it lacked."""
    gaps = ("linking_issn", "publisher", "place", "start_year", "url")
    journal = replace(
        journal, **{key: getattr(journal, key) or getattr(other, key) for key in gaps}
    )
    more_titles = [title for title in other.titles if title not in journal.titles]
    more_issns = [number for number in other.issns if number not in journal.issns]
    return replace(
        journal,
        titles=(*journal.titles, *more_titles)[:_MOST_TITLES],
        other_issns=(*journal.other_issns, *more_issns)[:_MOST_ISSNS],
    )


def has_own_id(journal: Journal) -> bool:
    """False where the catalogue gave none, so that a later file may lead to another."""
    return journal.id not in journal.issns and not journal.id.startswith("title-")


def _journal(columns: Columns, cells: dict[str, str]) -> Journal:
    value = columns.values(cells)
    is_latindex = columns.is_named("title", "tit_propio")
    titles = tuple(dict.fromkeys(_titles(value, is_latindex)))[:_MOST_TITLES]
    if not titles:
        raise ValueError(worded("the journal has no title"))
    printed, online, linking, unstated = (
        issns.in_cell(value[name]) for name in ("print_issn", "online_issn", "linking_issn", "issn")
    )
    every = [*printed, *online, *linking, *unstated]
    record_url = web_address(value["record_url"])
    given = value["id"].removesuffix(".0") or record_url.rpartition("/")[2]
    if len(given) > MAX_ID_LENGTH:
        raise ValueError(
            worded("the identifier has over %(limit)s characters", limit=MAX_ID_LENGTH)
        )
    if is_latindex and given:
        given = _folio(given)
        record_url = _LATINDEX_RECORD + given
    level = Level.CATALOGUE if value["level"].lower() in _YES else Level.DIRECTORY
    return Journal(
        id=given or next(iter(every), "") or _id_from(titles[0], value["country"]),
        titles=titles,
        print_issn=next(iter(printed), ""),
        online_issn=next(iter(online), ""),
        linking_issn=next(iter(linking), ""),
        other_issns=(*printed[1:], *online[1:], *unstated)[:_MOST_ISSNS],
        level=level.value if is_latindex or "level" in columns.found else "",
        publisher=clean(value["publisher"][:MAX_NAME_LENGTH]),
        place=", ".join(filter(None, (value["city"], value["country"])))[:MAX_NAME_LENGTH],
        start_year=year_in(value["start_year"]),
        record_url=record_url,
        url=web_address(value["url"]),
    )


def _folio(text: str) -> str:
    """As Latindex writes it, whatever a spreadsheet did: importing again depends on that."""
    if not (found := _FOLIO.fullmatch(unicodedata.normalize("NFKC", text))):
        raise ValueError(worded("the folio %(text)s is not a whole number", text=f"{text!r}"))
    return "".join(filter(str.isdigit, found[1]))


def _titles(value: dict[str, str], is_latindex: bool) -> Iterator[str]:
    own = (_LATINDEX_TITLES if is_latindex else _TITLES).split(value["title"][:5_000])
    # Latindex puts the online edition first, and its title is the one that ends in `(En línea)`.
    for title in (*(own[::-1] if is_latindex else own), *value["other_titles"].split("|")):
        title = title[:MAX_NAME_LENGTH].strip()
        if any(map(str.isalnum, title)):
            yield title if is_clean(title) else clean(title)


def _id_from(title: str, place: str) -> str:
    words = " ".join(tokens_of(f"{title} {place}"))
    return f"title-{blake2b(words.encode(), digest_size=6).hexdigest()}"
