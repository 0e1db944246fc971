"""Lists as people paste them, and what the finder says when it is unsure."""

import textwrap

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refmine.documents.lines import typed_line
from refmine.documents.lists import cut_into_entries, find_list, load_finder
from refmine.documents.lists.finder import SHIPPED_FINDER, Role
from refmine.errors import ModelError
from tests.documents.samples import prose, read, references, texts
from tests.documents.typesetting import Entry, Heading, Layout, draw_lines, drawn, typeset

APA, NLM = references(5, seed=3), references(5, "vancouver", seed=4)
PHYSICS = ["K. Oduya and M. Ferri, Phys. Rev. A 52, 311 (1995)", "L. Brandt, J. Appl. Phys. 71, 88 (1992)", "T. Sung, Nucl. Phys. B 610, 45 (2001)"]  # fmt: skip
COMMENTS = ["Explica cómo cambió la pesca cuando se construyó la represa.", "El autor compara tres regiones, y sirve para el marco teórico."]  # fmt: skip


def each(form, entries, between="\n"):
    return between.join(form.format(text, n=n) for n, text in enumerate(entries, 1))


def numbered(form, entries):
    return [form.format(text, n=n) for n, text in enumerate(entries, 1)]


def with_line_numbers(form, entries, step=1):
    lines = [line for entry in entries for line in textwrap.wrap(entry, 55)]
    return "\n".join(
        line if n % step else form.format(line, n=n) for n, line in enumerate(lines, 95)
    )


def warned(data):
    doubts = []
    read(data, warn=doubts.append)
    return [(doubt.kind, doubt.place, doubt.position) for doubt in doubts]


LAYOUTS = {
    "one-paragraph": (" ".join(APA), APA),
    "no-spaces": ("".join(APA), APA),
    "two-on-a-line": (f"{APA[0]}\n{APA[1]} {APA[2]}\n{APA[3]}", APA[:4]),
    "numbered-paragraph": (each("{n}. {}", NLM, " "), numbered("{n}. {}", NLM)),
    "wrapped-paragraph": (textwrap.fill(each("[{n}] {}", NLM, " ")), numbered("[{n}] {}", NLM)),
    "number-alone": (each("[{n}]\n{}", NLM), numbered("[{n}] {}", NLM)),
    "author-alone": (
        "Quispe, Rosa\n   1987 Los tambos del sur. Cusco: Andina.\n   1995 Ferias y trueque. Revista de Aguas 4(2):11-30.\nVidal, Tomás\n   2003 El puerto. Lima: Mar.",
        ["Quispe, Rosa 1987 Los tambos del sur. Cusco: Andina.", "1995 Ferias y trueque. Revista de Aguas 4(2):11-30.", "Vidal, Tomás 2003 El puerto. Lima: Mar."],
    ),
    "lettered": (f"1. (a) {NLM[0]} (b) {NLM[1]}\n2. {NLM[2]}", [f"1. {NLM[0]}", NLM[1], f"2. {NLM[2]}"]),
    "semicolons": (
        f"[1] {PHYSICS[0]}; {PHYSICS[1]}.\n[2] {PHYSICS[2]}.",
        [f"[1] {PHYSICS[0]}", f"{PHYSICS[1]}.", f"[2] {PHYSICS[2]}."],
    ),
    "line-numbers": (with_line_numbers("{n} {}", APA), APA),
    "line-numbers-after": (with_line_numbers("{} {n}", NLM), NLM),
    "every-fifth-line": (with_line_numbers("{n} {}", APA + references(5), 5), APA + references(5)),
    "own-numbers": (each("{n} {}", NLM), numbered("{n} {}", NLM)),
    "back-references": (each("{} Citado 2 vezes nas páginas {n} e 31.", APA), APA),
    "annotations": ("\n\n".join(f"{entry}\n{COMMENTS[n % 2]}" for n, entry in enumerate(APA)), APA),
    "years": ("\n".join(f"{2020 - n}\n{entry}" for n, entry in enumerate(NLM)), NLM),
    "subheadings": ("\n".join(["Tesis", *APA[:2], "Fuentes primarias", *APA[2:]]), APA),
    "chatbot": ("Sure, these are some papers on rivers:\n\n" + each("- {}", APA) + "\n\nLet me know if you want more.", APA),
    "links": (each("{}\n[PubMed] [Web of Science]", NLM), NLM),
    "restart": (f"Part 1\n{each('{n}. {}', NLM[:3])}\nPart 2\n{each('{n}. {}', NLM[3:])}", numbered("{n}. {}", NLM[:3]) + numbered("{n}. {}", NLM[3:])),
}  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_pasted_layout_gives_its_references(text, expected):
    assert texts(text) == expected


def test_a_translation_stays_in_its_entry():
    pairs = [
        ("Иванов П. А. Реки южного Урала. Вестник гидрологии. 2011;14(2):31-47.", "Ivanov PA. Rivers of the southern Urals. Hydrology Herald. 2011;14(2):31-47. (In Russ.)"),
        ("Орлова Е. В. Озёра и торф. Почвоведение. 2016;9(1):5-19.", "Orlova EV. Lakes and peat. Soil Science. 2016;9(1):5-19. (In Russ.)"),
    ]  # fmt: skip
    expected = numbered("{n}. {}", map(" ".join, pairs))
    assert texts(each("{n}. {}", map("\n".join, pairs))) == expected
    assert texts("\n".join(expected)) == expected


def test_the_parts_of_a_printed_line_have_boxes_of_their_own():
    lines = ["References", f"[1] {PHYSICS[0]}; {PHYSICS[1]}.", f"[2] {PHYSICS[2]}."]
    found, _ = read(drawn(lambda canvas: draw_lines(canvas, lines)))
    first, second = (reference.source["boxes"][0] for reference in found[:2])
    assert first["y"] == second["y"]
    assert first["x"] + first["width"] == pytest.approx(second["x"], abs=1)


def article(entries, body=()):
    return typeset([*prose(9), *body, Heading("References"), *map(Entry, entries)], Layout())


def test_a_clean_document_gets_no_warning():
    assert warned(article(references(30))) == []
    assert warned(article(numbered("{n}. {}", references(30, "vancouver")))) == []


def test_a_gap_in_the_numbering_is_named_with_its_place():
    entries = numbered("{n}. {}", references(12, "vancouver"))
    doubts = []
    read("\n".join(entries[:4] + entries[7:]), "a.txt", warn=doubts.append)
    assert list(map(str, doubts)) == ["a.txt: warning: line 4: the numbering jumps from 4 to 8"]
    assert warned(article(entries[5:])) == [("numbering-gap", "page 1", 1)]


@pytest.mark.parametrize(
    ("entries", "body"),
    [
        ([*references(8), "Zapata, M. (2004). Los ríos del sur y la"], []),
        (numbered("[{n}] {}", NLM), ["Floods [1, 2] and droughts [3] were studied [4], as were fish [6]."]),
        ([entry for entry in references(60) if entry < "G"], []),
    ],
    ids=["mid-entry", "cited-beyond", "alphabet"],
)  # fmt: skip
def test_a_list_that_stops_abruptly_is_doubted(entries, body):
    assert [kind for kind, _, _ in warned(article(entries, body))] == ["abrupt-end"]


def test_an_entry_that_its_number_holds_together_is_said_to_read_as_two():
    text = each("{n}. {}", [NLM[0], f"{NLM[1]} {NLM[2]}", NLM[3]])
    assert len(texts(text)) == 3
    assert warned(text) == [("two-in-one", "line 2", 2)]


def test_what_the_finder_half_believed_is_named(monkeypatch):
    class Hesitant:
        """Sure of three lines, nearly of a fourth, and inclined to leave out the rest."""

        def roles(self, lines):
            starts = np.array([1, 1, 1, 0.55, 0.55, *[0] * 20, *[0.3] * 5], np.float32)
            return np.stack([1 - starts, starts, 0 * starts, 0 * starts], axis=1)

        def cuts(self, texts):
            return [[] for _ in texts]

    monkeypatch.setattr("refmine.documents.lists.load_finder", Hesitant)
    text = "\n".join(["References", *APA[:4], *prose(20), *NLM])
    assert warned(text) == [("unsure", "line 3", 3), ("left-out", "line 26", 5)]


def test_another_finder_is_named_by_a_variable(monkeypatch, tmp_path):
    monkeypatch.setenv("REFMINE_FINDER", str(tmp_path))
    with pytest.raises(ModelError, match="not a finder's folder"):
        texts(APA[0])


def test_the_shipped_finder_is_small():
    assert sum(path.stat().st_size for path in SHIPPED_FINDER.iterdir()) < 5_000_000


def test_a_long_document_is_read_as_its_parts_are():
    lines = [typed_line(text, n, 1) for n, text in enumerate([*prose(1600), "References", *APA])]
    roles = load_finder().roles(lines).argmax(axis=1)
    assert np.flatnonzero(roles == Role.STARTS).tolist() == list(range(1601, 1606))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(APA + NLM) | st.text("12[]().;-– \tabÁ文😀́", max_size=40), max_size=12))  # fmt: skip
def test_a_stretch_of_any_lines_keeps_its_letters(rows):
    lines = [typed_line(row, place, 0) for place, row in enumerate(rows) if row.strip()]
    find_list(lines, "f", "line", or_all=True)
    kept = "".join(entry.text for entry in cut_into_entries(lines))
    assert kept.count("Á") == "".join(rows).count("Á")
