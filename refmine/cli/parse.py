"""`refmine parse`: files of references to fields and records."""

import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._output import write_out
from refmine.formats.registry import WRITERS
from refmine.inputs.choices import Choices, Notes, Ocr, Split

app = typer.Typer()


@app.command()
def parse(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Files to read; - is standard input.")
    ],
    split: Annotated[
        Split,
        typer.Option(help="auto finds the list and joins wrapped entries; lines takes each line."),
    ] = Split.AUTO,
    column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The name or number of a table's column of references."),
    ] = None,
    notes: Annotated[
        Notes, typer.Option(help="When to read footnotes and endnotes. auto: if there is no list.")
    ] = Notes.AUTO,
    ocr: Annotated[
        Ocr, typer.Option(help="Which scanned pages to read. likely: where the list should be.")
    ] = Ocr.LIKELY,
    ocr_languages: Annotated[
        str, typer.Option(metavar="CODES", help="Of scanned pages, as spa,eng. Default: detected.")
    ] = "",
    format_name: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help=f"One of {', '.join(WRITERS)}. Default: table on a terminal, otherwise jsonl.",
        ),
    ] = None,
    model: Annotated[
        Path | None, typer.Option(help="The model to use in place of the shipped one.")
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, max=256, help="Processes to parse with.")] = 1,
    quiet: Annotated[bool, typer.Option("--quiet", help="Show no progress.")] = False,
) -> None:
    """Find the references in documents, lists or tables, and split them into fields."""
    on_terminal = sys.stdout.isatty()
    format_name = format_name or ("table" if on_terminal else "jsonl")
    if format_name not in WRITERS:
        message = f"{format_name!r} is not one of {', '.join(WRITERS)}."
        raise typer.BadParameter(message, param_hint="--format")
    if on_terminal and WRITERS[format_name].is_binary:
        message = f"{format_name} is binary: redirect the output to a file."
        raise typer.BadParameter(message, param_hint="--format")
    # numpy would start a thread for each core, in each process, and use none of them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from refmine.cli._parse_inputs import Inputs
    from refmine.cli._parse_jobs import Job, LazySegmenter, run
    from refmine.cli._parse_progress import Progress

    colour = on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    job = Job(model, format_name, colour, shutil.get_terminal_size((100, 24)).columns)
    choices = Choices(split, column or "", notes, ocr, ocr_languages)
    with Progress(shown=not quiet and not on_terminal) as progress:
        inputs = Inputs(files, choices, LazySegmenter(model), progress)
        with run(job, inputs, jobs, progress.advance) as output:
            write_out(output)
    if inputs.had_faults:
        raise typer.Exit(1)
