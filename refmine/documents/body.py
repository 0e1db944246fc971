"""What the readers of ODT, RTF and LaTeX share: paragraphs, tables and notes become lines."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from refmine.documents.cells import ONLY_A_LABEL, cells_beside_references
from refmine.documents.lines import Line, Markup
from refmine.documents.paragraphs import Paragraphs


class Paragraph(NamedTuple):
    text: str
    is_heading: bool = False
    is_bold: bool = False
    markup: Markup = Markup.NONE
    #: The text of each note whose mark it holds.
    notes: Sequence[str] = ()


def lines_of(found: Iterable[Paragraph], source: str) -> list[Line]:
    paragraphs = Paragraphs(source)
    numbers = count(1)
    for text, is_heading, is_bold, markup, notes in found:
        paragraphs.add(text, is_heading=is_heading, is_bold=is_bold, markup=markup)
        for note in notes:
            paragraphs.add_note(str(next(numbers)), note)
    return paragraphs.lines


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
