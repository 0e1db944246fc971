"""A styled list as a Word document, one paragraph an entry."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt

from refmine.formats.options import Options
from refmine.formats.record import printable
from refmine.formats.styled.lists import StyledList, restyle
from refmine.reference import Reference
from refmine.restyling.marks import Run

#: What python-docx calls each look.
_FONT_SWITCHES = {
    **{look: look for look in ("italic", "bold", "underline")},
    "small-caps": "small_caps",
    "sup": "superscript",
    "sub": "subscript",
}


def write(references: Iterable[Reference], options: Options) -> Iterator[bytes]:
    styled = restyle(references, options)
    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    style = _bibliography_style(document, styled)
    # Adding before a known paragraph takes the same time however long the list is.
    end = document.add_paragraph()
    for entry in styled.entries:
        paragraph = end.insert_paragraph_before()
        paragraph.paragraph_format.element.style = style.style_id
        for text, looks in [*entry.label, Run("\t"), *entry.body] if entry.label else entry.body:
            font = paragraph.add_run(printable(text)).font
            for look in looks:
                setattr(font, _FONT_SWITCHES[look], True)
    document.save(content := io.BytesIO())
    yield content.getvalue()


def _bibliography_style(document: Any, styled: StyledList) -> Any:
    """Word's own name for it, so that pasted entries take on the manuscript's look."""
    style = document.styles.add_style("Bibliography", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
    style.base_style = document.styles["Normal"]
    style.font.name, style.font.size = "Times New Roman", Pt(12)
    if styled.is_hanging:
        style.paragraph_format.left_indent = Inches(0.5)
        style.paragraph_format.first_line_indent = Inches(-0.5)
    style.element.get_or_add_rPr().append(OxmlElement("w:lang", {qn("w:val"): styled.locale}))
    return style
