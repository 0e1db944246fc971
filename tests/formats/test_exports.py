"""Someone else's reader or schema checks each export."""

import csv
import io
import json
from dataclasses import replace
from itertools import islice, repeat

import bibtexparser
import openpyxl
import pytest
import rispy
from grobid_client.format.TEI2LossyJSON import TEI2LossyJSONConverter
from hypothesis import given, settings
from lxml import etree

from refmine.formats.csl import read_items
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS
from refmine.formats.sheets import workbook
from refmine.reference import Reference
from tests.formats.exporting import ARTICLE, BOOK, WORKS, any_reference, export, read_back, titled
from tests.formats.readers import jats_dtd, pandoc
from tests.records.schema import csl_validator

FORMULAS = ["=1+1", "+51 1", "-2+3", "@SUM(A1)", " =A1", "\t=A1"]


def csv_rows(references):
    return list(csv.DictReader(io.StringIO(export("csv", references).decode("utf-8-sig"), "")))


def sheets(references):
    return openpyxl.load_workbook(io.BytesIO(export("xlsx", references))).worksheets


def test_pandoc_reads_bibtex_as_the_records_it_came_from():
    items = pandoc(export("bibtex", WORKS), "bibtex")
    same = ("type", "title", "container-title", "issued", "volume", "issue", "page", "DOI", "URL")
    for item, work in zip(items, WORKS, strict=True):
        for variable in (*same, "publisher", "publisher-place", "editor", "accessed"):
            assert item.get(variable) == work.csl.get(variable)
    assert items[0]["author"][1] == {
        "family": "Vega",
        "given": "J. A.",
        "non-dropping-particle": "de la",
    }
    assert items[1]["author"] == [{"family": "Prado", "given": "Ana", "suffix": "Neto"}]
    assert items[2]["author"] == [{"literal": "Ministerio de Agua y Suelo"}]


def test_bibtex_special_characters_stay_text():
    titles = [r"50% & $5 #1 a_b ~ ^ \input{x} a--b", "a } b, note = {c", "a { b", "ends in \\"]
    data = export("bibtex", map(titled, titles))
    assert [item["title"] for item in pandoc(data, "bibtex")] == titles
    # BibTeX itself counts every brace, escaped or not.
    assert all(entry.count(b"{") == entry.count(b"}") for entry in data.split(b"\n\n"))


def test_bibtex_keys_are_unique():
    library = bibtexparser.parse_string(
        export("bibtex", [BOOK, BOOK, *[Reference("?")] * 2]).decode()
    )
    keys = [entry.key for entry in library.entries]
    assert keys == ["prado2012memoria", "prado2012memoria-2", "ref", "ref-2"]


def test_csl_json_with_carried_columns_is_valid_and_pandoc_reads_it():
    data = export("csl", [replace(ARTICLE, columns={"folio": "007"}), BOOK])
    csl_validator().validate(json.loads(data))
    assert list(read_items(io.BytesIO(data), "f", pytest.fail)) == json.loads(data)
    assert json.loads(data)[0]["custom"] == {"folio": "007"}
    assert [item["title"] for item in pandoc(data, "csljson")] == [
        "Sleep in the Andes",
        "Memória urbana",
    ]


def test_rispy_reads_ris():
    works = [*WORKS, titled("One\r\nER  - \r\nTY  - JOUR")]
    article, book, chapter, thesis, odd = rispy.load(
        io.StringIO(export("ris", works).decode(), None)
    )
    assert article == {
        "type_of_reference": "JOUR",
        "authors": ["Salas, P.", "de la Vega, J. A."],
        "title": "Sleep in the Andes",
        "secondary_title": "Perfiles de Aula",
        "volume": "41",
        "number": "2",
        "doi": "10.1234/a_b",
        "language": "en",
        "year": "2019",
        "start_page": "153",
        "end_page": "170",
    }
    assert (book["place_published"], book["access_date"]) == ("São Paulo", "2021/03/03/")
    assert chapter["secondary_authors"] == ["Pardo, L."]
    assert (thesis["type_of_reference"], thesis["date"]) == ("THES", "2001/05/03/")
    assert odd["title"] == "One ER - TY - JOUR"


def test_jats_is_valid_and_has_the_string_beside_its_fields():
    root = etree.fromstring(export("jats", [*WORKS, Reference("?")]))
    jats_dtd().assertValid(root)
    assert root.xpath("ref/mixed-citation/text()")[:4] == [work.text for work in WORKS]
    assert root.xpath("//@publication-type") == ["journal", "book", "book", "thesis", "other"]
    assert root.xpath("//source/text()") == [
        "Perfiles de Aula",
        "Memória urbana",
        "Ríos del sur",
        "Las nubes",
    ]
    assert root.xpath("ref[1]//fpage/text() | ref[1]//lpage/text()") == ["153", "170"]
    assert root.xpath("//chapter-title/text() | //label/text()") == ["El agua", "4"]
    root[0].append(etree.Element("title"))
    assert not jats_dtd().validate(root)


def test_grobids_client_reads_tei(tmp_path):
    (path := tmp_path / "a.tei.xml").write_bytes(export("tei", WORKS))
    article, book, *_ = TEI2LossyJSONConverter().convert_tei_file(path)["references"]
    assert (article["title"], article["journal"]) == ("Sleep in the Andes", "Perfiles de Aula")
    assert (article["doi"], article["volume"], article["year"]) == ("10.1234/a_b", "41", 2019)
    assert (book["title"], book["publisher"]) == ("Memória urbana", "Editora Ponte")
    assert [each.text for each in read_back(path.read_bytes())] == [work.text for work in WORKS]


def test_tables_carry_every_column_even_one_that_comes_late_or_clashes():
    references = [replace(ARTICLE, columns={"Year": "x"}), replace(BOOK, columns={"folio": "007"})]
    first, second = csv_rows(references)
    assert (first["year"], first["Year (input)"], first["folio"]) == ("2019", "x", "")
    assert (second["author"], second["folio"]) == ("Prado, Ana, Neto", "007")
    header, *rows = sheets(references)[0].values
    assert list(header) == list(first)
    assert [(row[header.index("year")], row[header.index("folio")]) for row in rows] == [
        (2019, None),
        (2012, "007"),
    ]


def test_cells_that_look_like_formulas_stay_text():
    references = [replace(titled(text), columns={"=head": text}) for text in FORMULAS]
    for row, text in zip(csv_rows(references), FORMULAS, strict=True):
        assert row["text"] == row["'=head"] == f"'{text}"
    (sheet,) = sheets([*references, titled("#N/A")])
    assert [cell.value for cell in sheet["A"][1:]] == [*FORMULAS, "#N/A"]
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}


def test_a_full_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_SHEET_ROWS", 3)
    assert [sheet.max_row for sheet in sheets(WORKS)] == [4, 2]


@settings(max_examples=40)
@given(any_reference())
def test_any_reference_gives_files_that_their_readers_accept(reference):
    jats_dtd().assertValid(etree.fromstring(export("jats", [reference])))
    assert len(etree.fromstring(export("tei", [reference])).findall(".//{*}biblStruct")) == 1
    assert len(bibtexparser.parse_string(export("bibtex", [reference]).decode()).entries) == 1
    assert len(rispy.loads(export("ris", [reference]).decode().replace("\r\n", "\n"))) == 1
    assert len(csv_rows([reference])) == sheets([reference])[0].max_row - 1 == 1


def test_no_references_give_empty_files_that_are_still_valid():
    jats_dtd().assertValid(etree.fromstring(export("jats", [])))
    assert len(etree.fromstring(export("anystyle", []))) == 0
    assert (csv_rows([]), sheets([])[0].max_row, export("bibtex", [])) == ([], 1, b"")


@pytest.mark.parametrize(
    "name", [name for name in WRITERS if name != "xlsx" and not WRITERS[name].takes_options]
)
def test_output_starts_before_the_input_ends(name):
    references = repeat(ARTICLE, 100)
    assert all(islice(WRITERS[name].write(references, Options(columns=[])), 5))
    assert len(list(references)) > 90
