"""LaTeX sources, and the `.bbl` files that BibTeX and Biber write."""

import re
from collections.abc import Iterator

from refmine.documents.body import Paragraph, lines_of
from refmine.documents.latex import biblatex
from refmine.documents.latex.commands import Mark
from refmine.documents.latex.expansion import expanded
from refmine.documents.lines import Line, Markup

#: What `\bibitem` marks is an entry for certain, so no finder need be asked.
ENTRY = Markup.ITEM | Markup.BIBLIOGRAPHY

_BLOCK = re.compile(f"([{Mark.BREAK}{Mark.HEADING}{Mark.ITEM}{Mark.ENTRY}{Mark.END}])")
_NOTE = re.compile(f"{Mark.NOTE}([^{Mark.NOTE}{Mark.NOTE_END}]*){Mark.NOTE_END}")
_MARKS = re.compile(f"[{''.join(Mark)}]")
_SPACE_BEFORE_STOP = re.compile(r" (?=[,.](?:\s|$))")
_ELSEWHERE = re.compile(
    r"^[^%\n]*\\(?:bibliography|printbibliography|input|include)\b", re.MULTILINE
)


def read(text: str, source: str) -> list[Line]:
    if biblatex.looks_like(text):
        text = biblatex.as_items(text)
    return lines_of(_paragraphs(expanded(text, source)), source)


def draws_on_other_files(text: str) -> bool:
    return bool(_ELSEWHERE.search(text))


def _paragraphs(text: str) -> Iterator[Paragraph]:
    text = text.rpartition(Mark.DOCUMENT)[2].partition(Mark.DOCUMENT_END)[0]
    text = _NOTE.sub(lambda note: f"{Mark.NOTE}{_MARKS.sub(' ', note[1])}{Mark.NOTE_END}", text)
    parts = _BLOCK.split(Mark.BREAK + text)
    blocks: list[tuple[str, list[str]]] = []
    for mark, content in zip(parts[1::2], parts[2::2], strict=True):
        # An entry goes on over blank lines, and `\item` may have one before its text.
        last, pieces = blocks[-1] if blocks else ("", [])
        if mark == Mark.BREAK and (
            last == Mark.ENTRY or (last == Mark.ITEM and not pieces[-1].strip())
        ):
            pieces.append(content)
        else:
            blocks.append((mark, [content]))
    for mark, pieces in blocks:
        content = " ".join(pieces)
        shown = _MARKS.sub("", _NOTE.sub("", content))
        if mark == Mark.ENTRY:
            shown = _SPACE_BEFORE_STOP.sub("", " ".join(shown.split()))
        if shown := re.sub(r" *\n[ \n]*", "\n", re.sub(" +", " ", shown)).strip():
            markup = {Mark.ENTRY.value: ENTRY, Mark.ITEM.value: Markup.ITEM}.get(mark, Markup.NONE)
            yield Paragraph(shown, mark == Mark.HEADING, False, markup, _NOTE.findall(content))
