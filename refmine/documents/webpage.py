"""HTML, and Markdown by way of HTML."""

import re
from collections.abc import Iterator
from itertools import count, islice

from lxml import etree

from refmine.documents.lines import Line, Markup
from refmine.documents.meta_tags import unseen_references
from refmine.documents.paragraphs import Paragraphs
from refmine.documents.service_links import is_service_link
from refmine.inputs.html import parse_html

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_BLOCKS = _HEADINGS | {
    *("address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details"),
    *("div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "header", "hr"),
    *("li", "main", "ol", "p", "pre", "section", "summary", "table", "tr", "ul"),
}
_NOT_TEXT = {"head", "script", "style", "template", "noscript", "nav", "button", "select", "svg"}
_MARKUP = {"td": Markup.CELL, **dict.fromkeys(("aside", "footer", "form"), Markup.ASIDE)}
_BIBLIOGRAPHY = re.compile(
    r"(?<![a-z])(?:refs?(?![a-z])|refer[eê]nc|bibl?(?![a-z])|biblio|csl-)", re.I
)
_HIDING_STYLE = re.compile(r"display: *none|visibility: *hidden", re.IGNORECASE)
_HIDING_CLASSES = {"hidden", "sr-only", "visually-hidden", "visuallyhidden", "u-visually-hidden"}
_BARS_AT_END = re.compile(r"(?:\s*\|){1,20}\s*$")
_EMPTY_BRACKETS = re.compile(r"\[\s{0,9}(?:Links\s{0,9})?\]")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_ONLY_A_LABEL = re.compile(r"\s*[\[(]?\d{1,4}[.)\]]?\s*")


def read_html(text: str, source: str) -> list[Line]:
    root = parse_html(text, source)
    page = _Page(source)
    if root is not None:
        page.read(root)
        shown = " ".join(line.text for line in page.paragraphs.lines)
        for reference in unseen_references(root, shown):
            page.paragraphs.add(reference, markup=Markup.ITEM | Markup.BIBLIOGRAPHY)
    return page.paragraphs.lines


def read_markdown(text: str, source: str) -> list[Line]:
    from markdown_it import MarkdownIt

    # A ditto line is not a rule, and a hanging indent is not code.
    text = re.sub(r"(?m)^(?=_{3,}[.,])_+", lambda line: "\\_" * len(line[0]), text)
    markdown = MarkdownIt("commonmark", {"breaks": True}).enable("table").disable("code")
    return read_html(markdown.render(text), source)


class _Page:
    def __init__(self, source: str) -> None:
        self.paragraphs = Paragraphs(source)
        self._pieces: list[str] = []
        self._label = ""
        self._numbers: list[Iterator[int] | None] = [None]
        self._is_bold = True
        self._depths = dict.fromkeys(("pre", "b", "strong", "a"), 0)
        #: For each open element, what it and those around it say of their text.
        self._markups = [Markup.NONE]
        self._markup = Markup.NONE
        self._starts_item = False
        self._linked = 0

    def read(self, root: etree._Element) -> None:
        walk = etree.iterwalk(root, events=("start", "end"))
        skipped = None
        for event, element in walk:
            if event == "end":
                if element is not skipped:
                    self._close(element)
                self._add(element.tail)
            elif _is_not_text(element):
                skipped = element
                walk.skip_subtree()
            else:
                self._open(element)
                self._add(element.text)

    def _open(self, element: etree._Element) -> None:
        tag = element.tag
        if tag in _BLOCKS:
            self._end_paragraph()
        self._markups.append(self._markups[-1] | _markup_of(element))
        self._starts_item |= tag == "li"
        if tag in self._depths:
            self._depths[tag] += 1
        elif tag in ("br", "td", "th"):
            self._pieces.append("\n" if tag == "br" else " ")
        elif tag in ("ol", "ul"):
            start = element.get("start", "")
            first = int(start) if start.isdecimal() and len(start) < 7 else 1
            self._numbers.append(count(first) if tag == "ol" else None)
        elif tag == "li" and (numbers := self._numbers[-1]):
            self._label = f"{next(numbers)}."

    def _close(self, element: etree._Element) -> None:
        tag = element.tag
        if tag in _BLOCKS:
            self._end_paragraph(is_heading=tag in _HEADINGS)
        self._markups.pop()
        self._starts_item &= tag != "li"
        if tag in self._depths:
            self._depths[tag] -= 1
        elif tag in ("ol", "ul"):
            self._numbers.pop()
            self._label = ""

    def _add(self, text: str | None) -> None:
        if not text:
            return
        if not self._depths["pre"]:
            text = _SPACES.sub(" ", text)
            text = text.lstrip(" ") if self._pieces[-1:] in ([], ["\n"]) else text
        if text.strip() and not (self._depths["b"] or self._depths["strong"]):
            self._is_bold = False
        if text.strip():
            self._markup |= self._markups[-1]
            self._linked += len(text) if self._depths["a"] else 0
        self._pieces += [text] if text else []

    def _end_paragraph(self, *, is_heading: bool = False) -> None:
        text = _EMPTY_BRACKETS.sub("", "".join(self._pieces))
        # The bars that stood between links.
        text = text[:-60] + _BARS_AT_END.sub("", text[-60:])
        if _ONLY_A_LABEL.fullmatch(text):
            self._label = text.strip()
        elif text.strip():
            # A page that prints its own numbers hides the list's.
            if self._label and not re.match(rf"\W*{self._label.strip('[(.)]')}(?!\d)", text):
                text = f"{self._label} {text.lstrip()}"
            markup = self._markup | (Markup.LINKS if self._linked > 0.8 * len(text) else 0)
            if self._starts_item:
                markup = markup & ~Markup.IN_ITEM | Markup.ITEM
            self.paragraphs.add(text, is_heading=is_heading, is_bold=self._is_bold, markup=markup)
            self._label, self._starts_item = "", False
        self._pieces, self._is_bold, self._markup, self._linked = [], True, Markup.NONE, 0


def _markup_of(element: etree._Element) -> Markup:
    markup = Markup.IN_ITEM if element.tag == "li" else _MARKUP.get(element.tag, Markup.NONE)
    # Links and spans named so are the citations in the text.
    if element.tag in _BLOCKS and element.tag != "body":
        names = " ".join(element.get(name, "") for name in ("id", "class", "role"))
        markup |= Markup.BIBLIOGRAPHY if _BIBLIOGRAPHY.search(names) else Markup.NONE
    return markup


def _is_not_text(element: etree._Element) -> bool:
    if element.tag == "a" and len(element) < 3:
        text = "".join(islice(element.itertext(), 6))  # type: ignore[arg-type]
        if is_service_link(text):
            return True
    return element.tag in _NOT_TEXT or (_is_hidden(element) and not _is_folded(element))


def _is_hidden(element: etree._Element) -> bool:
    return bool(
        element.get("hidden") is not None
        or _HIDING_STYLE.search(element.get("style", ""))
        or _HIDING_CLASSES.intersection(element.get("class", "").split())
    )


def _is_folded(element: etree._Element) -> bool:
    """A section or the rest of a list, which a click would show. A tooltip has less in it."""
    if element.tag in ("li", "body", "html"):
        return True
    return element.tag in _BLOCKS and len(list(islice(element.iter("li", "p", "div"), 4))) == 4
