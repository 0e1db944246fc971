"""Citations in a document's text. They are found first, and matched with its list afterwards."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from refmine.checks.citations.author_year import author_year_marks
from refmine.checks.citations.marks import Mark
from refmine.checks.citations.numbered import numbered_marks
from refmine.documents.lines import Line, part_of

_SPACE = re.compile(r"[^\S\n]")
_BROKEN_WORD = re.compile(r"[^\W\d]-$")


def find_marks(lines: Sequence[Line], unit: str) -> list[Mark]:
    """Whatever may be a citation, in order. The list's own lines may be among `lines`."""
    prose = _Prose(lines, unit)
    found = [*numbered_marks(prose.text, prose.superscripts_at), *author_year_marks(prose.text)]
    return [prose.placed(*located) for located in sorted(found, key=lambda each: each[1])]


class _Prose:
    """The lines as one text, in which only paragraphs are parted by new lines."""

    def __init__(self, lines: Sequence[Line], unit: str) -> None:
        self._lines, self._starts = lines, [0]
        parts = []
        for line, following in zip(lines, [*lines[1:], None], strict=False):
            text = _SPACE.sub(" ", line.text)
            if following is None or unit == "paragraph" or (following.drop or 0) > _gap(line):
                text += "\n"
            elif following.text[:1].islower() and _BROKEN_WORD.search(text[-2:]):
                text = text[:-1]
            else:
                text += " "
            parts.append(text)
            self._starts.append(self._starts[-1] + len(text))
        self.text = "".join(parts)

    def superscripts_at(self, offset: int) -> Sequence[str]:
        return self._lines[bisect_right(self._starts, offset) - 1].superscripts

    def placed(self, start: int, end: int, mark: Mark) -> Mark:
        """A mark that runs over two lines is placed in the second, which has its year."""
        index = bisect_right(self._starts, end - 1) - 1
        line, offset = self._lines[index], self._starts[index]
        box = line.box and part_of(line, max(0, start - offset), end - offset).box
        return mark._replace(
            place=line.place, box=[round(edge, 1) for edge in box] if box else None
        )


def _gap(line: Line) -> float:
    """The drop beyond which a new paragraph starts: in ems on a page, and else in blank lines."""
    return 2.6 if line.size else 1.0
