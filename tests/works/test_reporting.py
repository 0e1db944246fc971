import io
import json

import pytest
from lxml import etree

from refmine.reading import read_references
from refmine.works.reporting import networks
from refmine.works.reporting.corpus import Citation, Corpus, Document
from refmine.works.reporting.files import FILES
from refmine.works.reporting.spellings import journal_keys
from refmine.works.reporting.tables import tables_of
from tests.works.invented import item

WORKS = {
    1: item(DOI="10.1000/a1"),
    2: item('El "agua"; <y>\tla\0 tierra', "Paz, C.", 2000, container_title="Cuad. Hidrol. Andina"),
    3: item("Lectura rural en el altiplano", "Vega, Juan", 2020, kind="book"),
    4: item("Sin fecha", "", 0, kind="webpage"),
}


@pytest.fixture
def corpus():
    documents = {
        1: Document("a.pdf", WORKS[3]),
        2: Document("b.pdf", {"issued": {"date-parts": [[2022]]}}),
        3: Document("c.pdf", {}),
    }
    pairs = [(1, 1), (1, 2), (1, 2), (2, 1), (2, 2), (2, 3), (3, 1), (3, 4)]
    indexed = {1: "Cuadernos", 2: ""}
    citations = (
        Citation(number, document, work, "text", WORKS[work], "es", indexed.get(work))
        for number, (document, work) in enumerate(pairs)
    )
    return Corpus(documents, citations, catalogue="Latindex")


def values(row):
    return [figure.value for figure in row.figures.values()]


def test_the_figures(corpus):
    tables = tables_of(corpus)
    # The ages are 4, 20, 20; 6, 22, 2; and 0, counted from that document's newest reference.
    assert values(tables["summary"][0]) == [3, 8, 4, 6, 42.9, 37.5, 50]
    assert [each.id for each in tables["summary"][0].figures["price"].citations] == [0, 5, 6]
    assert [(row.key, *values(row)) for row in tables["works"][:2]] == [("1", 3, 3), ("2", 2, 3)]
    assert [(row.key, *values(row)) for row in tables["authors"]] == [
        ("paz c", 6, 3, 2),
        ("rios l", 3, 3, 1),
        ("vega j", 1, 1, 1),
    ]
    [journal] = tables["journals"]
    assert (journal.label, journal.detail) == (
        "Cuadernos de Hidrología Andina",
        "Cuad. Hidrol. Andina",
    )
    assert [row.detail for row in tables["documents"]] == ["2020", "2022", "2016?"]


def test_an_abbreviation_joins_a_name_only_if_it_fits_no_other():
    names = ["Rev. Saúde Públ.", "REVISTA DE SAUDE PUBLICA", "J Biol", "Journal of Biology", "Journal of Biolinguistics"]  # fmt: skip
    keys = list(journal_keys(names).values())
    assert [keys.index(key) for key in keys] == [0, 0, 2, 3, 4]


def test_the_networks(corpus):
    assert networks.coupling(corpus).links == {(0, 1): 2, (0, 2): 1, (1, 2): 1}
    assert networks.co_citation(corpus).links == {(0, 1): 2}
    citation = networks.citation(corpus)
    assert (len(citation.nodes), len(citation.links)) == (6, 7)
    assert (1, 0) in citation.links, "the second document cites the first"


@pytest.mark.parametrize("name", networks.NETWORKS)
def test_every_format_holds_the_same_network(corpus, name):
    def text(ending):
        return b"".join(FILES[f"{name}.{ending}"].write(corpus))

    network, graph = networks.NETWORKS[name](corpus), etree.fromstring(text("graphml"))
    rows = [line.split(b"\t") for line in text("map.txt").splitlines()]
    both = json.loads(text("json"))["network"]
    assert {len(row) for row in rows} == {7}
    assert {len(rows) - 1, len(both["items"]), len(graph.findall(".//{*}node"))} == {
        len(network.nodes)
    }
    counts = (
        len(text("network.txt").splitlines()),
        len(both["links"]),
        len(graph.findall(".//{*}edge")),
    )
    assert set(counts) == {len(network.links)}


def test_the_file_for_bibliometrix_reads_back_as_web_of_science_s(corpus):
    data = b"".join(FILES["bibliometrix.txt"].write(corpus))
    found = list(read_references(io.BytesIO(data), "wos.txt", report=pytest.fail))
    assert [each.source["record"] for each in found] == [1, 1, 2, 2, 2, 3, 3]
    assert found[0].text == "Paz C, 2016, CUADERNOS DE HIDROLOGÍA ANDINA, V12, P45, DOI 10.1000/a1"
