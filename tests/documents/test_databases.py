import io
from itertools import groupby

import pytest

from refmine.documents.databases.cells import cited_in
from refmine.errors import InputError
from refmine.parsing import parse_stream
from refmine.reading.publications import read_publications
from tests.documents.exports import EXPORTS, NEWER, SHORT, WORKS
from tests.documents.samples import read
from tests.documents.test_tables import delimited


class NoSegmenter:
    def segment(self, texts):
        assert not texts
        return []


@pytest.mark.parametrize("name", EXPORTS)
def test_each_record_of_an_export_is_a_citing_work(name):
    data, cited = EXPORTS[name]
    references, problems = read(data, "no name")
    works = [list(own) for _, own in groupby(references, lambda each: each.source["record"])]
    assert ([[each.text for each in own] for own in works], problems) == (cited, [])
    assert [each.source["position"] for each in references] == [1, 2, 1]
    citing = [own[0].source["citing"] for own in works]
    assert [(each["title"], each["year"], each.get("doi", "")) for each in citing] == WORKS
    assert [author[:4] for author in citing[0]["authors"]] == ["Mora", "Vega"]


@pytest.mark.parametrize(
    "entries",
    [
        ["Paz L., Ríos; lagos y mares, Aguas, 2, pp. 1-9, (2019)", "Gil M., Puertos, (2004)"],
        ["Paz L., Ríos; Lagos y Mares, Aguas, 2, pp. 1-9, (2019)", "Informe anual, (2004)"],
        ["Paz L.; Ruiz T.; de la Cruz A., Ríos, (2019)", "Gil M.; Soto R., Puertos, (2004)"],
        ["Paz L., Ríos, (2019)", "Gil M., Sin fecha", "van Dam T., Diques, (2001)", "https://example.org/a", "Censo de población, (2010)"],
        ["Paz L., Ríos &amp; Lagos, (2019)", "Gil M., Puertos, 10.1002/(SICI)1-2<3::AID>3.0.CO;2-X, (1999)"],
        ["Paz, L., (2001) Ríos, , London; New York: Routledge", "(2004) Censo, , Lima", "Gil, M., Mar; Tierra (2004) Aguas, 3, pp. 7-19"],
        ["Paz L, 1999, REV AGUAS, V2, P4, DOI 10.1002/(SICI)1-2<3::AID>3.0.CO;2-X", "[Anonymous], 2004, CENSO"],
        ["Soto R., 2001, Historia de los rios", "Censo General", "Gil Maria, 2004, Puertos del sur"],
    ],
)  # fmt: skip
def test_a_semicolon_inside_a_reference_does_not_part_it(entries):
    assert [each.text for each in cited_in("; ".join(entries))] == entries


def test_a_cell_is_parted_however_long():
    cell = "; ".join(NEWER[0] * 10_000)
    references, problems = read(delimited([["Title", "References", "EID"], ["Ríos", cell, "1"]]))
    assert (len(cell) > 1_000_000, len(references), problems) == (True, 20_000, [])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (SHORT[0][0], {"type": "article-journal", "author": [{"family": "Paz", "given": "L."}], "container-title": "REV AGUAS", "volume": "26", "page": "240", "DOI": "10.5555/ra.26", "title": None, "issued": {"date-parts": [[2019]]}}),
        ("Paz, LM, 2019, REV AGUAS, V26, pE12, DOI [10.5555/a_b, DOI 10.5555/c]", {"page": "E12", "DOI": "10.5555/a_b", "container-title": "REV AGUAS"}),
        ("de Souza JCM, 2020, AGUA, V4, ARTN 77, DOI DOI 10.5555/d", {"volume": "4", "page": None, "DOI": "10.5555/d"}),
        ("Soto R., 2001, HIST RIOS", {"title": "HIST RIOS", "container-title": None}),
        ("[Anonymous], 2004, CENSO POBLACION", {"author": None, "title": "CENSO POBLACION"}),
        ("2004, REV AGUAS, V3, P1", {"author": None, "container-title": "REV AGUAS"}),
        ("Soto R, REV AGUAS, V3", {"issued": None, "container-title": "REV AGUAS", "volume": "3"}),
        ("[Paz, L; Ruiz, T]|[]|Aguas | Waters|2019|26|2|240-250|10.5555/a|pub.1|5", {"container-title": "Aguas | Waters", "issue": "2", "page": "240-250", "DOI": "10.5555/a", "author": [{"family": "Paz", "given": "L."}, {"family": "Ruiz", "given": "T."}]}),
    ],
)  # fmt: skip
def test_a_defined_form_gives_its_record_by_rule(text, values):
    [parsed] = parse_stream(cited_in(text), NoSegmenter())
    assert {name: parsed.csl.get(name) for name in values} == values
    assert "known" not in parsed.to_dict()


def test_what_an_export_lacks_is_said():
    rows = [["TI", "AU", "CR", "NR"], ["A", "x", SHORT[0][0], "2"], ["B", "x", "", "0"]]
    rows += [["C", "x", "; ".join(SHORT[0] * 500)[:32_767], ""]]
    doubts = []
    read(delimited(rows, "\t"), warn=doubts.append)
    assert [(each.kind, each.place) for each in doubts] == [
        ("count-differs", "record 1"),
        ("cell-cut", "record 3"),
        ("records-left-out", None),
    ]


_BIBTEX = "@article{a,\n title = {Ríos},\n journal = {Aguas},\n year = 2018\n}"
RECORDS = {
    "BibTeX": f"Made by Mendeley 1.19\nAny change will be lost.\n\n{_BIBTEX}",
    "BibTeX, commented": _BIBTEX.replace("{Ríos},", "{Ríos}, % it's {open, or \""),
    "BibTeX, short of a comma": _BIBTEX.replace("{Ríos},", "{Ríos}"),
    "RIS": "Provider: Andina\nDatabase: Andina\n\nTY  - JOUR\nTI  - Ríos\nT2  - Aguas\nPY  - 2018\nER  - ",
    "PubMed": "PMID- 1\nDP  - 2018 Jan\nTI  - Ríos.\nJT  - Aguas\nSO  - Aguas. 2018;6(2):1-8.\n",
    "Web of Science": "FN Clarivate\nVR 1.0\nPT J\nTI Ríos\nSO Aguas\nPY 2018\nER\nEF",
    "Web of Science, tabs": "PT\tAU\tTI\tSO\tCR\tPY\nJ\tPaz, L\tRíos\tAguas\t\t2018\n",
    "Scopus": "Scopus\nEXPORT DATE: 3 May 2024\n\nPaz L.\nRíos\n(2018) Aguas, 4, pp. 1 - 9\n\nSOURCE: Scopus",
    "Scopus, CSV": "Title,Year,Source title,Cited by,EID\nRíos,2018,Aguas,4,2-s2.0-1\n",
    "a table": "Title,Authors,Journal,Year,Citations\nRíos,L Paz,Aguas,2018,12\n",
}


@pytest.mark.parametrize("kind", RECORDS)
def test_records_that_cite_nothing_are_not_segmented_but_can_be_linked(kind):
    with pytest.raises(InputError, match=rf"records \({kind.split(',')[0]}.*linked to journals"):
        read(RECORDS[kind])
    stream = io.BytesIO(RECORDS[kind].encode())
    [work] = read_publications(stream, "f", pytest.fail, NoSegmenter())
    assert (work.title, work.journal, work.year) == ("Ríos", "Aguas", 2018)


def test_endnotes_tags_are_not_segmented():
    with pytest.raises(InputError, match="export them as RIS"):
        read("%0 Journal Article\n%A Paz, L.\n%T Ríos\n%D 2018\n")


def test_a_list_that_quotes_an_entry_is_still_a_list():
    assert read("\n".join([*NEWER[0], "", _BIBTEX]))[0][0].text == NEWER[0][0]


@pytest.mark.parametrize(
    "entry",
    [
        "PAZ, L.; GIL, M. Ríos do sul. São Paulo: Ponte, 2019, 200 p.",
        "Paz, L.; Gil, M. Rivers. J. Upland Chem., 2019, 12, 145-160.",
        "Paz L, Gil M. Rivers. Aguas. 2019;12(3):145-60, DOI 10.5555/a",
        "Paz, L., Gil, M. (2019) Rivers, 12, 1-9; repr. in Soto, R., ed. (2020) Aguas, pp. 3-9.",
    ],
)
def test_an_ordinary_cell_is_not_parted_at_its_semicolons(entry):
    [found], _ = read(delimited([["title", "reference"], ["x", entry]]), "a.csv")
    assert (found.text, found.columns) == (entry, {"title": "x"})
