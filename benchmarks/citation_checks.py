"""The citation checks against JATS articles' `xref` tags: citation_checks.py ARTICLE.xml...

Each body is stripped to plain text, superscripts included, and its list is parsed from its printed
text. Omissions are planted one at a time: an entry is taken from the list, or its citations are
taken from the text. The second is not planted where a range or an untagged citation remains.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lxml import etree

import refmine
from refmine.checks import Fault, Finding, Mark, check_list, find_marks
from refmine.documents.lines import Line
from refmine.reference import Reference

#: Omissions are planted for one entry in so many.
PLANTED_EVERY = 4
BLOCKS = {"p", "title", "td", "th", "label", "attrib", "disp-formula"}
#: A stretch of a paragraph, with the ids of the entries that it cites.
Piece = tuple[str, frozenset[str]]


@dataclass
class Article:
    paragraphs: list[list[Piece]]
    ids: list[str]
    references: list[Reference]

    def texts(self, without: str = "") -> list[str]:
        texts = (
            "".join(text for text, cited in pieces if without not in cited)
            for pieces in self.paragraphs
        )
        return [" ".join(text.split()) for text in texts]

    def marks(self, without: str = "") -> list[Mark]:
        lines = [Line(text, place) for place, text in enumerate(self.texts(without), 1)]
        return find_marks(lines, "paragraph")

    def places(self, entry: str) -> set[int]:
        numbered = enumerate(self.paragraphs, 1)
        return {place for place, pieces in numbered if any(entry in cited for _, cited in pieces)}


def read_article(path: str) -> Article:
    root = etree.parse(path, etree.XMLParser(recover=True, resolve_entities=False)).getroot()
    entries = {
        entry.get("id"): text
        for entry in root.iterfind("back//ref")
        if (text := _printed(entry)) is not None
    }
    paragraphs: list[list[Piece]] = [[]]
    for piece in _pieces(root.find("body")):
        paragraphs.append([]) if piece is None else paragraphs[-1].append(piece)
    texts = list(entries.values())
    cited = [text for pieces in paragraphs for text, ids in pieces if ids]
    if sum(bool(re.fullmatch(r"\W*\d{1,3}\W*", text)) for text in cited) * 2 > len(cited):
        # The journal prints the numbers that some files leave to their order.
        texts = [
            each if re.match(r"\W?\d", each) else f"{n}. {each}" for n, each in enumerate(texts, 1)
        ]
    return Article(paragraphs, list(entries), refmine.parse(texts))


def _printed(entry: etree._Element) -> str | None:
    citation = entry.find("mixed-citation")
    if citation is None:
        return None
    text, label = (
        " ".join("".join(citation.itertext()).split()),
        entry.findtext("label", "").strip(),
    )
    return text if re.match(r"\W?\d", text) or not label else f"{label} {text}"


def _pieces(element: etree._Element) -> Iterator[Piece | None]:
    """None ends a paragraph."""
    if element.tag == "xref" and element.get("ref-type") == "bibr":
        yield "".join(element.itertext()), frozenset(element.get("rid", "").split())
    elif isinstance(element.tag, str):
        edge = [None] if element.tag in BLOCKS else []
        yield from (*edge, (element.text or "", frozenset()))
        for child in element:
            yield from (*_pieces(child), (child.tail or "", frozenset()))
        yield from edge


def within_ranges(article: Article) -> set[str]:
    """The entries that `3-7` cites without a tag of their own."""
    inside: set[str] = set()
    for pieces in article.paragraphs:
        tagged = [index for index, (_, cited) in enumerate(pieces) if cited & set(article.ids)]
        for one, other in pairwise(tagged):
            if re.fullmatch(r"\W*[-–]\W*", "".join(text for text, _ in pieces[one + 1 : other])):
                first, last = (article.ids.index(min(pieces[end][1])) for end in (one, other))
                inside.update(article.ids[first + 1 : last])
    return inside


def is_still_cited(article: Article, index: int) -> bool:
    """Without its tagged citations, the text has its first word just before its year."""
    opening = re.match(r"([^\W\d]+).*?\b(\d{4})", article.references[index].text)
    text = " ".join(article.texts(without=article.ids[index]))
    return bool(
        opening and re.search(rf"\b{opening[1]}\b[^()\d]{{0,30}}\(?{opening[2]}", text, re.I)
    )


def found(references: list[Reference], marks: list[Mark], kind: Fault) -> list[Finding]:
    return [
        each for each in check_list(references, marks, "paragraph").findings if each.kind == kind
    ]


def measure(article: Article) -> Counter[str]:
    counts: Counter[str] = Counter()
    marks, references, ranged = article.marks(), article.references, within_ranges(article)
    uncited = {each.position for each in found(references, marks, Fault.UNCITED)}
    miscited = {each.position for each in found(references, marks, Fault.MISCITED)}
    before = found(references, marks, Fault.NO_ENTRY)
    counts["citations"] = sum(bool(cited) for pieces in article.paragraphs for _, cited in pieces)
    counts["said to have no entry"] = len(before)
    for index, entry in enumerate(article.ids):
        if not (places := article.places(entry)):
            continue
        counts["cited"] += 1
        counts["called uncited"] += index + 1 in uncited
        counts["called miscited"] += index + 1 in miscited
        if index % PLANTED_EVERY:
            continue
        after = found(references[:index] + references[index + 1 :], marks, Fault.NO_ENTRY)
        known = {(each.text, each.source["paragraph"]) for each in before if each.source}
        new = {(each.text, each.source["paragraph"]) for each in after if each.source} - known
        counts["entries removed"] += 1
        counts["entries caught"] += any(place in places for _, place in new)
        if entry not in ranged and not is_still_cited(article, index):
            silent = found(references, article.marks(without=entry), Fault.UNCITED)
            counts["citations removed"] += 1
            counts["citations caught"] += any(each.position == index + 1 for each in silent)
    return counts


def main(*paths: str) -> None:
    counts = sum((measure(read_article(path)) for path in paths), Counter())
    for title, part, whole in (
        ("Cited entries called uncited", "called uncited", "cited"),
        ("Cited entries said to be cited with another name or year", "called miscited", "cited"),
        ("Removed entries whose citation is reported", "entries caught", "entries removed"),
        (
            "Entries reported once their citations are removed",
            "citations caught",
            "citations removed",
        ),
        ("Reports of no entry in the articles as they are", "said to have no entry", "citations"),
    ):
        share = counts[part] / counts[whole]
        print(f"| {title} | {counts[part]:,} of {counts[whole]:,} | {share:.1%} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
