"""Text whose layout is not known: a list of one reference a line, a wrapped list or a document."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from refmine.documents.lines import Entry, Line, typed_line
from refmine.documents.lists import find_list, wording
from refmine.documents.lists.headings import closes_list, opens_list
from refmine.documents.lists.whole_lines import is_one_a_line
from refmine.documents.references import references_of
from refmine.doubts import Warn
from refmine.errors import Report
from refmine.inputs import limits, plain
from refmine.reference import Reference
from refmine.segmenters import Segmenter

Numbered = tuple[int, str]

_SAMPLE_LINES = 500
_PAGE_NUMBER = re.compile(r"[-– ]*\d{1,3}[-– ]*")
_DIGITS = re.compile(r"[\d\s]+")


def read(
    lines: Iterator[Numbered], source: str, report: Report, warn: Warn, segmenter: Segmenter | None
) -> Iterator[Reference]:
    typed = typed_lines(lines)
    sample = list(islice(typed, _SAMPLE_LINES))
    if len(sample) == _SAMPLE_LINES and _is_clean(sample):
        # Read on from `lines`, which costs no more than `--split lines` does.
        rest = _between_headings(chain(((line.place, line.text) for line in sample), lines))
        yield from plain.checked(rest, source, "line", report)
        return
    document = gathered(chain(sample, typed), source)
    document = _without_furniture(document)
    entries, doubts, _ = find_list(document, source, "line", segmenter, or_all=True)
    for doubt in doubts:
        warn(doubt)
    entries = sorted(entries + _overlong(document, entries), key=lambda each: each.lines[0].place)
    yield from references_of(entries, source, "line", report)


def _overlong(document: list[Line], entries: list[Entry]) -> list[Entry]:
    """In a text that is otherwise all references, a line over the limit is a fault to report."""
    taken = {line.place for entry in entries for line in entry.lines}
    left = [Entry(line.text, [line]) for line in document if line.place not in taken]
    return left if all(plain.length_fault(each.text) for each in left) else []


def gathered(lines: Iterable[Line], source: str) -> list[Line]:
    document, characters = [], 0
    for line in lines:
        document.append(line)
        characters += len(line.text)
        limits.check_text_size(characters, len(document), source)
    return document


def typed_lines(lines: Iterable[Numbered]) -> Iterator[Line]:
    """A form feed starts a page, which is a column here."""
    drop: float | None = 0.0
    page = 0
    for number, raw in lines:
        if "\f" in raw:
            page, drop = page + 1, None
        if raw.strip():
            line = typed_line(raw, number, drop)
            line.column, drop = page, 0.0
            yield line
        elif drop is not None:
            drop += 1


def _is_clean(sample: list[Line]) -> bool:
    some = sample[::5]
    is_list = sum(wording.reference_odds(line.text) > -1 for line in some) > 0.6 * len(some)
    return (is_list or max(line.right for line in sample) < 20) and is_one_a_line(sample)


def _between_headings(lines: Iterable[Numbered]) -> Iterator[Numbered]:
    is_headed, is_open = False, True
    for number, text in lines:
        if len(text) < 70 and not wording.YEAR.search(text):
            if opens_list(text.strip()):
                is_headed = is_open = True
                continue
            is_open = is_open and not (is_headed and closes_list(text.strip()))
        if is_open:
            yield number, text


def _without_furniture(lines: list[Line]) -> list[Line]:
    """Leave out the page numbers and running heads of text that was copied from pages."""
    pages = defaultdict(list)
    for line in lines:
        pages[line.column].append(line)
    edges = {number: page[:2] + page[-2:] for number, page in pages.items()}
    keys = {number: {_DIGITS.sub("", line.text) for line in edges[number]} for number in edges}
    furniture = {
        line.place
        for number in edges
        for line in edges[number]
        if not opens_list(line.text)
        and (wording.ending_odds(line.text) < 1 or not line.text.endswith("."))
        and any(_DIGITS.sub("", line.text) in keys.get(number + n, ()) for n in (-2, -1, 1, 2))
    }
    is_wordy = sum(len(line.text) > 20 for line in lines) > len(lines) / 2
    kept: list[Line] = []
    was_break = False
    for line in lines:
        is_folio = is_wordy and line.drop != 0 and _PAGE_NUMBER.fullmatch(line.text)
        if line.place in furniture or is_folio:
            was_break = True
        else:
            line.drop, was_break = None if was_break else line.drop, False
            kept.append(line)
    return kept
