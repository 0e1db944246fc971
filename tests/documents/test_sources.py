"""Where each reference was found."""

import io

import pypdfium2
import pytest

from refmine.documents.lists import cut_into_entries
from refmine.reading.lines import read_lines
from tests.documents.samples import prose, read, references
from tests.documents.typesetting import Entry, Heading, Layout, typeset

ENTRIES = references(40)


def article():
    return typeset([*prose(36), Heading("Referencias"), *map(Entry, ENTRIES)], Layout(columns=2))


def test_the_boxes_of_a_pdfs_reference_hold_its_text():
    data = article()
    found, _ = read(data, "a.pdf")
    document = pypdfium2.PdfDocument(data)
    for position, reference in enumerate(found, 1):
        source, shown = reference.source, []
        assert (source["name"], source["position"]) == ("a.pdf", position)
        assert source["page"] == source["boxes"][0]["page"]
        for box in source["boxes"]:
            page = document[box["page"] - 1]
            top = page.get_height() - box["y"]
            edges = box["x"], top - box["height"] + 2, box["x"] + box["width"], top - 2
            shown += page.get_textpage().get_text_bounded(*edges).split()
        assert shown == reference.text.split()
    assert len(found) == len(ENTRIES)


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_boxes_turn_with_their_page(rotation):
    document = pypdfium2.PdfDocument(article())
    upright = read(article())[0][0].source["boxes"][0]
    for page in document:
        page.set_rotation(rotation)
    document.save(output := io.BytesIO())
    box = read(output.getvalue())[0][0].source["boxes"][0]
    x, y, width, height = (upright[side] for side in ("x", "y", "width", "height"))
    corner = {90: (842 - y - height, x), 180: (595 - x - width, 842 - y - height), 270: (y, 595 - x - width)}  # fmt: skip
    assert (box["x"], box["y"]) == pytest.approx(corner[rotation], abs=0.3)


@pytest.mark.parametrize(
    ("data", "unit", "numbers"),
    [
        ("\n\n".join(ENTRIES[:3]), "line", [1, 3, 5]),
        ("<html><h1>References</h1><p>" + "<p>".join(ENTRIES[:3]), "paragraph", [2, 3, 4]),
    ],
    ids=["text", "page"],
)
def test_a_source_names_the_line_that_the_document_shows(data, unit, numbers):
    assert [each.source[unit] for each in read(data)[0]] == numbers
    lines, counted = read_lines(io.BytesIO(data.encode()), "f", print)
    assert counted == unit
    assert [line.text for line in lines if line.place in numbers] == ENTRIES[:3]


def test_a_chosen_stretch_is_cut_into_entries():
    lines, _ = read_lines(io.BytesIO(article()), "f", print)
    start = [line.text for line in lines].index("Referencias") + 1
    assert [entry.text for entry in cut_into_entries(lines[start:], lines)] == ENTRIES
