"""`refmine parse`: files of references to fields and records."""

import os
import shutil
import sys
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli import _parse_exports as exports
from refmine.cli._output import write_out
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS
from refmine.inputs.choices import Choices, Notes, Ocr, Split

app = typer.Typer()


@app.command()
def parse(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Files or folders to read; - is standard input."),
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
    each_document: exports.EachDocument = None,
    style: exports.Style = "",
    locale: exports.Locale = "",
    citing_doi: exports.CitingDoi = "",
    depositor: exports.Depositor = "",
    depositor_email: exports.DepositorEmail = "",
) -> None:
    """Find the references in documents, lists or tables, and split them into fields."""
    to_files = each_document is not None
    on_terminal = sys.stdout.isatty() and not to_files
    format_name = exports.chosen_format(format_name, on_terminal, is_styled=bool(style or locale))
    options = Options(
        style=exports.style_of(style),
        locale=locale,
        citing_doi=citing_doi,
        depositor=depositor,
        depositor_email=depositor_email,
    )
    exports.check(format_name, options)
    # numpy would start a thread for each core, in each process, and use none of them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from refmine.cli._parse_inputs import Inputs
    from refmine.cli._parse_jobs import Job, LazySegmenter, run
    from refmine.cli._parse_progress import Progress

    colour = on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    job = Job(model, format_name, colour, shutil.get_terminal_size((100, 24)).columns, to_files)
    choices = Choices(split, column or "", notes, ocr, ocr_languages)
    with Progress(shown=not quiet and not on_terminal) as progress:
        inputs = Inputs(files, choices, LazySegmenter(model), progress)
        options = replace(options, warn=lambda doubt: progress.say(f"refmine: {doubt}"))
        with run(job, inputs, jobs, progress.advance) as results:
            if job.writes_output:
                write_out(map(b"".join, results))
            else:
                references = chain.from_iterable(results)
                exports.deliver(references, WRITERS[format_name], options, each_document, files)
    if inputs.had_faults:
        raise typer.Exit(1)
