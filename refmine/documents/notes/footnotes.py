"""The notes at the foot of a page, or in its margin."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from refmine.documents.lines import Line
from refmine.documents.lists.headings import opens_list
from refmine.documents.notes.endnotes import opens_notes
from refmine.documents.notes.note import Label, Printed, ends_sentence, label_of

# In a law review the notes outweigh the body, so the body is the largest type with this share.
_LEAST_BODY_SHARE = 0.15
_SMALLER = 0.95
# In ems between baselines: more than the space between two lines of one note.
_SET_OFF = 1.9
# A running foot or a page number may be left under the notes.
_LINES_BELOW = 2
_NOTES_A_PAGE = 20
# What OCR makes of a small raised number.
_MISREAD_LABEL = re.compile(r"[\d*'\"‘’“”!?°®%&$#>|+]{1,4} ")


@dataclass
class _Foot:
    """The small type that ends a column."""

    #: What stands before the first label, and may go on with an earlier note.
    lead: list[Line]
    notes: list[Printed]
    #: Whether the page's body has the marks of most of these notes.
    is_marked: bool
    is_under_body: bool

    @property
    def numbers(self) -> list[int]:
        return [number for note in self.notes if (number := note.label.number) is not None]


def find_footnotes(lines: list[Line], *, boldly: bool) -> list[Printed]:
    feet = list(_feet(_without_running_feet(lines)))
    vouched = _vouched_for(feet)
    is_sure = {id(foot) for foot in vouched}
    has_feet = sum(foot.is_under_body for foot in feet) > 1
    notes: list[Printed] = []
    for foot in feet:
        is_taken = id(foot) in is_sure or (boldly and has_feet and foot.is_under_body)
        if foot.lead and (broken := _broken_note(notes, foot)):
            broken.lines += foot.lead
        elif foot.lead and boldly and is_taken and _is_set_off(foot.lead[0]):
            # Where labels are legible, what has none is an imprint or a table's key.
            notes += _unlabelled(foot.lead) if foot.lead[0].is_ocr or not vouched else []
        # A chart's scale counts on too.
        notes += filter(_has_words, foot.notes) if is_taken else ()
    return _in_order(notes)


def _has_words(note: Printed) -> bool:
    return any(letter.isalpha() for line in note.lines for letter in line.text)


def _without_running_feet(lines: list[Line]) -> list[Line]:
    """A journal's address under every page would pass for the end of a note."""
    counts = Counter(line.text for line in lines)
    usual = max(3, len({line.place for line in lines}) / 2)
    return [line for line in lines if counts[line.text] < usual or label_of(line)]


def _feet(lines: list[Line]) -> Iterator[_Foot]:
    small = _SMALLER * _body_size(lines)
    marks = _marks(lines)
    last, is_headed = 0, False
    for _, group in groupby(lines, lambda line: (line.place, line.column)):
        column = list(group)
        start, end = _small_end(column, small, marks[column[0].place])
        for run in _above_the_end(column[:start], small):
            yield _foot(run, marks[column[0].place], last, is_under_body=True)
        if start:
            is_headed = any(map(_is_heading, column[max(start - 2, 0) : start]))
        tail = column[start:end]
        heading = next((index for index, line in enumerate(tail) if _is_heading(line)), None)
        if not is_headed and (tail := tail[:heading]):
            foot = _foot(tail, marks[column[0].place], last, is_under_body=start > 0)
            last = foot.numbers[-1] if foot.numbers else last
            yield foot
        is_headed = is_headed or heading is not None


def _body_size(lines: list[Line]) -> float:
    letters: Counter[float] = Counter()
    for line in lines:
        letters[round(line.size * 2) / 2] += len(line.text)
    least = min(_LEAST_BODY_SHARE * letters.total(), max(letters.values(), default=0))
    return max((size for size, count in letters.items() if count >= least), default=0)


def _marks(lines: list[Line]) -> dict[int, set[str]]:
    """The raised numbers and signs of each page, less those that open a line."""
    marks: dict[int, set[str]] = defaultdict(set)
    for line in lines:
        marks[line.place].update(line.superscripts[line.starts_raised :])
    return marks


def _is_heading(line: Line) -> bool:
    return opens_list(line.text) or opens_notes(line.text)


def _small_end(column: list[Line], small: float, marks: set[str]) -> tuple[int, int]:
    """Where a column's last run of small type starts and ends."""
    end = len(column)
    while end and column[end - 1].size >= small and len(column) - end <= _LINES_BELOW:
        end -= 1
    if (
        end
        and len(column) - end <= _LINES_BELOW
        and (end == len(column) or _is_set_off(column[end]))
    ):
        start = end
        while start and column[start - 1].size < small:
            start -= 1
        return start, end
    # Typescripts have their notes in the body's type.
    for index, line in enumerate(column[1:], 1):
        if line.starts_raised and line.superscripts[0] in marks and _is_set_off(line):
            return index, len(column)
    return len(column), len(column)


def _above_the_end(lines: list[Line], small: float) -> Iterator[list[Line]]:
    """Notes that end a box, or that have a figure under them."""
    runs = [list(run) for _, run in groupby(lines, lambda line: line.size < small)]
    for above, run in pairwise(runs):
        if run[0].size >= small or not (_is_set_off(run[0]) and label_of(run[0])):
            continue
        labels = {label.name for line in run if (label := label_of(line))}
        is_marked_above = any(labels.intersection(line.superscripts) for line in above)
        if is_marked_above and not any(map(_is_heading, [*above[-2:], *run])):
            yield run


def _is_set_off(line: Line) -> bool:
    return line.drop is None or line.drop > _SET_OFF


def _foot(tail: list[Line], marks: set[str], last: int, *, is_under_body: bool) -> _Foot:
    labels = [label_of(line) for line in tail]
    to_come = Counter(label.number for label in labels if label)
    lead: list[Line] = []
    notes: list[Printed] = []
    is_open = True
    for index, (line, label) in enumerate(zip(tail, labels, strict=True)):
        if label:
            to_come[label.number] -= 1
        is_fresh = not index or _is_set_off(line) or ends_sentence(tail[index - 1])
        if label and (line.starts_raised or _opens(label, notes, marks, last, to_come, is_fresh)):
            notes.append(Printed(label, [line]))
            last, is_open = label.number or last, True
        elif not notes:
            lead = [line] if _is_set_off(line) else [*lead, line]
        elif is_open := is_open and (line.drop or 0) < 1.5 * _SET_OFF:
            notes[-1].lines.append(line)
    is_marked = 2 * sum(note.label.name in marks for note in notes) > len(notes)
    return _Foot(lead, notes, is_marked, is_under_body)


def _opens(
    label: Label,
    above: list[Printed],
    marks: set[str],
    last: int,
    to_come: Counter[int | None],
    is_fresh: bool,
) -> bool:
    """Whether a number opens a note, and is not a page or a day that starts a line."""
    if label.number is None:
        return is_fresh
    if to_come[label.number] and not is_fresh:
        return False
    if label.number == last + 1:
        return label.name.isdecimal() or is_fresh
    if above and above[-1].label.number:
        return is_fresh and label.name.isdecimal() and 0 < label.number - last <= 3
    is_known = label.name in marks or label.name == "1" or to_come[label.number + 1] > 0
    return is_fresh and (is_known or (label.name.isdecimal() and 0 < label.number - last <= 3))


def _vouched_for(feet: list[_Foot]) -> list[_Foot]:
    """Those whose marks were seen, or whose numbers carry on from one page's foot to another's."""
    numbered = [foot for foot in feet if foot.numbers]
    restarts = sum(foot.numbers[0] == 1 and foot.is_under_body for foot in numbered)
    linked = set()
    for before, after in pairwise(numbered):
        step = after.numbers[0] - before.numbers[-1]
        if after.is_under_body and (0 < step <= 3 or (after.numbers[0] == 1 and restarts > 3)):
            linked |= {id(before), id(after)}
    return [foot for foot in feet if foot.is_marked or id(foot) in linked]


def _broken_note(notes: list[Printed], foot: _Foot) -> Printed | None:
    """The note that a foot's first lines go on with. One in the margin need not be the last."""
    first = foot.lead[0]
    beside = [
        note
        for note in notes[-_NOTES_A_PAGE:-1]
        if note.lines[-1].place == first.place and abs(note.lines[-1].left - first.left) < first.em
    ]
    return next((note for note in [*notes[-1:], *beside[-1:]] if _goes_on(note, foot)), None)


def _goes_on(note: Printed, foot: _Foot) -> bool:
    last, first = note.lines[-1], foot.lead[0]
    if first.place - last.place > 1 or abs(first.size - last.size) > 0.04 * last.size:
        return False
    if not ends_sentence(last):
        return foot.is_under_body or bool(foot.notes) or first.place == last.place
    # A note may be broken between two sentences. The next label shows that none was missed.
    number = note.label.number
    return number is not None and foot.numbers[:1] == [number + 1]


def _unlabelled(lines: list[Line]) -> list[Printed]:
    """Notes whose labels were lost or misread. One ends where a line stops short."""
    margin = max(line.right for line in lines)
    notes: list[Printed] = []
    for index, line in enumerate(lines):
        above = lines[index - 1]
        misread = _MISREAD_LABEL.match(line.text)
        if not index or (ends_sentence(above) and (misread or above.right < margin - 2 * line.em)):
            notes.append(Printed(Label("?", misread.end() if misread else 0), []))
        notes[-1].lines.append(line)
    return notes


def _in_order(notes: list[Printed]) -> list[Printed]:
    """A note in the margin is read before those of the columns beside it."""
    ordered = []
    for _, group in groupby(notes, lambda note: note.lines[0].place):
        page = list(group)
        numbers = [note.label.number or 0 for note in page]
        is_one_series = all(numbers) and max(numbers) - min(numbers) == len(page) - 1
        ordered += sorted(page, key=lambda note: note.label.number or 0) if is_one_series else page
    return ordered
