"""What the `corpus` and `evaluate` commands read and write."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._output import warn, write
from refmine.reference import Reference

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...", help="Labelled files in any format, or folders; - is standard input."
    ),
]
LeaveOut = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE",
        help="Leave out references whose titles occur in this labelled file or folder, or in "
        "these BibTeX, RIS or CSL-JSON records. May be repeated.",
    ),
]


def labelled(files: list[Path]) -> Iterator[Reference]:
    from training.corpus.files import load_labelled

    return load_labelled(files, warn)


def save(references: Iterable[Reference], output: Path | None) -> None:
    from refmine.formats import jsonl

    write(jsonl.write(references), output)
