import io
import os
import random
import textwrap
from functools import cache

import pytest
from PIL import Image

from refmine.documents import ocr
from refmine.documents.lists.headings import opens_list
from refmine.documents.ocr import reader as reader_module
from refmine.documents.ocr.hocr import Tilt, read_hocr
from refmine.documents.ocr.pictures import Pictures
from refmine.documents.ocr.scans import is_garbled
from refmine.documents.ocr.search import read_likely
from refmine.documents.pdf import read_lines
from refmine.documents.pdf.pages import Page, lines_of
from refmine.errors import InputError
from refmine.inputs import limits
from refmine.reading import Choices, read_references
from tests.documents.noted import BOOK, CHAPTER, noted_pdf
from tests.documents.samples import prose, read, references
from tests.documents.scanning import as_pdf, joined, needs_tesseract, pictures_of, saved
from tests.documents.typesetting import Entry, Heading, draw_lines, drawn, typeset

ENTRIES = [
    "Acuña, M. (2015). La educación rural en los Andes. Revista Andina de Educación, 12, 145-160.",
    "Barros, C. (2009). Historia de las aguas del páramo. Bogotá: Ediciones del Sur.",
    "Cárdenas, L. (2018). Memoria y territorio en el Pacífico. Cuadernos de Geografía, 7, 33-58.",
    "Duarte, P. (2020). Los puertos y la pesca artesanal. Lima: Fondo Editorial del Litoral.",
]


@cache
def printed():
    return typeset([Heading("Referencias"), *map(Entry, ENTRIES)])


@cache
def picture():
    return pictures_of(printed())[0]


def scanned(data, **choices):
    doubts = []
    found, problems = read(data, choices=Choices(**choices), warn=doubts.append)
    return found, [str(doubt) for doubt in doubts], problems


def corner(reference):
    box = reference.source["boxes"][0]
    return box["x"], box["y"]


def blank_scan(pages):
    return as_pdf([Image.new("L", (165, 234), 255)] * pages)


@pytest.fixture
def program(tmp_path, monkeypatch):
    """Puts a shell script in Tesseract's place."""

    def install(script):
        path = tmp_path / "tesseract"
        path.write_text(
            f'#!/bin/sh\n[ "$1" = --list-langs ] && printf "List\\neng\\n" && exit\n{script}'
        )
        path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return install


@needs_tesseract
@pytest.mark.parametrize("kind", ["PDF", "PNG", "JPEG", "TIFF"])
def test_a_scan_gives_the_references_and_boxes_of_its_print(kind):
    languages = "" if kind == "PNG" else "es"
    found, doubts, problems = scanned(saved([picture()], kind), ocr_languages=languages)
    assert ([each.text for each in found], doubts, problems) == (ENTRIES, [], [])
    for scan, text in zip(found, read(printed())[0], strict=True):
        assert scan.source["ocr"] is True and "ocr" not in text.source
        assert corner(scan) == pytest.approx(corner(text), abs=3)


@needs_tesseract
def test_a_page_that_lies_askew_or_on_its_side_is_read_and_its_boxes_lie_with_it():
    askew = picture().rotate(1, Image.Resampling.BICUBIC, fillcolor=255)
    found, _, _ = scanned(saved([askew.rotate(90, expand=True)], "PNG"), ocr_languages="spa")
    assert [each.text[:12] for each in found] == [entry[:12] for entry in ENTRIES]
    box, upright = found[0].source["boxes"][0], read(printed())[0][0].source["boxes"][0]
    assert box["height"] == pytest.approx(upright["width"], abs=6)
    assert box["x"] == pytest.approx(upright["y"], abs=8)


@needs_tesseract
def test_a_list_goes_on_from_a_text_layer_into_a_scanned_page():
    rest = typeset(list(map(Entry, ENTRIES[2:])))
    start = typeset([*prose(2), Heading("Referencias"), *map(Entry, ENTRIES[:2])])
    data = joined(start, as_pdf(pictures_of(rest)))
    found, _, _ = scanned(data, ocr_languages="spa")
    assert [each.text for each in found] == ENTRIES
    assert [each.source.get("ocr") for each in found] == [None, None, True, True]
    assert {line.place for line in ocr.lines_of_page(data, "f", 2)} == {2}


@needs_tesseract
def test_the_footnotes_of_a_scan_are_read():
    pages = pictures_of(noted_pdf([BOOK], [CHAPTER], label="raised"))
    found, _, _ = scanned(saved(pages, "TIFF"), ocr_languages="spa+deu")
    assert [(each.source["page"], each.text[-22:]) for each in found] == [(1, BOOK[-22:]), (2, CHAPTER[-22:])]  # fmt: skip
    assert all(each.source["note"] for each in found)


@needs_tesseract
def test_an_unknown_language_is_refused_with_those_that_there_are():
    with pytest.raises(InputError, match=r"no data for the language '--psm'; it has .*spa"):
        scanned(blank_scan(1), ocr_languages="--psm")


def test_without_tesseract_the_message_names_the_pages_and_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"not read: 1–3; install Tesseract.*tesseract-ocr-spa"):
        scanned(blank_scan(3))
    found, [doubt], _ = scanned(joined(blank_scan(2), printed(), blank_scan(1)))
    assert len(found) == 4 and "not read: 1–2, 4; install Tesseract" in doubt


def test_ocr_can_be_turned_off(program):
    program("exit 1")
    _, [doubt], problems = scanned(joined(printed(), blank_scan(1)), ocr="never")
    assert doubt.endswith("as OCR is off: 2") and problems == []


@pytest.mark.parametrize(
    ("script", "cause"),
    [("exec sleep 30", "OCR gave up after 2 seconds"), ("echo no memory >&2; exit 1", "Tesseract failed: no memory")],
)  # fmt: skip
def test_a_page_that_fails_is_reported_and_the_rest_is_kept(program, monkeypatch, script, cause):
    program(script)
    monkeypatch.setattr(limits, "MAX_SECONDS_A_PAGE", 2)
    found, _, problems = scanned(joined(printed(), blank_scan(1)))
    assert len(found) == 4 and problems == [f"f, page 2: {cause}"]


def test_ocr_stops_at_the_limit_of_pages_and_tells_its_progress(program, monkeypatch):
    program("cat > /dev/null")
    monkeypatch.setattr(limits, "MAX_SCANNED_PAGES", 3)
    told, doubts = [], []
    read(joined(printed(), blank_scan(5)), choices=Choices(ocr="all"), warn=doubts.append, progress=lambda *step: told.append(step))  # fmt: skip
    assert (told[0], told[-1]) == ((0, 3), (3, 3))
    assert "OCR stops after 3 pages, and these were not read: 2–3" in str(doubts[-1])


@pytest.mark.parametrize("kind", ["PDF", "PNG"])
def test_a_page_of_too_many_pixels_is_not_decoded(program, monkeypatch, kind):
    program("exit 1")
    monkeypatch.setattr(limits, "MAX_PIXELS", 10**6)
    problems = []
    with pytest.raises(InputError):
        list(read_references(io.BytesIO(saved([picture()], kind)), "f", report=problems.append))
    assert [str(each) for each in problems] == ["f, page 1: the page has over 1 million pixels; scan it at 300 dpi"]  # fmt: skip


class Thesis:
    """Stands in for the pages' reader: it has the text of every page, and counts those asked for."""

    room, at_once = 500, 2

    def __init__(self, pages):
        self._printed = pages
        self.pages, self.unread = [Page()] * len(pages), set(range(1, len(pages) + 1))

    def read(self, numbers):
        wanted = [number for number in dict.fromkeys(numbers) if number in self.unread]
        for number in wanted:
            self.pages[number - 1] = self._printed[number - 1]
        self.unread -= set(wanted)
        return wanted


@pytest.mark.parametrize(("annex", "most"), [(0, 7), (30, 20)])
def test_a_thesis_is_not_read_whole_to_find_its_list(annex, most):
    def pages(data):
        return read_lines(data, "f", print).pages

    body = pages(drawn(lambda canvas: draw_lines(canvas, textwrap.wrap(" ".join(prose(4)), 90))))
    listed = pages(typeset([Heading("Referencias"), *map(Entry, references(70))]))
    thesis = Thesis(body * 150 + listed + body * annex)
    wanted = set(range(151, 151 + len(listed)))
    read_likely(thesis, lambda lines: wanted & {line.place for line in lines}, [])
    assert not wanted & thesis.unread and len(thesis.pages) - len(thesis.unread) <= most
    assert any(opens_list(line.text) for line in lines_of(thesis.pages))


def test_pages_are_read_at_the_same_time(program, monkeypatch, tmp_path):
    # Each waits until the other has started.
    program(f"cat > /dev/null; touch {tmp_path}/run$$; until [ $(ls {tmp_path}/run* | wc -l) -gt 1 ]; do sleep 0.1; done")  # fmt: skip
    monkeypatch.setattr(reader_module, "_processors", lambda: 2)
    monkeypatch.setattr(limits, "MAX_SECONDS_A_PAGE", 20)
    assert scanned(joined(printed(), blank_scan(2)), ocr="all")[2] == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [("\ue012\ue044!\ue013#" * 100, True), ("Anexo . . . . . . . . 12" * 40, False), (prose(1)[0], False)],
)  # fmt: skip
def test_a_text_layer_of_signs_is_not_usable(text, expected):
    assert is_garbled(text) is expected


def test_a_photograph_is_turned_as_its_camera_says():
    exif = Image.Exif()
    exif[274] = 6
    for kind in ("JPEG", "TIFF", "PNG"):
        pictures = Pictures(saved([Image.new("RGB", (400, 200))], kind, exif=exif), "f")
        assert (pictures.image(1).size, pictures.size(1)) == ((200, 400), pytest.approx((72, 144), abs=0.1))  # fmt: skip


@pytest.mark.parametrize(("mode", "paper"), [("RGBA", (0, 0, 0, 0)), ("I;16", 65535), ("1", 1), ("CMYK", 0)])  # fmt: skip
def test_paper_is_white_in_any_mode(mode, paper):
    image = Pictures(saved([Image.new(mode, (9, 9), paper)], "TIFF"), "f").image(1)
    assert image.convert("L").getextrema() == (255, 255)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_damaged_image_is_read_or_refused_plainly(kind):
    chance = random.Random(kind)
    whole = saved([Image.effect_noise((40, 30), 60)] * (2 if kind == "TIFF" else 1), kind)
    refused = 0
    for _ in range(150):
        data = bytearray(whole[: chance.choice([len(whole), chance.randrange(9, len(whole))])])
        for _ in range(chance.randrange(4)):
            data[chance.randrange(8, min(len(data), 200))] = chance.randrange(256)
        try:
            pictures = Pictures(bytes(data), "f")
            assert min(pictures.size(len(pictures))) > 0 and pictures.image(len(pictures))
        except InputError:
            refused += 1
    assert 0 < refused < 150


def test_any_hocr_gives_fragments_with_edges_and_sizes():
    chance = random.Random(1)
    word = "<span class='ocrx_word' title='bbox 10 20 90 40; x_wconf 91'>Paz,</span>"
    line = f"<span class='ocr_line' title='bbox 10 20 300 40; baseline 0.01 -4; x_size 24; x_descenders 5'>{word * 3}</span>"
    whole, counts = f"<html><body><p>{line * 3}</p></body></html>".encode(), set()
    for _ in range(500):
        data = bytearray(whole[: chance.choice([len(whole), chance.randrange(len(whole))])])
        for _ in range(chance.randrange(12) if data else 0):
            data[chance.randrange(len(data))] = chance.choice(b"0-9 ;<>'.\xff\0x")
        page = read_hocr(bytes(data), Tilt(595, 842, chance.randrange(4)), 0.36).page
        assert all(line.text and line.size > 0 and line.box for line in lines_of([page]))
        counts.add(len(page.fragments))
    assert {0, 3} <= counts


def test_a_line_that_was_read_across_a_gutter_is_parted_and_the_rule_dropped():
    words = [("Paz,", 10, 90), ("La", 100, 90), ("luz", 190, 90), ("|", 275, 40), ("Roa,", 320, 90), ("El", 410, 90)]  # fmt: skip
    spans = "".join(
        f"<span title='bbox {left} 20 {left + (4 if text == '|' else 80)} 40; x_wconf {sure}'>{text}</span>"
        for text, left, sure in words
    )
    hocr = f"<p><span title='bbox 10 20 490 40; x_size 24; x_descenders 5'>{spans}</span></p>"
    fragments = read_hocr(hocr.encode(), Tilt(595, 842), 1).page.fragments
    assert [fragment.text for fragment in fragments] == ["Paz, La luz", "Roa, El"]
