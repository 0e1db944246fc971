"""Plain text: lines to reference strings."""

from collections.abc import Iterable, Iterator
from typing import BinaryIO

from refmine.errors import Problem, Report, worded
from refmine.inputs.decoding import open_text
from refmine.inputs.limits import MAX_CHARACTERS
from refmine.inputs.streams import numbered_lines
from refmine.reference import MAX_REFERENCE_LENGTH, Reference

_MAX_LINE = 1_000_000


def read_lines(
    stream: BinaryIO, source: str, report: Report, longest: int = _MAX_LINE
) -> Iterator[tuple[int, str]]:
    """Each line with its number, blank ones too. One is cut just past `longest` characters."""
    for number, text in numbered_lines(open_text(stream, source), longest):
        if "\0" in text:
            report(Problem(source, f"line {number}", worded("the line holds binary data"), text))
        else:
            # DOS editors end a file with Ctrl-Z.
            yield number, text.rstrip("\x1a")


def read_long_lines(stream: BinaryIO, source: str, report: Report) -> Iterator[tuple[int, str]]:
    """For formats that put a whole list of references on one line. None is ever cut."""
    for number, text in read_lines(stream, source, report, MAX_CHARACTERS):
        if len(text) > MAX_CHARACTERS:
            cause = worded("the line has over %(limit)s characters", limit=MAX_CHARACTERS)
            report(Problem(source, f"line {number}", cause, text[:MAX_REFERENCE_LENGTH]))
        else:
            yield number, text


def checked(
    texts: Iterable[tuple[int, str]], source: str, unit: str, report: Report
) -> Iterator[Reference]:
    """A reference for each text that is not blank. `unit` is what their numbers count."""
    position = 0
    for number, text in texts:
        if not (text := text.strip()):
            continue
        if cause := length_fault(text):
            report(Problem(source, f"{unit} {number}", cause, text))
        else:
            position += 1
            yield Reference(text, source={"name": source, "position": position, unit: number})


def length_fault(text: str) -> str | None:
    """Why a text is too long to be a reference, if it is."""
    if len(text) <= MAX_REFERENCE_LENGTH:
        return None
    template = worded("the reference has %(size)s characters; the limit is %(limit)s")
    if len(text) >= _MAX_LINE:
        template = worded("the reference has over %(size)s characters; the limit is %(limit)s")
    return template % {
        "size": f"{min(len(text), _MAX_LINE):,}",
        "limit": f"{MAX_REFERENCE_LENGTH:,}",
    }
