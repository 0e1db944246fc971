import csv
import io
import json

import pytest
from rdflib import DCTERMS, OWL, RDF, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from refmine.errors import InputError
from refmine.journals import Index, Linker, Publication, enrich, rdf
from refmine.journals.writing import FORMATS, write_table
from refmine.reading.publications import read_publications
from refmine.segmenters import load_segmenter
from tests.journals.invented import LATINDEX, id_of, issn, link, read
from tests.shared_data import shared


def test_latindex_has_several_titles_in_a_cell_and_two_levels():
    first, second, *others = read(LATINDEX)
    assert first.titles == ("Revista de Saúde Costeira", "Revista de Saúde Costeira (Online)")
    assert (first.level, second.level) == ("catalogo-2.0", "directorio")
    assert (first.online_issn, first.print_issn) == (issn(1), issn(2))
    assert (first.start_year, first.place) == (1990, "Brasil")
    assert first.record_url == "https://www.latindex.org/latindex/ficha/1"
    assert others[5].titles == ("Agua, Suelo y Paisaje",)


def test_a_folio_and_a_year_survive_a_spreadsheet():
    problems = []
    table = "folio_u;tit_propio;inicio\n12.020;A;1 990\n7,00;B;1.990\n#REF!;C;\n8;D;1990.0"
    found = [(each.id, each.start_year) for each in read(table, report=problems.append)]
    assert found == [("12020", 1990), ("7", 1990), ("8", 1990)]
    assert [each.cause for each in problems] == ["the folio '#REF!' is not a whole number"]


def test_latindex_is_read_from_its_json_too():
    rows = [{"folio_u": 7, "tit_propio": "Ayllu", "catalogada": 1, "issn_e": None}]
    [journal] = read(json.dumps(rows, indent=2), "export.json")
    assert (journal.id, journal.title, journal.level, journal.issns) == (
        "7",
        "Ayllu",
        "catalogo-2.0",
        (),
    )


def test_any_table_will_do_and_its_bad_rows_are_reported():
    problems = []
    table = f"Título\tISSN impresa\tWeb\nKuntur\t{issn(1)}\tjavascript:alert(1)\n\t{issn(2)}\nCeibo\tnull\tceibo.test\nKuntur Andino\t{issn(1)}\nSenda\t278424"
    kuntur, ceibo, senda = read(table, report=problems.append)
    assert (kuntur.id, kuntur.titles, kuntur.level, kuntur.url) == (
        issn(1),
        ("Kuntur", "Kuntur Andino"),
        "",
        "",
    )
    assert (ceibo.issns, ceibo.url, senda.issns) == ((), "http://ceibo.test", ("0027-8424",))
    assert list(map(str, problems)) == ["catalogue.csv, line 3: the journal has no title"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "empty"), ("title,issn\n", "no journals"), ("foo,bar\nx,1\n", "no column.*'foo', 'bar'")],
)
def test_a_file_that_is_no_catalogue_says_why(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_real_samples_are_read():
    doaj, other = (
        read(shared(f"samples/catalogues/{name}").read_text())
        for name in ("doaj.csv", "latindex-argentina.csv")
    )
    assert len(doaj) == 29 and all(each.issns and each.place and each.record_url for each in doaj)
    assert len(other) > 450 and all(each.issns for each in other)


def enriched(text):
    return enrich(read(LATINDEX), io.BytesIO(text.encode()), "more.txt", pytest.fail)


def test_the_issn_l_table_adds_every_edition_s_issn():
    journals = enriched(
        f"ISSN\tISSN-L\n{issn(3)}\t{issn(50)}\n{issn(51)}\t{issn(50)}\n{issn(60)}\t{issn(60)}\n"
    )
    assert set(journals[1].issns) == {issn(3), issn(50), issn(51)}
    assert id_of(Linker(Index(journals)).link(Publication(issn=issn(51)))) == "2"
    assert journals[2:] == read(LATINDEX)[2:]


def test_road_adds_titles_a_publisher_and_a_site():
    journal = enriched(
        f"{issn(50)}\t{issn(3)}\tTinkuna\tEncounters\tCasa Alta\thttp://t.test/\t\tRegion\tspa\n"
    )[1]
    assert journal.titles == ("Tinkuna", "Encounters")
    assert (journal.publisher, journal.url, issn(50) in journal.issns) == (
        "Casa Alta",
        "http://t.test/",
        True,
    )
    with pytest.raises(InputError, match="no column holds ISSNs"):
        enriched("a,b\nc,d\n")


def publications(text, source="in.csv", problems=None):
    report = pytest.fail if problems is None else problems.append
    return list(read_publications(io.BytesIO(text.encode()), source, report, load_segmenter()))


REFERENCE = "Paz, C. (2015). Redes de riego en la sierra. Huellas del Sur, 6(1), 1-9."


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("a.csv", "Revista;Año\nHuellas del Sur;2015"),
        ("a.csv", f'id,reference\n1,"{REFERENCE}"'),
        ("a.txt", REFERENCE),
        ("a.bib", "@article{a, title={Redes}, journal={Huellas del Sur}, year=2015}"),
        ("a.ris", "TY  - JOUR\nTI  - Redes\nJO  - Huellas del Sur\nPY  - 2015\nER  - \n"),
        ("a.json", '[{"container-title": "Huellas del Sur", "issued": {"date-parts": [[2015]]}}]'),
    ],
)
def test_publications_come_from_tables_records_and_references(source, text):
    [found] = publications(text, source)
    assert (found.journal, found.year, found.is_article) == ("Huellas del Sur", 2015, True)


def test_every_row_keeps_its_place():
    problems = []
    found = publications("journal,n\nA,1\n,2\nB,x,3\nC,4\nD,5", problems=problems)
    assert [each.journal for each in found] == ["A", "", "", "C", "D"]
    assert [each.place for each in problems] == ["line 4"]
    assert [
        each.journal for each in publications("journal\nAgua, Suelo y Paisaje\nRevista\nAyllu")
    ] == ["Agua, Suelo y Paisaje", "Revista", "Ayllu"]


def written(name, links):
    return b"".join(FORMATS[name].write(links))


def test_csv_and_the_terminal_keep_text_as_text():
    links = [link("=1+1", title="a\0b"), link("Tinkuna")]
    first, second = csv.DictReader(io.StringIO(written("csv", links).decode("utf-8-sig")))
    assert (first["journal"], first["title"], first["outcome"]) == (
        "'=1+1",
        "a\ufffdb",
        "not-found",
    )
    assert (second["journal_id"], second["confirmation"], second["pages"]) == (
        "2",
        "unconfirmed",
        "",
    )
    assert b"\x1b" not in b"".join(write_table([link("\x1b[2J")]))


def test_turtle_and_json_ld_say_the_same(monkeypatch):
    monkeypatch.setattr(rdf, "_GRAPH_SIZE", 2)
    title = 'Un "título" > raro\\ .\n<a>'
    links = [
        link("Tinkuna", title=title, doi="10.5555/a<b>"),
        link("Huellas del Sur"),
        link("Nada"),
    ]
    turtle = Graph().parse(data=written("turtle", links), format="turtle")
    assert isomorphic(turtle, Graph().parse(data=written("jsonld", links), format="json-ld"))
    [(work, journal)] = turtle.subject_objects(DCTERMS.isPartOf)
    assert (work, DCTERMS.title, Literal(title)) in turtle
    assert (work, OWL.sameAs, URIRef("https://doi.org/10.5555/a%3Cb%3E")) in turtle
    assert (journal, RDF.type, rdf.BIBO.Journal) in turtle
    assert (journal, OWL.sameAs, URIRef(f"urn:issn:{issn(3)}")) in turtle
    assert len(list(turtle.subjects(DCTERMS.relation))) == 1
    assert json.loads(written("jsonld", []))["@graph"] == []
