"""What refmine says when it has read a document and is unsure of the result."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True, slots=True)
class Doubt:
    """A warning about a document. Unlike a `Problem`, it leaves the exit status at 0."""

    source: str
    #: A short, stable name for programs, such as `numbering-gap`.
    kind: str
    #: The English sentence, with a `%(name)s` for each of `values`.
    template: str
    values: Mapping[str, str | int] = field(default_factory=dict)
    #: What `number` counts: `page`, `paragraph`, `line` or `row`.
    unit: str = "page"
    number: int | None = None
    #: The position of the reference that it concerns or follows, counted from 1.
    position: int | None = None

    @property
    def message(self) -> str:
        return self.template % self.values

    @property
    def place(self) -> str | None:
        return None if self.number is None else f"{self.unit} {self.number}"

    @property
    def page(self) -> int | None:
        return self.number if self.unit == "page" else None

    def to_dict(self) -> dict[str, Any]:
        """JSON values, from which `Doubt(**values)` makes it again."""
        return asdict(self)

    def __str__(self) -> str:
        place = f"{self.place}: " if self.place else ""
        return f"{self.source}: warning: {place}{self.message}"


Warn = Callable[[Doubt], Any]


def gettext_noop(template: str) -> str:
    """Marks a template for the site's translations. The library itself speaks English."""
    return template


def ignore(doubt: Doubt) -> None:
    """For callers with nobody to tell."""
