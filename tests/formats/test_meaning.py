"""Exports say the right thing once another program has read them."""

import csv
import io
import json
from dataclasses import replace

import openpyxl
import pytest
from lxml import etree

import refmine
from refmine.formats import bibtex, ris
from refmine.formats.sheets.workbook import MAX_CELL_LENGTH
from tests.formats.exporting import ARTICLE, BOOK, export, read_back
from tests.formats.kinds import KINDS, cited, people
from tests.formats.readers import jats_dtd, pandoc, printed_names
from tests.records.schema import csl_validator

SHORTENED = cited("book", author=people("García, M."), custom={"et-al": ["author"]})
FOUND = replace(ARTICLE, source={"name": "tesis.pdf", "position": 12, "page": 212})
IBID = replace(ARTICLE, text="Ibíd., p. 4", spans=(), refers_to=12)


def table(references):
    return list(csv.DictReader(io.StringIO(export("csv", references).decode("utf-8-sig"), "")))


def tags(reference):
    lines = export("ris", [reference]).decode().split("\r\n")
    return [line.replace("  - ", " ") for line in lines if line[:2] not in ("", "TI", "ER")]


def read(module, data):
    return list(module.read_items(io.BytesIO(data), "f", pytest.fail))


def test_et_al_is_kept_in_every_format_and_is_never_a_person():
    assert "author = {García, M. and others}" in export("bibtex", [SHORTENED]).decode()
    group = etree.fromstring(export("jats", [SHORTENED])).find(".//person-group")
    assert [child.tag for child in group] == ["name", "etal"]
    assert tags(SHORTENED) == ["TY BOOK", "AU García, M.", "N1 et al.: author"]
    assert b'<note type="et-al">author</note>' in export("tei", [SHORTENED])
    assert [(row["author"], row["et-al"]) for row in table([SHORTENED])] == [
        ("García, M.", "author")
    ]
    assert export("text", [SHORTENED]).decode().startswith("García, M. et al. (")
    [item] = json.loads(export("csl", [replace(SHORTENED, columns={"folio": "7"})]))
    assert item["custom"] == {"folio": "7", "et-al": ["author"]}
    for module, name in ((bibtex, "bibtex"), (ris, "ris")):
        [item] = read(module, export(name, [SHORTENED]))
        assert (item["author"], item["custom"]) == (people("García, M."), {"et-al": ["author"]})


def test_no_surname_is_read_with_a_particle_from_bibtex():
    names = ["Ruiz de Alda, J. M.", "de la Vega, A.", "Díaz-de-León, B.", "Álvarez López, C."]
    data = export("bibtex", [cited("book", author=people(*names))])
    assert printed_names(data, "bibtex", inverted=True) == ["; ".join(names)]


@pytest.mark.parametrize("issue", ["", "Suppl. 3"])
def test_a_supplement_is_not_an_issue(issue):
    work = cited(
        "article-journal", container_title="Ríos", volume="12", issue=issue, supplement="3"
    )
    assert pandoc(export("bibtex", [work]), "bibtex")[0]["issue"] == "Suppl. 3"
    assert "IS Suppl. 3" in tags(work)
    assert "12(Suppl. 3)" in export("text", [work]).decode()
    citation = etree.fromstring(export("jats", [work]))
    assert (citation.findtext(".//issue"), citation.findtext(".//supplement")) == (None, "3")


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        (cited("book", editor=people("Paz, L."), collection_editor=people("Sol, M."), collection_title="Serie", collection_number="4"), ["TY BOOK", "A3 Paz, L.", "A2 Sol, M.", "T2 Serie", "M1 4"]),
        (cited("chapter", editor=people("Paz, L."), collection_editor=people("Sol, M."), container_title="Ríos"), ["TY CHAP", "A2 Paz, L.", "A3 Sol, M.", "T2 Ríos"]),
        (cited("paper-conference", container_title="Actas", event_title="Congreso"), ["TY CPAPER", "C3 Actas", "T2 Congreso"]),
        (cited("report", number="2019-0044", author=[{"literal": "Banco Mundial"}]), ["TY RPRT", "AU Banco Mundial,", "SN 2019-0044"]),
        (cited("manuscript", number_of_pages="30", author=people("Prado, Ana, Neto")), ["TY MANSCPT", "AU Prado Neto, Ana", "SP 30"]),
        (cited("legal_case", authority="Corte", container_title="Gaceta", number="T-7"), ["TY CASE", "A2 Gaceta", "SV T-7", "PB Corte"]),
        (cited("interview"), ["TY PCOMM", "N1 type: interview"]),
    ],
)  # fmt: skip
def test_ris_tags_are_those_that_zotero_reads_for_the_type(reference, expected):
    assert tags(reference) == expected
    assert read(ris, export("ris", [reference])) == [reference.csl | {"id": "ris-1"}]


def test_an_organisation_has_no_comma_in_ris_but_its_last():
    work = cited("report", author=[{"literal": "Ministerio de Salud, Chile"}])
    assert tags(work) == ["TY RPRT", "AU Ministerio de Salud; Chile,"]


def test_a_books_cited_page_is_not_its_number_of_pages():
    assert tags(cited("book", page="86")) == ["TY BOOK", "N1 page: 86"]


def test_a_parsed_reference_keeps_its_initials_and_gains_no_doubtful_language():
    text = "Smith JA, O'Neil K, et al. DNA repair in E. coli. N Engl J Med. 2019;12 Suppl 3:45."
    [reference] = refmine.parse([text])
    assert [tag for tag in tags(reference) if tag[:2] in ("AU", "IS", "LA", "N1")] == [
        "AU Smith, J. A.",
        "AU O'Neil, K.",
        "IS Suppl 3",
        "N1 et al.: author",
    ]
    assert b"langid" not in export("bibtex", [reference])


def test_the_authors_of_an_edited_book_are_read_as_its_editors():
    data = b"TY  - EDBOOK\nTI  - Aguas\nAU  - Paz, L.\nA2  - Sol, M.\nER  - \n"
    [item] = read(ris, data)
    assert "author" not in item
    assert (item["editor"], item["collection-editor"]) == (people("Paz, L."), people("Sol, M."))


@pytest.mark.parametrize("name", ["csl", "bibtex", "ris", "jats", "tei", "csv", "jsonl"])
def test_every_field_of_every_kind_reaches_the_file(name):
    for reference in KINDS:
        text = export(name, [reference]).decode()
        for variable, value in reference.csl.items():
            if isinstance(value, list):
                value = value[0].get("family") or value[0]["literal"]
            elif isinstance(value, dict):
                value = str(value["date-parts"][0][0])
            assert variable in ("id", "type") or value in text, (reference.csl["type"], variable)


def test_every_kind_keeps_its_type_and_stays_valid():
    kinds = [reference.csl["type"] for reference in KINDS]
    assert [item["type"] for item in read(ris, export("ris", KINDS))] == kinds
    assert [item["type"] for item in read(bibtex, export("bibtex", KINDS))] == kinds
    assert len(pandoc(export("bibtex", KINDS), "bibtex")) == len(KINDS)
    csl_validator().validate(json.loads(export("csl", KINDS)))
    jats_dtd().assertValid(etree.fromstring(export("jats", KINDS)))


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("153-170", {"fpage": "153", "lpage": "170"}),
        ("45", {"fpage": "45", "lpage": "45"}),
        ("e0123456", {"elocation-id": "e0123456"}),
        ("052301", {"elocation-id": "052301"}),
        ("e101-e109", {"fpage": "e101", "lpage": "e109"}),
        ("12-15, 18", {"fpage": "12", "lpage": "18", "page-range": "12-15, 18"}),
        ("45 y ss.", {"page-range": "45 y ss."}),
    ],
)
def test_jats_pages(page, expected):
    citation = etree.fromstring(export("jats", [cited("book", page=page)])).find(".//source/..")
    assert {child.tag: child.text for child in citation[1:]} == expected


def test_where_a_reference_came_from_follows_the_released_columns():
    found = replace(FOUND, columns={"folio": "7", "Document": "mine"})
    [row] = table([found])
    added = list(row)[list(row).index("confidence") + 1 :][:7]
    assert added[:5] == ["folio", "Document", "document (refmine)", "position", "document-page"]
    assert [row[name] for name in added] == ["7", "mine", "tesis.pdf", "12", "212", "", ""]
    [item] = json.loads(export("csl", [FOUND]))
    assert item["custom"] == {"document": "tesis.pdf", "position": 12, "document-page": 212}


def test_a_bibliography_lists_a_work_once_and_a_table_every_citation():
    for name in ("csl", "bibtex", "ris", "jats", "tei", "crossref", "text", "html"):
        assert export(name, [FOUND, IBID, BOOK]) == export(name, [FOUND, BOOK])
    assert [row["refers-to"] for row in table([FOUND, IBID])] == ["", "12"]
    assert len(read_back(export("jsonl", [FOUND, IBID]))) == 2


@pytest.mark.parametrize("text", ["ab " * 30_000, "😀" * 20_000, "_x0041_" * 4_000], ids=len)
def test_a_cell_too_long_for_excel_says_where_it_goes_on(text):
    data = export("xlsx", [replace(BOOK, columns={"abstract": text})] * 2)
    book = openpyxl.load_workbook(io.BytesIO(data))
    header, _, row = book.active.values
    start, _, cells = row[header.index("abstract")].partition(" […continued in Overflow!")
    pieces = [start, *(cell.value for (cell,) in book["Overflow"][cells.rstrip("]")])]
    assert "".join(pieces).replace("_x005F_", "_") == text
    assert all(len(piece.encode("utf-16-le")) < 2 * MAX_CELL_LENGTH for piece in pieces)
