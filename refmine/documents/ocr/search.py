"""Which pages of a scan to read, so that a thesis's list is found without reading the thesis."""

from collections.abc import Callable, Iterable, Sequence

from refmine.documents.lines import Line
from refmine.documents.lists.headings import opens_list
from refmine.documents.lists.wording import YEAR, opening_odds, unlabelled
from refmine.documents.ocr.reader import Reader
from refmine.documents.pdf.pages import lines_of

#: The pages that a document's list of references stands on; none if it has no list.
ListPages = Callable[[list[Line]], set[int]]

_LAST_PAGES = 4
_STRIDE = 3
_FEWEST_OPENINGS = 2


def read_likely(reader: Reader, list_pages: ListPages, text_layer: list[Line]) -> None:
    """Reads the last pages, every third one backwards, then the rest, until a list is whole."""
    backwards = sorted(reader.unread, reverse=True)
    probes = iter([*backwards[:_LAST_PAGES], *backwards[_LAST_PAGES::_STRIDE], *backwards])
    if text_layer and _complete_list(reader, list_pages, text_layer):
        return
    while reader.unread and reader.room:
        batch: list[int] = []
        while len(batch) < reader.at_once and (number := next(probes, None)):
            batch += [number] * (number in reader.unread and number not in batch)
        if _follow(reader, batch) and _complete_list(reader, list_pages, lines_of(reader.pages)):
            return


def _complete_list(reader: Reader, list_pages: ListPages, lines: list[Line]) -> bool:
    """Reads on from both ends of the list until no unread page touches it. False without a list."""
    while pages := list_pages(lines):
        if not (reader.room and (edges := _beside(pages, reader))):
            return True
        _follow(reader, edges)
        lines = lines_of(reader.pages)
    return False


def _follow(reader: Reader, numbers: list[int]) -> bool:
    """Reads these pages, and on past any that look like part of a list. True if one did."""
    was_seen = False
    while read := reader.read(numbers):
        likely = [each for each in read if _may_list(lines_of([reader.pages[each - 1]]))]
        was_seen |= bool(likely)
        if numbers := _beside(likely, reader):
            # Idle processors read further back, where the list probably starts.
            numbers += range(numbers[0] - 1, 0, -1)[: max(reader.at_once - len(numbers), 0)]
    return was_seen


def _beside(numbers: Iterable[int], reader: Reader) -> list[int]:
    return sorted({number + step for number in numbers for step in (-1, 1)} & reader.unread)


def _may_list(lines: Sequence[Line]) -> bool:
    """A cheap guess. The finder decides, once the pages around have been read."""
    dated = sum(bool(YEAR.search(line.text)) for line in lines)
    openings = sum(opening_odds(unlabelled(line.text)) >= 1 for line in lines)
    if any(opens_list(line.text) for line in lines):
        return dated > 0
    return min(dated, openings) >= max(_FEWEST_OPENINGS, len(lines) / 10)
