"""A recipe for the tagger of notes, and the notes that its sources give. Imports no torch."""

from dataclasses import dataclass
from pathlib import Path
from random import Random

from refmine.errors import InputError, Report
from refmine.reference import Reference
from training.corpus.compose.pools import Pools
from training.corpus.files import load_labelled
from training.corpus.records import load_records
from training.neural.recipes import recipe_table
from training.notes.examples import Example, linked_books, sentences
from training.notes.writing import NoteWriter

_KINDS = ("notes", "labelled", "records", "prose")


@dataclass(frozen=True, kw_only=True)
class Source:
    kind: str
    path: str
    credit: str = ""
    licence: str = ""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    sources: tuple[Source, ...]
    seed: int = 1
    epochs: int = 4
    #: How many notes an epoch has from the grammar, and how many real ones.
    written: int = 30_000
    real: int = 0


def read_recipe(path: Path) -> Recipe | None:
    """None for the recipe of any other network."""
    if (table := recipe_table(path, "notes")) is None:
        return None
    try:
        sources = tuple(Source(**source) for source in table.pop("source", ()))
        recipe = Recipe(sources=sources, **table)
    except TypeError as error:
        raise InputError(str(path), None, f"the recipe cannot be read: {error}") from None
    kinds = {source.kind for source in sources}
    if not kinds <= set(_KINDS) or not kinds & {"labelled", "records"}:
        cause = f"a source is one of {', '.join(_KINDS)}, and one must be labelled or records"
        raise InputError(str(path), None, cause)
    if not all(isinstance(value, int) and value >= 0 for value in table.values()):
        raise InputError(str(path), None, "seed, epochs, written and real are whole numbers")
    return recipe


class Supply:
    """Each epoch's notes. Every tenth real note is held out."""

    def __init__(self, recipe: Recipe, folder: Path, report: Report) -> None:
        pools = Pools()
        notes: list[Example] = []
        references: list[Reference] = []
        prose: list[str] = []
        for source in recipe.sources:
            path = folder / source.path
            if source.kind == "notes":
                notes += linked_books(path)
            elif source.kind == "labelled":
                references += load_labelled([path], report)
            elif source.kind == "records":
                pools.add_records(load_records([path], report))
            else:
                prose += sentences(path)
        pools.add_references(references)
        self._recipe = recipe
        self._writer = NoteWriter(pools, references, prose)
        self._real = [note for index, note in enumerate(notes) if index % 10]
        self.held_out = notes[::10]

    def epoch(self, number: int) -> list[Example]:
        rng = Random(f"{self._recipe.seed} {number}")
        real = rng.sample(self._real, min(self._recipe.real, len(self._real)))
        return real + [self._writer.note(rng) for _ in range(self._recipe.written)]
