"""Step 1, blocking: cut a reference at its potential delimiters."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refmine.conventions import markers
from refmine.reference import Label, Span
from refmine.segmenters.flux.terms import NUMBER_KINDS, TERM, Term, read_term

#: The stop of an initial is a delimiter of its own, and another where names open with initials.
AFTER_INITIAL, BEFORE_SURNAME = "·", "›"
_EDGE = r"(?<![^\W_])"
_BY_FORM = re.compile(
    rf"""^\W{{0,2}}(?P<number>\d{{1,3}})(?:[.)\]]\s*|\s+)(?=[^\W\d][^\d]{{3}})
    | (?:{_EDGE}doi\W{{0,3}}?)? (?P<doi>(?:https?://)?(?:(?:dx\.)?doi\.org/)?{_EDGE}10\.\d{{4,9}}/\S+)
    | (?:{_EDGE}(?:{markers.AVAILABLE})[\s:<]{{1,4}})? (?P<url>{_EDGE}(?:(?:https?|ftp)://|www\.)\S+)
    | {_EDGE}isbn\W{{0,3}}(?P<isbn>\d[-\dX]{{8,16}})
    | {_EDGE}issn\W{{0,3}}(?P<issn>\d{{4}}-?\d{{3}}[\dX])
    | {_EDGE}(?:{markers.ACCESSED})\W{{1,3}}(?P<accessed>(?:\w{{1,10}}\W{{1,2}}){{2,4}}20\d\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_BEFORE_NUMBER = r"(?=[.:]?\s?[A-Z]?\d)"
_MARKER = re.compile(
    rf"""{_EDGE}(?:
      (?!(?-i:[A-Z]\b|[Ss]s?\b|h\b))(?:(?P<page>{markers.PAGE})|(?P<volume>{markers.VOLUME})
        |(?P<issue>{markers.ISSUE})){_BEFORE_NUMBER}
    | (?<=[.,"”?)]\s)(?P<within>(?-i:[Ii]n(?=:|\s[^\W_a-z]|\sthe\b|\sproc)|[Ee][nm](?=:)))
    | (?<=[(,.\s])(?<!\d\s)(?<!\d\.\s)(?<!\d[a-z]{{2}}\s)(?P<editor>(?-i:[Ee]d(?:s|itors?|itore?s)?
        |[Oo]rgs?|[Cc]oords?|Hrsg))(?=[.,):])
    )""",
    re.IGNORECASE | re.VERBOSE,
)


class Block(NamedTuple):
    start: int
    end: int
    terms: tuple[Term, ...]
    #: The p-delimiter before it, with any marker, such as `,pp. `; empty for the first block.
    delimiter: str
    #: The kind of marker in that delimiter: page, volume, issue, within or editor.
    marker: str = ""


def split_blocks(text: str) -> tuple[list[Block], list[Span]]:
    """The blocks, and the fields that are known by their form and are in no block."""
    known = []
    blocks: list[Block] = []
    rest = list(text)
    for found in _BY_FORM.finditer(text):
        name = found.lastgroup or ""
        known.append(Span(Label(name), *found.span(name)))
        rest[found.start() : found.end()] = "|" * len(found[0])
    remaining = "".join(rest)
    previous_end, stop, initials_lead = 0, ".", False
    for start, end, terms, marker in _runs(remaining):
        delimiter = _delimiter(remaining[previous_end:start], stop) if blocks else ""
        blocks.append(Block(start, end, tuple(terms), delimiter, marker))
        previous_end, stop = end, "."
        if terms[-1].kind == "letter" and terms[-1].case != "lower":
            initials_lead |= len(blocks) == len(terms) == 1
            stop = BEFORE_SURNAME if initials_lead else AFTER_INITIAL
    return blocks, known


def _runs(text: str) -> Iterator[tuple[int, int, list[Term], str]]:
    """Terms with only spaces between them. A number stands apart from words."""
    marked = {found.start(): found for found in _MARKER.finditer(text)}
    start = end = skip_to = 0
    terms: list[Term] = []
    marker = waiting = ""
    for found in TERM.finditer(text):
        begin = found.start()
        if begin in marked:
            waiting, skip_to = marked[begin].lastgroup or "", marked[begin].end()
        if found.end() <= skip_to:
            continue
        begin = max(begin, skip_to)
        term = read_term(text[begin : found.end()])
        if terms and (text[end:begin].strip() or _stands_apart(terms[-1]) or _stands_apart(term)):
            yield start, end, terms, marker
            terms = []
        if not terms:
            start, marker, waiting = begin, waiting, ""
        terms.append(term)
        end = found.end()
    if terms:
        yield start, end, terms, marker


def _stands_apart(term: Term) -> bool:
    return term.kind in NUMBER_KINDS or term.kind == "month"


def _delimiter(between: str, stop: str) -> str:
    """Spacing aside, as written, with `stop` in place of a full stop that opens it."""
    marks = re.sub(r"\|+", "|", "".join(between.split())).lower()[:12]
    if marks.startswith("."):
        marks = stop + marks[1:]
    return f"{marks} " if not marks or any(map(str.isspace, between)) else marks
