"""What the readers of ODT, RTF and LaTeX share: paragraphs, tables and notes become lines."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from refmine.documents.cells import ONLY_A_LABEL, cells_beside_references
from refmine.documents.lines import Line, Markup, typed_line
from refmine.documents.paragraphs import Paragraphs


class Paragraph(NamedTuple):
    text: str
    is_heading: bool = False
    is_bold: bool = False
    markup: Markup = Markup.NONE
    #: The text of each note whose mark it holds.
    notes: Sequence[str] = ()


class Body(NamedTuple):
    lines: list[Line]
    #: Each note's number and lines, which have the place of its mark.
    notes: Sequence[tuple[str, list[Line]]] = ()


def body_of(found: Iterable[Paragraph], source: str) -> Body:
    paragraphs = Paragraphs(source)
    notes: list[tuple[str, list[Line]]] = []
    for place, (text, is_heading, is_bold, markup, own_notes) in enumerate(found, 1):
        paragraphs.add(text, is_heading=is_heading, is_bold=is_bold, markup=markup)
        for note in filter(str.strip, own_notes):
            notes.append((str(len(notes) + 1), [typed_line(" ".join(note.split()), place, 1.0)]))
    return Body(paragraphs.lines, notes)


def table_paragraphs(rows: Sequence[Sequence[Sequence[Paragraph]]]) -> Iterator[Paragraph]:
    """Rows of cells of paragraphs. A number in a cell of its own joins the text after it."""
    texts = [[" ".join(each.text for each in cell).strip() for cell in row] for row in rows]
    beside = cells_beside_references(texts)
    for number, row in enumerate(rows):
        label = ""
        for index, cell in enumerate(row):
            if (number, index) in beside:
                continue
            if ONLY_A_LABEL.fullmatch(texts[number][index]):
                label = f"{texts[number][index]} "
                continue
            for each in cell:
                yield each._replace(text=label + each.text, markup=each.markup | Markup.CELL)
                label = ""
