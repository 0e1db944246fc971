"""Numbered notes that follow an article or a chapter."""

import re

from refmine.documents.lines import Line
from refmine.documents.lists.headings import opens_list
from refmine.documents.notes.note import Printed, ends_sentence, label_of
from refmine.folding import fold

_HEADING = re.compile(
    r"(?:\d{1,2}|[ivx]{1,4})?(?:(?:end|foot)?notes|notas|note|anmerkungen|endnoten|fu(?:ss|ß)noten)"
    r"(?:finales|finais|al(?:final|pie)(?:depagina)?|de(?:fi[mn]|rodape|basdepage)|explicativas"
    r"|(?:to|del?|al|do|du|zum?)(?:chapter|capitulo|chapitre|kapitel)\w{1,4})?"
)
# Words that notes have and a list of references has not.
_NOTE_WORDS = re.compile(
    r"\b(?:ib[ií]d(?:em)?|op\. ?cit|ob\. ?cit|supra|ebd|ebenda|a\. ?a\. ?O|vgl|siehe|v[eé]ase"
    r"|cfr?\.|see also|voir)(?!\w)",
    re.IGNORECASE,
)
_LEAST_NOTE_WORDS = 0.15
# In characters: a series has ended when so many go by without a label.
_LONGEST_NOTE = 6_000
_FEWEST_UNHEADED = 3


def opens_notes(text: str) -> bool:
    """Whether a line is a heading such as `Notas`."""
    if len(text) > 40 or text.islower():
        return False
    return bool(_HEADING.fullmatch(re.sub(r"[\W_]", "", fold(text))))


def find_endnotes(lines: list[Line]) -> list[Printed]:
    notes: list[Printed] = []
    index = 0
    while index < len(lines):
        label = label_of(lines[index])
        above = lines[max(index - 3, 0) : index] if label else []
        is_headed = any(opens_notes(line.text) for line in above)
        if not label or not (label.number == 1 or (is_headed and label.number)):
            index += 1
            continue
        run, end = _run(lines, index, may_restart=is_headed)
        is_under_list_heading = any(opens_list(line.text) for line in above)
        if _reads_as_notes(run) or (is_headed and not is_under_list_heading):
            notes += run
        index = end
    return notes


def _run(lines: list[Line], start: int, *, may_restart: bool) -> tuple[list[Printed], int]:
    """The notes that count on from this line, and the index after their last line."""
    notes: list[Printed] = []
    last = since = 0
    opening = start
    for index in range(start, len(lines)):
        line = lines[index]
        if since > _LONGEST_NOTE or (notes and (opens_list(line.text) or opens_notes(line.text))):
            break
        label = label_of(line)
        number = (label.number or 0) if label else 0
        if notes and number == 1 and not may_restart and _is_fresh(lines, index):
            break
        if label and (not notes or _counts_on(number, last, lines, index)):
            if notes and number != last + 1:
                notes[-1].lines = _own_lines(notes[-1].lines)
            notes.append(Printed(label, []))
            last, since, opening = number, 0, index
        notes[-1].lines.append(line)
        since += len(line.text)
    notes[-1].lines = _own_lines(notes[-1].lines)
    return notes, opening + len(notes[-1].lines)


def _counts_on(number: int, last: int, lines: list[Line], index: int) -> bool:
    if _is_fresh(lines, index):
        return number == 1 or 0 < number - last <= 3
    # A day or a page may start a line, and then the true label is still to come.
    later = (label_of(line) for line in lines[index + 1 : index + 8])
    return number == last + 1 and all(label.number != number for label in later if label)


def _is_fresh(lines: list[Line], index: int) -> bool:
    above, line = lines[index - 1], lines[index]
    is_apart = above.is_bold or (line.drop or 0) > (1.6 if line.size else 0)
    return line.starts_raised or is_apart or ends_sentence(above)


def _own_lines(lines: list[Line]) -> list[Line]:
    """No label ends the last note of a series: a blank, a heading or another type does."""
    for index, line in enumerate(lines[1:], 1):
        if line.size:
            is_apart = (line.drop or 0) > 2.1 or abs(line.size - lines[0].size) > 0.1 * line.size
        else:
            is_apart = line.place != lines[0].place
        if (is_apart or line.is_bold or line.is_heading) and not lines[index - 1].text.isdecimal():
            return lines[:index]
    return lines


def _reads_as_notes(run: list[Printed]) -> bool:
    """A numbered section of the body cites too, but not in its first words."""
    openings = (" ".join(line.text for line in note.lines[:2])[:100] for note in run)
    count = sum(bool(_NOTE_WORDS.search(opening)) for opening in openings)
    return len(run) >= _FEWEST_UNHEADED and count >= max(2, _LEAST_NOTE_WORDS * len(run))
