"""ODT. Its XML is read as a DOCX's is, with the same guards against entities and expansion."""

import re
from collections.abc import Iterator
from itertools import count
from zipfile import ZipFile

from refmine.documents.body import Paragraph, lines_of, table_paragraphs
from refmine.documents.lines import Line, Markup
from refmine.errors import InputError, worded
from refmine.inputs.packages import read_part, xml_part
from refmine.inputs.xml import Element, local_name

_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}
# Deleted text is kept apart, under `tracked-changes`. `number` repeats a list's own count.
_NOT_TEXT = {
    *("tracked-changes", "annotation", "table-of-content", "bibliography-source", "number"),
    *("hidden-text", "desc", "title", "binary-data", "script", "note-citation", "object"),
}
_BIBLIOGRAPHY_STYLE = re.compile(r"bibliogra|refer|literatur", re.IGNORECASE)
_SPACES = re.compile(r"[ \t\r\n]+")
_LONGEST_STYLE_CHAIN = 10


def read(archive: ZipFile, source: str) -> list[Line]:
    if b"encryption-data" in (read_part(archive, "META-INF/manifest.xml", source) or b""):
        cause = worded("the document is encrypted; save a copy without the password")
        raise InputError(source, None, cause)
    roots = [xml_part(archive, name, source) for name in ("styles.xml", "content.xml")]
    document = _Document([root for root in roots if root is not None])
    body = None if roots[1] is None else roots[1].find("{*}body")
    return lines_of(() if body is None else document.paragraphs(body, Markup.NONE), source)


def _attribute(element: Element | None, name: str) -> str:
    items = () if element is None else element.items()
    return next((str(value) for key, value in items if str(key).endswith(f"}}{name}")), "")


class _Document:
    def __init__(self, roots: list[Element]) -> None:
        self._styles = {
            _attribute(style, "name"): style
            for root in roots
            for style in root.iter("{*}style", "{*}list-style")
        }
        self._settings: dict[tuple[str, str], str] = {}
        self._counts: dict[str, Iterator[int]] = {}

    def paragraphs(self, parent: Element, markup: Markup) -> Iterator[Paragraph]:
        for element in parent:
            name = local_name(element)
            if name in _NOT_TEXT or _attribute(element, "display") == "none":
                continue
            if name in ("p", "h"):
                yield from self._paragraph(element, markup)
            elif name == "list":
                yield from self._list(element, markup)
            elif name == "table":
                yield from table_paragraphs(list(self._rows(element, markup)))
            else:
                is_list = name == "bibliography"
                yield from self.paragraphs(
                    element, markup | Markup.BIBLIOGRAPHY if is_list else markup
                )

    def _rows(self, table: Element, markup: Markup) -> Iterator[list[list[Paragraph]]]:
        for element in table:
            if local_name(element) == "table-row":
                yield [list(self.paragraphs(cell, markup)) for cell in element]
            else:
                yield from self._rows(element, markup)

    def _list(self, element: Element, markup: Markup) -> Iterator[Paragraph]:
        style = _attribute(element, "style-name")
        level = next(iter(self._styles.get(style, ())), None)
        goes_on = _attribute(element, "continue-numbering") == "true" or _attribute(
            element, "continue-list"
        )
        if not goes_on or style not in self._counts:
            start = _attribute(level, "start-value")
            self._counts[style] = count(int(start) if start.isdecimal() and len(start) < 7 else 1)
        for item in element:
            label = ""
            if _attribute(level, "num-format") == "1" and local_name(item) == "list-item":
                before, after = (
                    _attribute(level, f"num-{end}")[:5] for end in ("prefix", "suffix")
                )
                label = f"{before}{next(self._counts[style])}{after or '.'} "
            for index, each in enumerate(self.paragraphs(item, markup)):
                if index or each.is_heading:
                    yield (
                        each
                        if each.is_heading
                        else each._replace(markup=each.markup | Markup.IN_ITEM)
                    )
                else:
                    yield each._replace(text=label + each.text, markup=each.markup | Markup.ITEM)

    def _paragraph(self, element: Element, markup: Markup) -> Iterator[Paragraph]:
        """The paragraph, then those of its text boxes."""
        if self._setting(element, "display") == "none":
            return
        inserts: list[Element] = []
        runs = list(self._runs(element, False, inserts))
        style = _attribute(element, "style-name")
        if _BIBLIOGRAPHY_STYLE.search(
            style + _attribute(self._styles.get(style), "parent-style-name")
        ):
            markup |= Markup.BIBLIOGRAPHY
        text = "".join(text for text, _ in runs)
        notes = [
            " ".join(each.text for each in self.paragraphs(note, Markup.NONE))
            for note in inserts
            if local_name(note) == "note"
        ]
        # Long entries are sometimes given a heading's style by mistake.
        is_heading = local_name(element) == "h" and len(text) < 200
        yield Paragraph(
            text, is_heading, all(bold for text, bold in runs if text.strip()), markup, notes
        )
        for box in inserts:
            if local_name(box) != "note":
                yield from self.paragraphs(box, Markup.NONE)

    def _runs(
        self, element: Element, is_bold: bool, inserts: list[Element]
    ) -> Iterator[tuple[str, bool]]:
        if weight := self._setting(element, "font-weight"):
            is_bold = weight in ("bold", "600", "700", "800", "900")
        yield _SPACES.sub(" ", element.text or ""), is_bold
        for child in element:
            if (name := local_name(child)) in _CHARACTERS:
                yield _CHARACTERS[name], is_bold
            elif name in ("note", "frame", "custom-shape"):
                inserts.append(child)
            elif name not in _NOT_TEXT and self._setting(child, "display") != "none":
                yield from self._runs(child, is_bold, inserts)
            yield _SPACES.sub(" ", child.tail or ""), is_bold

    def _setting(self, element: Element, name: str) -> str:
        key = (_attribute(element, "style-name"), name)
        if key not in self._settings:
            value, style = "", self._styles.get(key[0])
            for _ in range(_LONGEST_STYLE_CHAIN):
                if value or style is None:
                    break
                value = _attribute(style.find("{*}text-properties"), name)
                style = self._styles.get(_attribute(style, "parent-style-name"))
            self._settings[key] = value
        return self._settings[key]
