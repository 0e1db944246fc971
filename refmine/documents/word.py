"""DOCX. The XML is read directly: python-docx skips the content controls in which Word keeps a
bibliography, and does not compute automatic numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from zipfile import ZipFile

from refmine.documents.cells import cells_beside_references
from refmine.documents.lines import Line, Markup
from refmine.documents.paragraphs import Paragraphs
from refmine.inputs.packages import xml_part
from refmine.inputs.xml import Element, local_name

_MAIN_PART = re.compile(r"word/document\d?\.xml")
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted text, second copies of text boxes, and settings.
_NOT_TEXT = {"del", "moveFrom", "Fallback", "pPr", "rPr", "drawing", "pict", "AlternateContent"}
_ONLY_A_LABEL = re.compile(r"\s*[\[(]?\d{1,4}[.)\]]?\s*")
_LONGEST_STYLE_CHAIN = 10
_BIBLIOGRAPHY_STYLE = re.compile(r"bibliogra|refer|literatur", re.IGNORECASE)


def read_lines(archive: ZipFile, source: str) -> list[Line]:
    """The body's lines, with each note after the paragraph that has its mark."""
    root = xml_part(archive, next(filter(_MAIN_PART.fullmatch, archive.namelist())), source)
    formats = _Formats(
        *(xml_part(archive, f"word/{part}.xml", source) for part in ("styles", "numbering"))
    )
    notes = _Notes(archive, source, formats)
    # Hiding a mark must not make its note look as if it never had one.
    unmarked = [] if root is None else list(notes.never_marked_in(root))
    if root is not None:
        _accept_as_shown(root, formats)
    paragraphs, label = Paragraphs(source), ""
    for paragraph in _paragraphs(root) if root is not None else ():
        text = f"{label or formats.number(paragraph)}{''.join(_texts(paragraph))}"
        # A table may give an entry's number a cell of its own.
        is_label = _ONLY_A_LABEL.fullmatch(text) and local_name(paragraph.getparent()) == "tc"  # type: ignore[arg-type]
        label = f"{text.strip()} " if is_label and not label else ""
        if not _ONLY_A_LABEL.fullmatch(text):
            is_heading = formats.is_heading(paragraph)
            paragraphs.add(
                text,
                is_heading=is_heading,
                is_bold=_is_bold(paragraph),
                markup=formats.markup(paragraph),
            )
        for note in notes.marked_in(paragraph):
            paragraphs.add_note(*note)
    for note in unmarked:
        paragraphs.add_note(*note)
    return paragraphs.lines


def _accept_as_shown(root: Element, formats: "_Formats") -> None:
    """Take out hidden text, and join each paragraph whose end was deleted to the next."""
    for run in [run for run in root.iter("{*}r") if formats.is_hidden(run)]:
        run.clear()
    for row in [row for row in root.iter("{*}tr") if _value(row, "trPr/del") is not None]:
        row.clear()
    first = None
    for paragraph in list(root.iter("{*}p")):
        is_open = any(
            _is_on(paragraph, f"pPr/rPr/{gone}") for gone in ("del", "moveFrom", "vanish")
        )
        if first is not None and first.getnext() is paragraph:
            # The joined paragraph has the settings of its last part.
            for old in first.findall("{*}pPr"):
                first.remove(old)
            first.extend(paragraph)
            paragraph.getparent().remove(paragraph)  # type: ignore[union-attr]
            paragraph = first
        first = paragraph if is_open else None


def _without_remarks(table: Element) -> Iterator[Element]:
    rows = [row.findall("{*}tc") for row in table.iterfind("{*}tr")]
    beside = cells_beside_references(
        [[" ".join("".join(_texts(each)) for each in cell).strip() for cell in row] for row in rows]
    )
    for number, index in beside:
        rows[number][index].clear()
    return _paragraphs(table)


def _paragraphs(element: Element) -> Iterator[Element]:
    for child in element:
        if (name := local_name(child)) == "p":
            yield child
            for box in child.iter("{*}txbxContent"):
                if not any(
                    local_name(above) in ("Fallback", "txbxContent")
                    for above in box.iterancestors()
                ):
                    yield from box.iter("{*}p")
        elif name == "tbl":
            yield from _without_remarks(child)
        elif name not in _NOT_TEXT:
            yield from _paragraphs(child)


def _texts(element: Element) -> Iterator[str]:
    for child in element:
        if (name := local_name(child)) == "t":
            yield (child.text or "").replace("\n", " ")
        elif name in _CHARACTERS:
            yield _CHARACTERS[name]
        elif name not in _NOT_TEXT:
            yield from _texts(child)


def _is_bold(paragraph: Element) -> bool:
    runs = (run for run in paragraph.iter("{*}r") if (run.findtext("{*}t") or "").strip())
    return all(_is_on(run, "rPr/b") for run in runs)


def _is_on(element: Element | None, path: str) -> bool:
    return _value(element, path) not in (None, "0", "false", "off")


def _attribute(element: Element, name: str) -> str:
    """Transitional and strict files differ in their namespace."""
    return next(
        (str(value) for key, value in element.items() if str(key).endswith(f"}}{name}")), ""
    )


def _value(element: Element | None, path: str) -> str | None:
    found = None if element is None else element.find("{*}" + path.replace("/", "/{*}"))
    return None if found is None else _attribute(found, "val")


def _by_id(root: Element | None, tag: str, key: str) -> dict[str | None, Element]:
    return {} if root is None else {_attribute(e, key): e for e in root.iterfind(f"{{*}}{tag}")}


class _Notes:
    """Footnotes and endnotes. Word does not store their numbers, but counts their marks."""

    def __init__(self, archive: ZipFile, source: str, formats: "_Formats") -> None:
        self._parts = {
            f"{kind}Reference": part
            for kind in ("footnote", "endnote")
            if (part := xml_part(archive, f"word/{kind}s.xml", source)) is not None
        }
        for part in self._parts.values():
            _accept_as_shown(part, formats)
        self._notes = {
            (mark, _attribute(note, "id")): note
            for mark, part in self._parts.items()
            for note in part
        }
        self._counts: Counter[str] = Counter()

    def marked_in(self, element: Element) -> Iterator[tuple[str, str]]:
        """The label and text of each."""
        for child in element if self._notes else ():
            if (name := local_name(child)) in self._parts:
                if (note := self._notes.pop((name, _attribute(child, "id")), None)) is not None:
                    sign = self._own_sign(child)
                    self._counts[name] += not sign
                    yield sign or str(self._counts[name]), self._text(note).removeprefix(sign)
            elif name not in _NOT_TEXT:
                yield from self.marked_in(child)

    def never_marked_in(self, body: Element) -> Iterator[tuple[str, str]]:
        """A converter may have kept the notes and lost all their marks."""
        for mark, part in self._parts.items():
            if next(body.iter(f"{{*}}{mark}"), None) is None:
                texts = filter(None, map(self._text, part))
                yield from ((str(number), text) for number, text in enumerate(texts, 1))

    def _text(self, note: Element) -> str:
        return " ".join("".join(_texts(paragraph)) for paragraph in note.iter("{*}p")).strip()

    def _own_sign(self, mark: Element) -> str:
        if _attribute(mark, "customMarkFollows") not in ("1", "true", "on"):
            return ""
        return "".join(_texts(mark.getparent())).strip()[:8] or "*"  # type: ignore[arg-type]


class _Formats:
    """What styles and numbering definitions add to a paragraph."""

    def __init__(self, styles: Element | None, numbering: Element | None) -> None:
        self._styles = _by_id(styles, "style", "styleId")
        self._hiding = {name for name, style in self._styles.items() if _is_on(style, "rPr/vanish")}
        self._lists = _by_id(numbering, "num", "numId")
        self._schemes = _by_id(numbering, "abstractNum", "abstractNumId")
        self._counts: Counter[tuple[str | None, str]] = Counter()

    def is_hidden(self, run: Element) -> bool:
        """By its own setting, its style's, or its paragraph's style's."""
        if _value(run, "rPr/vanish") is not None or not self._hiding:
            return _is_on(run, "rPr/vanish")
        paragraph = next(run.iterancestors("{*}p"), None)
        return not self._hiding.isdisjoint(
            (_value(run, "rPr/rStyle"), _value(paragraph, "pPr/pStyle"))
        )

    def is_heading(self, paragraph: Element) -> bool:
        return self._setting(paragraph, "outlineLvl") not in (None, "9")

    def markup(self, paragraph: Element) -> Markup:
        markup = Markup.NONE
        if self._setting(paragraph, "numPr/numId") in self._lists:
            markup |= Markup.ITEM
        if local_name(paragraph.getparent()) == "tc":  # type: ignore[arg-type]
            markup |= Markup.CELL
        if _BIBLIOGRAPHY_STYLE.search(_value(paragraph, "pPr/pStyle") or ""):
            markup |= Markup.BIBLIOGRAPHY
        return markup

    def number(self, paragraph: Element) -> str:
        """The automatic number that Word prints before the paragraph, if it is in figures."""
        list_id = self._setting(paragraph, "numPr/numId")
        if list_id not in self._lists or self.is_heading(paragraph):
            return ""
        depth = self._setting(paragraph, "numPr/ilvl") or "0"
        scheme = self._schemes.get(_value(self._lists[list_id], "abstractNumId"))
        level = _by_id(scheme, "lvl", "ilvl").get(depth)
        if not (_value(level, "numFmt") or "").startswith("decimal"):
            return ""
        override = _by_id(self._lists[list_id], "lvlOverride", "ilvl").get(depth)
        start = _value(override, "startOverride") or _value(level, "start") or ""
        number = (int(start) if start.isdecimal() and len(start) < 7 else 1) + self._counts[
            list_id, depth
        ]
        self._counts[list_id, depth] += 1
        pattern = (_value(level, "lvlText") or "%1.")[:40]
        return re.sub(r"%\d(?:\.%\d)*", str(number), pattern) + " "

    def _setting(self, paragraph: Element, path: str) -> str | None:
        value = _value(paragraph, f"pPr/{path}")
        style = self._styles.get(_value(paragraph, "pPr/pStyle"))
        for _ in range(_LONGEST_STYLE_CHAIN):
            if value is not None or style is None:
                break
            value, style = _value(style, f"pPr/{path}"), self._styles.get(_value(style, "basedOn"))
        return value
