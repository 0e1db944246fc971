"""What is to be linked, from a reference or from a row of a table."""

import re
from collections.abc import Mapping
from functools import lru_cache

from refmine.formats.record import PERIODICALS, Record
from refmine.journals.cells import ISSN_COLUMNS, Columns, year_in
from refmine.journals.model import Publication
from refmine.reference import Reference

COLUMNS = {
    "journal": "journal|journal title|journal name|container-title|source title|publication title"
    "|revista|nombre de la revista|título de la revista|periódico|título do periódico|revue"
    "|venue|so|source title/anthology title",
    **ISSN_COLUMNS,
    "issn": f"{ISSN_COLUMNS['issn']}|sn",
    "doi": "doi|di",
    "url": "url|link|enlace",
    "title": "title|article title|document title|título|título del artículo|título do artigo|ti",
    "abstract": "abstract|abstract note|resumen|resumo",
    "year": "year|publication year|año|anio|ano|issued|date|fecha|data|pubyear|py",
    "place": "place|publisher-place|lugar|local|city|ciudad|cidade|country|país",
    "language": "language|idioma|lengua|língua",
    "type": "type|item type|document type|tipo",
    "reference": "reference|referencia|citation|cita|text|texto",
}
_NO_ARTICLE = re.compile(
    r"book(?! ?rev)|chapter|thesis|report|webpage|libro|livro|cap[ií]tulo|tes(?:is|e)\b", re.I
)
# A reference of which only the title was made out may be an article as well.
_MAYBE_ARTICLES = PERIODICALS | {"article", "document"}


def from_reference(reference: Reference) -> Publication:
    """The columns that it came with fill in what its record lacks."""
    record = Record(reference)
    row = from_cells(reference.columns)
    return Publication(
        journal=record["container-title"] or row.journal,
        issn=record["ISSN"] or row.issn,
        doi=record["DOI"] or row.doi,
        url=record["URL"] or row.url,
        title=record["title"] or row.title,
        abstract=record["abstract"] or row.abstract,
        year=year_in(record.year) or row.year,
        place=record["publisher-place"],
        language=reference.language or record["language"],
        is_article=record.type in _MAYBE_ARTICLES or bool(row.journal and row.is_article),
        text=reference.text,
        columns=reference.columns,
    )


def from_cells(cells: Mapping[str, str]) -> Publication:
    value = _columns_of(tuple(cells)).values(cells)
    return Publication(
        **{name: value[name] for name in ("journal", "doi", "url", "title", "abstract", "place")},
        issn=" ".join(filter(None, map(value.get, ISSN_COLUMNS))),
        year=year_in(value["year"]),
        language=value["language"],
        is_article=not _NO_ARTICLE.match(value["type"]),
        columns=cells,
    )


@lru_cache(maxsize=64)
def _columns_of(header: tuple[str, ...]) -> Columns:
    return Columns(header, COLUMNS)
