import random
from dataclasses import replace

import pytest

from refmine.documents.finding import Finding
from refmine.documents.lines import Box, Line, typed_line
from refmine.documents.notes import part_notes
from refmine.documents.notes.citations import citations_in
from refmine.documents.notes.note import Note
from refmine.documents.pdf import read_lines
from refmine.errors import InputError
from refmine.reading import Choices
from tests.documents.noted import ARTICLE, BOOK, CHAPTER, REMARK, noted_docx, noted_pdf
from tests.documents.samples import prose, read, references, texts
from tests.documents.scanning import joined
from tests.documents.typesetting import Entry, Heading, Layout, drawn, typeset

PAGES = [[f"Véase {BOOK}", REMARK], [f"Cfr. {ARTICLE}; {CHAPTER}", "Ibíd., p. 44."]]
CITED = [("1", BOOK), ("3", ARTICLE), ("3", CHAPTER), ("4", "Ibíd., p. 44.")]
LIST = references(8)
OTHER_WORKS = [
    "Ana Rivas, Historia económica del cacao venezolano, Caracas, Monte Ávila, 1991.",
    "Hugo Lema, Caminos reales durante el virreinato, Quito, Abya-Yala, 1985, p. 3.",
    "Inés Prado, Mujeres obreras frente al salitre, Santiago, LOM, 2010, p. 70.",
    "Raúl Vega, Derecho minero comparado latinoamericano, Lima, Palestra, 2001.",
    "Sara Luna, Fiestas patronales bajo sospecha, México, Porrúa, 1977, p. 19.",
]


def cited(data, **choices):
    found, problems = read(data, choices=Choices(**choices))
    assert problems == []
    return [(each.source.get("note"), each.text) for each in found]


def doubts(data, **choices):
    said = []
    read(data, choices=Choices(**choices), warn=said.append)
    return said


def with_list(pages):
    return joined(noted_pdf(*pages), typeset([Heading("Referencias"), *map(Entry, LIST)]))


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"label": "raised"},
        {"label": "{}.", "has_marks": False},
        {"label": "({})", "has_marks": False},
        {"label": "raised", "size": 11},
    ],
    ids=["plain", "raised", "no-marks", "brackets", "in-the-body's-type"],
)
def test_footnotes_give_their_citations_and_not_their_prose(layout):
    assert cited(noted_pdf(*PAGES, **layout)) == CITED


def test_a_note_goes_on_at_the_foot_of_the_next_page():
    head, tail = BOOK.split(" Bogotá, ")
    found, _ = read(noted_pdf([head], [(f"Bogotá, {tail}",), CHAPTER]))
    assert [each.text for each in found] == [BOOK, CHAPTER]
    assert (found[0].source["page"], found[0].source["last_page"]) == (1, 2)


def test_a_line_that_starts_with_the_next_number_is_not_a_note():
    note = f"{ARTICLE[:-24]}, El Correo del Altiplano,\n2 de mayo de 1998, p. 4."
    head, tail = note.split("\n")
    assert cited(noted_pdf([head, (tail,), BOOK])) == [("1", f"{head} {tail}"), ("2", BOOK)]


def test_one_note_a_page_is_not_taken_for_the_page_numbers():
    pages = [[work] for work in OTHER_WORKS]
    assert cited(noted_pdf(*pages)) == [(str(n), work) for n, work in enumerate(OTHER_WORKS, 1)]


def test_ibid_at_the_foot_of_one_page_after_another_is_not_a_running_foot():
    notes = [BOOK, *(f"Ibíd., p. {page}." for page in (20, 31, 42))]
    assert texts(noted_pdf(*([note] for note in notes))) == notes


def test_notes_may_have_a_figure_and_its_caption_under_them():
    body = [Line(text, 1, 60, 500, 1.2, 11, superscripts=("1",)) for text in prose(3)]
    note = Line(f"1 {BOOK}", 1, 60, 500, 4, 8)
    assert part_notes([*body, note, *(replace(line, superscripts=()) for line in body)]).notes[0].label == "1"  # fmt: skip


def test_a_space_of_no_width_at_each_syllable_is_dropped():
    def page(canvas):
        left = 60
        for piece in ["Die ", "Er", "fin", "dung ", "der ", "Na", "ti", "on"]:
            canvas.drawString(left, 700, f"{piece.strip()} ", wordSpace=-2.5)
            left += canvas.stringWidth(piece)

    assert [line.text for line in read_lines(drawn(page), "f", print).lines] == ["Die Erfindung der Nation"]  # fmt: skip


def test_two_citations_on_a_line_have_boxes_side_by_side():
    [first, second], _ = read(
        noted_pdf(["Paz, Los ríos, Lima, 1990, p. 3; Roa, El mar, Cali, 1988."])
    )
    [left], [right] = first.source["boxes"], second.source["boxes"]
    assert left["y"] == right["y"] > 500 and left["x"] + left["width"] <= right["x"]


@pytest.mark.parametrize("heading", ["Notas", "NOTES", "Anmerkungen", "Notas y referencias", None])
def test_endnotes_are_not_a_list(heading):
    notes = [Entry(f"{n}. {text}") for n, text in enumerate(PAGES[0] + PAGES[1], 1)]
    headings = [Heading(heading)] if heading else []
    assert cited(typeset([*prose(8), *headings, *notes], Layout(columns=2))) == CITED


def test_endnotes_may_start_again_with_each_chapter():
    blocks = ["Notas", "Capítulo 1", f"1. {BOOK}", f"2. {REMARK}", "Capítulo 2", f"1. {CHAPTER}"]
    assert cited(noted_docx(*prose(3), *blocks)) == [("1", BOOK), ("1", CHAPTER)]


def test_endnotes_stay_out_of_the_list_that_follows_them():
    notes = [Entry(f"{n}. {text}") for n, text in enumerate(PAGES[0] + PAGES[1], 1)]
    blocks = [*prose(8), Heading("Notas"), *notes, Heading("Bibliografía"), *map(Entry, LIST)]
    assert texts(typeset(blocks)) == LIST


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_word_numbers_its_notes_by_their_marks(kind):
    first, second = prose(2)
    data = noted_docx("Título", (first, *PAGES[0]), (second, *PAGES[1]), kind=kind)
    assert cited(data) == CITED
    assert [each.source["paragraph"] for each in read(data)[0]] == [2, 3, 3, 3]


def test_by_line_a_word_file_gives_its_paragraphs_and_its_notes_only_on_request():
    data = noted_docx((LIST[0], BOOK), LIST[1])
    assert cited(data, split="lines") == [(None, LIST[0]), (None, LIST[1])]
    assert cited(data, split="lines", notes="always")[2:] == [("1", BOOK)]


def test_where_there_is_a_list_the_notes_are_read_only_on_request():
    data = with_list(PAGES)
    assert texts(data) == LIST and doubts(data) == []
    assert cited(data, notes="always") == [(None, entry) for entry in LIST] + CITED


def test_notes_that_cite_much_that_the_list_lacks_are_warned_of():
    data = with_list([[REMARK], OTHER_WORKS])
    [doubt] = doubts(data)
    assert (doubt.kind, doubt.page, doubt.values) == ("cited-in-notes", 2, {"count": 5})
    assert doubts(data, notes="never") == doubts(data, notes="always") == []


def test_a_publishers_other_titles_are_not_the_list_of_a_document_that_cites_in_notes():
    data = joined(noted_pdf([REMARK], OTHER_WORKS), typeset(list(map(Entry, LIST))))
    assert texts(data) == OTHER_WORKS
    assert [(doubt.kind, doubt.page) for doubt in doubts(data)] == [("left-out", 3)]
    assert texts(data, choices=Choices(notes="always")) == LIST + OTHER_WORKS


def test_a_list_needs_no_heading_to_be_preferred_to_a_few_notes():
    assert texts(joined(noted_pdf(*PAGES), typeset(list(map(Entry, LIST))))) == LIST


def test_notes_that_repeat_the_list_are_not_warned_of():
    assert doubts(with_list([LIST[:4], LIST[4:]])) == []


def test_never_says_that_there_were_notes():
    with pytest.raises(InputError, match=r"no list .*has notes, which were not read"):
        cited(noted_pdf(*PAGES), notes="never")


def test_missing_notes_are_warned_of():
    [doubt] = doubts(joined(noted_pdf([BOOK, CHAPTER]), noted_pdf(OTHER_WORKS[:2], first=7)))
    assert str(doubt) == "f: warning: page 2: the notes between 2 and 7 were not found"


@pytest.mark.parametrize(
    "note",
    [
        "Sobre este punto, véase ⟦Marta Quiroga, La tierra y el agua, Madrid, Trotta, 1999, pp. 20 y ss.⟧ La autora sostiene lo contrario en sus primeros trabajos.",
        "Nesse sentido: ⟦NOGUEIRA, Paulo. Direito das águas. São Paulo: Atlas, 2011, p. 45⟧; ⟦FONTÃO, op. cit., p. 9.⟧",
        "See ⟦Alice Barrow, River Rights, 44 Yale L.J. 101, 110 (1984)⟧; see also ⟦Duarte, supra note 4, at 12.⟧",
        "Vgl. ⟦Karl Roth, Die Küste, Bremen 1987, S. 4 f.⟧; ⟦ders., Der Hafen, Kiel 1990.⟧ Diese Ansicht ist jedoch umstritten.",
        "Voir ⟦Anne Lemaître, « Les ports du Nord », Annales, n° 12, 1975, p. 3-20.⟧",
        "⟦Ebd., S. 26.⟧",
        "⟦Ibidem.⟧",
        "⟦Roth, a.a.O., S. 7.⟧",
        "El dato procede de la prensa (⟦El Comercio, 3 de mayo de 1921, p. 2⟧).",
        "Agradezco a Ana Rivas y a Hugo Lema sus comentarios a una versión anterior.",
        "Die Zahl der Betriebe ist seit 1990 um mehr als ein Drittel gesunken.",
        "See Table 3 below.",
    ],
)
def test_citations_are_found_in_prose(note):
    text = note.replace("⟦", "").replace("⟧", "")
    lines = [typed_line(text, 1, 1.0)]
    expected = [part.partition("⟧")[0] for part in note.split("⟦")[1:]]
    assert [entry.text for entry in citations_in([Note("1", lines)], lines)] == expected


@pytest.mark.parametrize("seed", range(40))
def test_any_lines_are_parted_without_loss_and_nothing_is_made_up(seed):
    chance = random.Random(seed)
    pieces = ["1", "2.", "(3)", "4 ", "*", "ii", "²", "٣", "Notas", "Referencias", "Ibíd.", "-", "; ", "\xad", "ǅ", "é\u0301", BOOK, REMARK]  # fmt: skip
    lines = []
    for index in range(chance.randrange(1, 60)):
        text = " ".join(chance.choices(pieces, k=chance.choice([1, 1, 2, 4]))).strip()
        size, drop = chance.choice([8, 8, 11]) * bool(seed % 4), chance.choice([None, 1.2, 1.2, 4])
        line = Line(
            text, 1 + index // 12, 60, chance.uniform(70, 500), drop, size, column=index // 6
        )
        line.box, line.is_ocr = Box(60, 0, line.right, 9), seed % 5 == 0
        line.superscripts = tuple(chance.sample("1234*", chance.randrange(3)))
        line.starts_raised = bool(line.superscripts) and chance.random() < 0.2
        lines.append(line)
    for boldly in (False, True):
        body, notes = part_notes(lines, boldly=boldly)
        kept = len(body) + sum(len(note.lines) for note in notes)
        # Only a label that stands alone on its line is gone.
        assert len(lines) - len(notes) <= kept <= len(lines)
    for text, parts in Finding("f", "page", None).references(lines, "always").entries:
        assert "".join(filter(str.isalnum, text)) in "".join(
            filter(str.isalnum, "".join(part.text for part in parts))
        )
