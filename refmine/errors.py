"""How bad input is reported: an error stops a file, a problem skips one entry of it."""

from collections.abc import Callable
from dataclasses import dataclass


def worded(template: str, /, **values: object) -> str:
    """A cause in English. The site knows it again by its template, and shows it translated.

    Values named `cause`, `advice`, `kind` or `place` are translated in their turn, and whole
    numbers get commas between thousands. A cause names no flag, since the site shows it too.
    """
    grouped = {
        name: f"{each:,}" if isinstance(each, int) else each for name, each in values.items()
    }
    return template % grouped if values else template


class RefmineError(Exception):
    """A failure whose message is written for the user."""


@dataclass(frozen=True, slots=True)
class Problem:
    """Why one entry of a file was left out."""

    source: str
    place: str | None
    cause: str
    #: The entry's text, where there is one, so that a report loses nothing.
    text: str = ""

    def __str__(self) -> str:
        where = f"{self.source}, {self.place}" if self.place else self.source
        return f"{where}: {self.cause}"


Report = Callable[[Problem], None]


class InputError(RefmineError):
    """A whole file or argument cannot be used."""

    def __init__(self, source: str, place: str | None, cause: str) -> None:
        super().__init__(source, place, cause)
        self.problem = Problem(source, place, cause)

    def __str__(self) -> str:
        return str(self.problem)


class ModelError(RefmineError):
    """A model is missing, damaged or of an unknown format."""
