"""Documents with footnotes and endnotes."""

import io
import textwrap
import zipfile
from functools import partial
from xml.sax.saxutils import escape

from tests.documents.samples import prose
from tests.documents.typesetting import MARGIN, drawn

BOOK = "Lucía Ospina, El agua y los pueblos del páramo, Bogotá, Ediciones del Sur, 2004, p. 12."
ARTICLE = (
    "Pablo Huanca, “Pesca y mercado en el altiplano”, Revista de Aguas, núm. 7, 1998, pp. 33-58"
)
CHAPTER = (
    "Jutta Gräber, Häfen im Wandel, in: Karl Roth (Hg.), Küste und Handel, Bremen 1987, S. 40-61."
)
REMARK = "Los resultados coinciden con lo que se había observado en otras regiones del país."


def noted_pdf(*pages, label="{}", size=8, has_marks=True, first=1):
    """Each page is its notes. One in a tuple has no label, as it goes on from the page before."""
    numbers = iter(range(first, 10**6))
    labelled = [
        [(None, note[0]) if isinstance(note, tuple) else (next(numbers), note) for note in page]
        for page in pages
    ]
    return drawn(
        *(
            partial(_page, notes=notes, seed=seed, label=label, size=size, has_marks=has_marks)
            for seed, notes in enumerate(labelled)
        )
    )


def _page(canvas, notes, seed, label, size, has_marks):
    marks = [number for number, _ in notes if number and has_marks]
    text = canvas.beginText(MARGIN, 760)
    for row, line in enumerate(textwrap.wrap(" ".join(prose(2, seed)), 100)):
        text.setFont("Times-Roman", 11, 14)
        text.textOut(f"{line} {'abcdefghij'[seed % 10] * 2}")
        if row < len(marks):
            _raised(text, str(marks[row]), 7)
        text.textLine()
    text.setTextOrigin(MARGIN, 250)
    for number, note in notes:
        if number and label == "raised":
            _raised(text, str(number), size * 0.65)
        opening = f"{label.format(number)} " if number and label != "raised" else " " * bool(number)
        text.setFont("Times-Roman", size, size * 1.2)
        for line in textwrap.wrap(opening + note, 90):
            text.textLine(line)
    canvas.drawText(text)


def _raised(text, mark, size):
    text.setFont("Times-Roman", size, 14)
    text.setRise(3.5)
    text.textOut(mark)
    text.setRise(0)


def noted_docx(*paragraphs, kind="footnote"):
    """A paragraph is its text, or its text and then its notes."""
    body, notes = [], [f'<w:{kind} w:type="separator" w:id="0"><w:p/></w:{kind}>']
    for paragraph in paragraphs:
        text, *own = [paragraph] if isinstance(paragraph, str) else paragraph
        runs = _run(text)
        for note in own:
            # Word's ids say nothing of the order.
            key = 10**6 - len(notes)
            runs += f'<w:r><w:{kind}Reference w:id="{key}"/></w:r>'
            parts = "".join(f"<w:p>{_run(part)}</w:p>" for part in note.split("\n"))
            notes.append(f'<w:{kind} w:id="{key}">{parts}</w:{kind}>')
        body.append(f"<w:p>{runs}</w:p>")
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", f'<w:body xmlns:w="w">{"".join(body)}</w:body>')
        archive.writestr(f"word/{kind}s.xml", f'<w:notes xmlns:w="w">{"".join(notes)}</w:notes>')
    return output.getvalue()


def _run(text):
    return f"<w:r><w:t>{escape(text)}</w:t></w:r>"
