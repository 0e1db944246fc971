"""A finder's recipe: a TOML file whose architecture is `finder`. Imports no torch."""

from dataclasses import dataclass
from pathlib import Path

from refmine.errors import InputError, RefmineError
from training.neural.recipes import recipe_table, updated

_KINDS = ("labelled", "records", "journals", "prose", "layouts")


@dataclass(frozen=True, kw_only=True)
class Source:
    name: str = ""
    #: One of `_KINDS`.
    holds: str = "labelled"
    path: str = ""
    credit: str = ""
    licence: str = ""


@dataclass(frozen=True, kw_only=True)
class Settings:
    seed: int = 1
    epochs: int = 4
    #: References to write from the records, beside the labelled ones.
    composed: int = 60_000
    #: Documents and pasted lists to lay out.
    documents: int = 5_000
    pasted: int = 7_000
    #: Paragraphs of one or more references, from which cuts inside a line are learnt.
    paragraphs: int = 40_000


@dataclass(frozen=True)
class Recipe:
    settings: Settings
    sources: tuple[Source, ...]


def read_recipe(path: Path) -> Recipe | None:
    """None for any other file. The reader of segmenters' recipes says what is wrong with those."""
    if (table := recipe_table(path, "finder")) is None:
        return None
    try:
        listed = table.pop("source", None)
        if not listed or not isinstance(listed, list):
            raise RefmineError("a recipe needs at least one [[source]]")
        sources = tuple(updated(Source(), source, "source") for source in listed)
        if not all(source.path and source.holds in _KINDS for source in sources):
            raise RefmineError(f"every [[source]] needs a path, and holds {', '.join(_KINDS)}")
        return Recipe(updated(Settings(), table, "recipe"), sources)
    except RefmineError as error:
        raise InputError(str(path), None, str(error)) from None
