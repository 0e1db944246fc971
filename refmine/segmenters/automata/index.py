"""`automata.mds`, which says which automaton each journal uses."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from refmine.errors import ModelError, Problem, Report
from refmine.folding import fold
from refmine.segmenters.automata.checking import load_automaton
from refmine.segmenters.automata.model import Automaton
from refmine.segmenters.automata.segmenter import AutomatonSegmenter
from refmine.segmenters.files import read_model_text

MAX_AUTOMATA = 200
_ENTRY = re.compile(r"([^;\n]{1,300}+);([^;\n]{0,100}+);([^;\n]{1,200}\.amd)[ \t]*+(?:;|$)", re.I)


class Entry(NamedTuple):
    line: int
    journal: str
    root: str
    file: str


def looks_like(text: str) -> bool:
    return any(_ENTRY.match(line) for line in text.split("\n", 20)[:20])


def read_index(text: str, source: str, report: Report) -> Iterator[Entry]:
    """Lines of `journal;first block;file.amd;tag file`. The tag file is for Markup alone."""
    for number, line in enumerate(text.split("\n"), 1):
        if found := _ENTRY.match(line.strip()):
            journal, root, file = (part.strip() for part in found.groups())
            yield Entry(number, journal, root.lower(), file)
        elif line.strip():
            report(Problem(source, f"line {number}", "expected journal;tag;file.amd", line))


def open_index(
    path: Path, text: str, *, journal: str | None = None, report: Report = lambda problem: None
) -> AutomatonSegmenter:
    """The automata beside the index, or one journal's. Unusable ones go to `report`."""
    entries = list(read_index(text, str(path), report))
    if journal is not None:
        entries = [e for e in entries if fold(journal) in (fold(e.journal), fold(e.file[:-4]))]
        if not entries:
            raise ModelError(f"{path}: the index has no journal called {journal!r}")
    wanted = {(entry.file.lower(), entry.root): entry for entry in entries}
    if len(wanted) > MAX_AUTOMATA:
        raise ModelError(f"{path}: the index names over {MAX_AUTOMATA} automata")
    # Names are looked up, never joined to the folder: an index cannot reach outside it.
    beside = {file.name.lower(): file for file in path.parent.glob("*")}
    automata = []
    for entry in wanted.values():
        try:
            automata.append(_load(entry, beside))
        except ModelError as error:
            report(Problem(str(path), f"line {entry.line}", str(error)))
    if not automata:
        raise ModelError(f"{path}: no automaton that it names can be read from its folder")
    return AutomatonSegmenter(automata, path.stem)


def _load(entry: Entry, beside: dict[str, Path]) -> Automaton:
    if (file := beside.get(entry.file.lower())) is None:
        raise ModelError(f"{entry.file} is not beside the index")
    return load_automaton(read_model_text(file), entry.file, root=entry.root)
