from collections import Counter

import pytest

from benchmarks import citation_checks
from refmine.checks import check_list, find_marks
from refmine.documents.lines import Box, Line
from refmine.reference import Reference
from tests.shared_data import shared


def work(names, year, letter="", text=None):
    people = [{"family": name, "given": "A."} for name in names.split("; ")]
    item = {"author": people, "issued": {"date-parts": [[year]]}, "year-suffix": letter}
    return Reference(text or f"{names} ({year}{letter}). Title.", csl=item)


BY_NAME = [
    work("Vega", 2019, "a"),
    work("Vega", 2019, "b"),
    work("Salas; Mora", 2004),
    work("García Márquez; Ruiz; Paz", 2010),
    Reference(
        "Organización Mundial de la Salud (2020). Agua.",
        csl={"author": [{"literal": "Organización Mundial de la Salud"}], "issued": {"date-parts": [[2020]]}},
    ),
]  # fmt: skip
NUMBERED = [work("Vega", 2000 + n, text=f"{n}. Vega J. Title {n}.") for n in range(1, 7)]


def outcome(references, *paragraphs):
    lines = [Line(text, place) for place, text in enumerate(paragraphs, 1)]
    findings, _ = check_list(references, find_marks(lines, "paragraph"), "paragraph")
    uncited = [each.position for each in findings if each.kind == "uncited"]
    return uncited, [(each.text, each.source) for each in findings if each.kind == "no-entry"]


@pytest.mark.parametrize(
    "text",
    [
        "(Vega, 2019a, 2019b; Salas & Mora, 2004; García Márquez et al., 2010; OMS, 2020)",
        "(VEGA, 2019a, p. 3; 2019b; SALAS; MORA, 2004; GARCIA MARQUEZ et al., 2010; OMS, 2020).",
        "Según Vega (2019a, b), Salas y Mora (2004: 12) y García-Márquez y cols. (2010) [OMS 2020].",
        "Vega's (2019a,b) view, Salas and Mora [2004], García Márquez, Ruiz, and Paz (2010), and "
        "the Organización Mundial de la Salud (OMS, 2020) in the years 1990-2000 (March 2018).",
    ],
)
def test_author_and_year_in_their_usual_forms(text):
    assert outcome(BY_NAME, text) == ([], [])


def test_an_uncited_entry_and_a_citation_with_no_entry():
    uncited, lacking = outcome(
        BY_NAME, "(Vega, 2019a; OMS, 2020; Salas y Mora, 2004)", "Así lo ve Quispe et al. (2011)."
    )
    assert (uncited, lacking) == ([2, 4], [("Quispe et al. (2011)", {"paragraph": 2})])


def test_a_second_author_is_not_taken_for_a_first():
    _, lacking = outcome([work("Mora", 2004), work("Paz", 1999)], "(Salas & Mora, 2004; Paz, 1999)")
    assert [text for text, _ in lacking] == ["Salas & Mora, 2004"]


def test_a_wrong_year_is_shown_at_the_entry_and_at_the_citation():
    references = [work("Salas", 2004), work("Paz", 1999)]
    marks = find_marks([Line("(Salas, 2005; Paz, 1999)", 1)], "line")
    findings = [
        each for each in check_list(references, marks).findings if each.kind != "incomplete"
    ]
    assert [(each.kind, each.position) for each in findings] == [
        ("miscited", 1),
        ("no-entry", None),
    ]
    assert "Salas, 2005" in findings[0].message


@pytest.mark.parametrize(
    "text",
    [
        "Shown [1, 3-5] and in [2, p. 9], on [0, 1], but see [8].",
        "Shown [1], [3]–[5] and [2]; equation (6) differs [8].",
        "Shown (1,3-5) and denied (2). Table 6 differs (8).",
        "As shown¹˒³⁻⁵ and denied.² In 6 m² it differs⁸.",
        "As shown1,3-5 and denied.2 The CO2 of Figure 6 differs8.",
        "As shown 1 , 3 - 5 . It was denied. 2 In Table 6 it differs 8 .",
    ],
)
def test_numbers_in_their_usual_forms(text):
    uncited, lacking = outcome(NUMBERED, text)
    assert (uncited, len(lacking)) == ([6], 1)


def test_labels_such_as_latex_makes():
    references = [Reference("[Veg19] J. Vega."), Reference("[SM04] P. Salas.")]
    assert outcome(references, "See [Veg19, Paz99].") == (
        [2],
        [("[Veg19, Paz99]", {"paragraph": 1})],
    )


def test_a_text_that_cites_nothing_calls_nothing_uncited():
    marks = find_marks([Line("A summary with no citations, written in 2019 (March).", 1)], "line")
    assert not check_list(BY_NAME, marks).has_citations


def test_the_list_does_not_cite_itself_and_a_citation_has_its_box():
    texts = ["as Gar-", "cía (2010) and Paz (1999) say", "Vega, J. (2019). Title."]
    boxes = [Box(0, top, 290, top + 10) for top in (0, 20, 40)]
    lines = [Line(text, 3, size=10, box=box) for text, box in zip(texts, boxes, strict=True)]
    own = {"page": 3, "boxes": [{"page": 3, "x": 0, "y": 40, "width": 290, "height": 10}]}
    listed = [work("García", 2010), Reference("Vega", csl=work("Vega", 2019).csl, source=own)]
    findings = check_list(listed, find_marks(lines, "page"), "page").findings
    found = {each.kind: each for each in findings}
    assert [each.position for each in findings if each.kind == "uncited"] == [2]
    assert found["no-entry"].source["boxes"][0] == {"page": 3, "x": 150, "y": 20, "width": 90, "height": 10}  # fmt: skip


def test_real_articles_against_their_tags():
    paths = sorted(shared("train/labelled/scielo").glob("*.xml"))
    articles = map(citation_checks.read_article, map(str, paths))
    counts = sum(map(citation_checks.measure, articles), Counter())
    assert counts["called uncited"] <= 0.03 * counts["cited"]
    assert counts["entries caught"] >= 0.9 * counts["entries removed"]
    assert counts["citations caught"] >= 0.9 * counts["citations removed"]
