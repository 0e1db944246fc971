import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from refmine.errors import InputError
from refmine.inputs import limits
from tests.documents.samples import prose, references, texts
from tests.documents.typesetting import Entry, Heading, Layout, draw_lines, drawn, typeset

BIOGRAPHY = (
    "Lucía Ospina is a professor of geography. Her research has dealt with water since 2004."
)


def article(entries, layout=None, heading="Referencias", after=(), **options):
    headings = [Heading(heading)] if heading else []
    return typeset([*prose(12), *headings, *map(Entry, entries), *after], layout, **options)


def hanging(entries, width=50):
    return [
        line for entry in entries for line in textwrap.wrap(entry, width, subsequent_indent=" ")
    ]


@pytest.mark.parametrize("style", ["apa", "abnt", "vancouver"])
@pytest.mark.parametrize(
    "layout",
    [
        Layout(),
        Layout(columns=2, is_justified=True),
        Layout(columns=3, hang=-14),
        Layout(columns=2, hang=0, gap=5, footnote="See Duarte, L. (2004), p. 12"),
        Layout(hang=0),
        Layout(columns=2, hang=30, leading=2, is_justified=True, has_bold_headings=False),
    ],
    ids=["hanging", "two-columns", "first-line", "gaps-and-footnotes", "flush", "double-spaced"],
)
def test_entries_are_found_across_columns_and_pages(layout, style):
    entries = references(45, style)
    assert texts(article(entries, layout)) == entries


@pytest.mark.parametrize("label", ["{}. ", "[{}] ", "{} ", "({}) "])
def test_numbers_start_entries_and_volumes_at_a_line_start_do_not(label):
    entries = [label.format(n) + text for n, text in enumerate(references(40, "abnt"), 1)]
    assert texts(article(entries, Layout(columns=3, hang=0))) == entries


def test_a_list_without_a_heading_is_found():
    entries = references(20)
    assert texts(article(entries, heading=None, after=prose(5))) == entries


@pytest.mark.parametrize(
    "after",
    [
        [
            Heading("B Sitios de muestreo"),
            *(
                Entry(f"{n}. Laguna Alta, mayo de 201{n}. Se perdió una trampa.")
                for n in range(1, 6)
            ),
        ],
        [BIOGRAPHY],
        ["Recibido: 3 de marzo de 2020", "Aceptado: 9 de junio de 2020"],
        [Heading("Cuestionario"), *prose(4)],
    ],
    ids=["annex", "biography", "history", "other-section"],
)
def test_what_follows_the_list_is_left_out(after):
    entries = references(10)
    assert texts(article(entries, after=after)) == entries


def test_the_references_of_an_appendix_are_kept():
    first, second = references(10), references(5, seed=9)
    after = [Heading("Anexo A"), *prose(1), Heading("Fuentes"), *map(Entry, second)]
    assert texts(article(first, after=after)) == first + second


def test_a_list_goes_on_under_subheadings_and_after_a_box():
    first, second, third = (references(6, seed=seed) for seed in range(3))
    after = [Heading("Prensa"), *map(Entry, second), Heading("Correspondencia:"), "ana@example.org"]
    assert texts(article(first, after=[*after, *map(Entry, third)])) == first + second + third


def test_a_thesis_gives_each_chapters_list_and_not_its_table_of_contents():
    blocks = [Heading("Índice"), "1. Métodos ..... 3", "Referencias", "2. Datos ..... 9", "Referencias ..... 14"]  # fmt: skip
    lists = [references(8, "abnt", seed) for seed in range(3)]
    for number, entries in enumerate(lists, 1):
        blocks += [Heading(f"Capítulo {number}"), *prose(9), Heading(f"{number}.5 Referências")]
        blocks += map(Entry, entries)
    assert texts(typeset(blocks)) == [entry for entries in lists for entry in entries]


def test_columns_that_are_drawn_row_by_row_are_read_one_by_one():
    entries = references(10)
    lines = ["References", *hanging(entries)]
    half = len(lines) // 2 + 1

    def draw(canvas):
        for row in range(half):
            draw_lines(canvas, lines[row : row + 1], 60, 760 - 12 * row)
            draw_lines(canvas, lines[half + row : half + row + 1], 310, 760 - 12 * row)

    assert texts(drawn(draw)) == entries


def test_a_list_below_two_columns_of_text_does_not_take_the_second():
    entries = references(8)
    lines, body = hanging(entries), textwrap.wrap(prose(1)[0], 50)[:10]

    def draw(canvas):
        draw_lines(canvas, lines[14:], 310, 580)
        draw_lines(canvas, ["References", "", *lines[:14]], 60, 604)
        draw_lines(canvas, body, 60)
        draw_lines(canvas, body, 310)

    assert texts(drawn(draw)) == entries


def test_line_numbers_and_a_stamp_in_the_margin_are_left_out():
    entries = references(6)
    lines = ["References", *hanging(entries)]

    def draw(canvas):
        draw_lines(canvas, lines)
        draw_lines(canvas, [str(number) for number in range(301, 301 + len(lines))], 20)
        canvas.rotate(90)
        canvas.drawString(600, -400, "Downloaded on 3 May 2021")

    assert texts(drawn(draw)) == entries


def test_a_page_that_lies_on_its_side_is_read():
    entries = references(6)

    def draw(canvas):
        canvas.rotate(90)
        draw_lines(canvas, ["References", *hanging(entries)], top=-60)

    assert texts(drawn(draw)) == entries


def test_accents_drawn_apart_join_their_letters_and_ligatures_are_opened():
    def draw(canvas):
        draw_lines(canvas, ["References"])
        pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
        canvas.setFont("Vera", 10)
        left = 60
        for piece in ["Gr", "¨", "aber, A., & Ib", "´", "a", "˜", "nez, L. (2001). Oﬁcios del río. Lima: Andina."]:  # fmt: skip
            is_accent = len(piece) == 1 and piece != "a"
            canvas.drawString(left + is_accent * 0.6, 740, piece)
            left += 0 if is_accent else canvas.stringWidth(piece)

    assert texts(drawn(draw)) == ["Gräber, A., & Ibáñez, L. (2001). Oficios del río. Lima: Andina."]


def test_accents_drawn_after_the_whole_page_find_their_own_line():
    lines = ["References", "Mora, P. (2001). Los rios. Bogota: Andina.", "Vega, J. (2003). Lagos del sur. Lima: Mar."]  # fmt: skip

    def draw(canvas):
        canvas.setFont("Courier", 10)
        draw_lines(canvas, lines)
        for word in ("ios", "a:"):
            canvas.drawString(60 + 6 * lines[1].index(word), 748, "´")

    assert texts(drawn(draw)) == ["Mora, P. (2001). Los ríos. Bogotá: Andina.", lines[2]]


def test_a_level_watermark_and_small_line_numbers_are_left_out():
    entries = references(6)
    lines = ["References", *hanging(entries)]

    def draw(canvas):
        canvas.setFontSize(40)
        canvas.drawString(70, 700, "Draft for review")
        for row, line in enumerate(lines):
            canvas.setFontSize(5)
            canvas.drawString(45, 760 - 12 * row, str(301 + row))
            canvas.setFontSize(10)
            draw_lines(canvas, [line], top=760 - 12 * row)

    assert texts(drawn(draw)) == entries


def test_a_word_cut_at_the_end_of_a_line_is_made_whole():
    lines = ["References", "Mora, P. (2001). Los sedi-", " mentos del sur. Lima: Andina."]
    assert texts(drawn(lambda canvas: draw_lines(canvas, lines))) == [
        "Mora, P. (2001). Los sedimentos del sur. Lima: Andina."
    ]


def test_threads_can_read_at_once():
    entries = references(10)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(texts, [article(entries)] * 8)) == [entries] * 8


def scanned_page(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (60, 80), 200)), 0, 0, 595, 842)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: drawn(scanned_page), "no text layer, and no scanned text could be made out"),
        (lambda: article(references(3), encrypt="secret"), "is encrypted"),
        (lambda: article(references(3))[:300], "is damaged or cut short"),
        (lambda: typeset(prose(20)), "no list of references was found"),
    ],
    ids=["blank-scan", "encrypted", "cut-short", "no-list"],
)
def test_a_pdf_that_gives_nothing_says_why(make, cause):
    with pytest.raises(InputError, match=f"^f: .*{cause}"):
        texts(make())


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MAX_PAGES", "has 2 pages; the limit is 1"), ("MAX_CHARACTERS", "has over 1 characters"), ("MAX_FILE_BYTES", "at most 0 MB")],
)  # fmt: skip
def test_a_pdf_past_a_limit_is_refused(monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=cause):
        texts(article(references(3)))
