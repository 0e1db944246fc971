"""From groups of lines to entries: parted at their seams, joined and trimmed."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from refmine.documents.lines import Entry, Line, part_of
from refmine.documents.lists import trimming
from refmine.documents.lists.choosing import Choice, Group
from refmine.documents.lists.cutting import Seam
from refmine.documents.lists.joining import Joiner


class Found(NamedTuple):
    entry: Entry
    #: The lines that it is, or is a part of.
    group: Group
    #: It probably still holds a second reference.
    is_double: bool


def entries_of(
    choice: Choice, seams: list[list[Seam]], lines: Sequence[Line], document: Sequence[Line]
) -> list[Found]:
    join = Joiner(document).join
    found = []
    for group, own_seams in zip(choice.groups, seams, strict=True):
        cuts, doubles = list[int](), [False]
        for offset, is_cut in own_seams:
            if is_cut:
                cuts.append(offset)
                doubles.append(False)
            else:
                doubles[-1] = True
        for part, is_double in zip(_parts([lines[i] for i in group], cuts), doubles, strict=True):
            text = trimming.of_part(join(part)) if cuts else join(part)
            found.append(Found(Entry(text, part), group, is_double))
    texts = trimming.of_list([each.entry.text for each in found], keeps_links=choice.is_one_a_line)
    return [
        each._replace(entry=each.entry._replace(text=text))
        for each, text in zip(found, texts, strict=True)
        if text
    ]


def _parts(lines: list[Line], cuts: list[int]) -> Iterator[list[Line]]:
    """The lines, or parts of lines, between offsets into their text as joined by spaces."""
    starts = list(accumulate((len(line.text) + 1 for line in lines), initial=0))
    index = 0
    for start, end in pairwise([0, *cuts, starts[-1]]):
        part = []
        while index < len(lines) and (at := starts[index]) < end:
            size = len(lines[index].text)
            part.append(part_of(lines[index], max(start - at, 0), min(end - at, size)))
            if at + size > end:
                break
            index += 1
        yield part
