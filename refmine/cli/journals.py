"""`refmine journals`."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from refmine.cli._output import warn, write_out
from refmine.errors import InputError, Problem
from refmine.reading import Split

app = typer.Typer()
group = typer.Typer(help="Link publications to the journals of a catalogue.", no_args_is_help=True)
app.add_typer(group, name="journals")


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    TURTLE = "turtle"
    JSONLD = "jsonld"


@group.command()
def link(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A table of publications, or references; - is standard input."
        ),
    ],
    catalogue: Annotated[
        Path, typer.Option(help="A Latindex export, DOAJ's CSV or a table of titles and ISSNs.")
    ],
    enrich: Annotated[
        list[Path] | None, typer.Option(help="ROAD's table or the ISSN-L table. Repeatable.")
    ] = None,
    format_name: Annotated[
        Format | None,
        typer.Option("--format", help="Default: table on a terminal, otherwise jsonl."),
    ] = None,
    searxng: Annotated[
        str, typer.Option(metavar="URL", help="Search the web through this SearXNG instance.")
    ] = "",
    crossref: Annotated[
        str, typer.Option(metavar="EMAIL", help="Ask Crossref, giving it this contact address.")
    ] = "",
    split: Annotated[Split, typer.Option(help="As for `refmine parse`.")] = Split.AUTO,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="A table's column of whole references.")
    ] = None,
    model: Annotated[Path | None, typer.Option(help="The model that parses references.")] = None,
) -> None:
    """Say which journal each row or reference appeared in, and on what evidence."""
    from refmine import journals
    from refmine.cli._parse_jobs import LazySegmenter
    from refmine.journals import writing
    from refmine.reading.publications import read_publications

    problems: list[Problem] = []

    def report(problem: Problem) -> None:
        problems.append(problem)
        warn(problem)

    with _opened(file) as stream:
        # The index is a million small objects, none of them garbage.
        gc.disable()
        with _opened(str(catalogue)) as table:
            listed = journals.read_catalogue(table, str(catalogue), warn)
        for path in enrich or ():
            with _opened(str(path)) as table:
                listed = journals.enrich(listed, table, str(path), warn)
        linker = journals.Linker(journals.Index(listed))
        gc.freeze()
        gc.enable()
        source = "standard input" if file == "-" else file
        links = linker.link_all(
            read_publications(
                stream, source, report, LazySegmenter(model), split=split, column=column
            )
        )
        if searxng or crossref:
            from refmine.journals.web import WebLinker, configured_searches
            from refmine.site.data_folder import open_data_folder

            searches = configured_searches(open_data_folder(), searxng, crossref)
            links = map(WebLinker(linker, searches, report).refine, links)
        writers = {name: each.write for name, each in writing.FORMATS.items()}
        writers |= {"table": writing.write_table, "csv": partial(writing.write_csv, carry=True)}
        write_out(writers[format_name or ("table" if sys.stdout.isatty() else "jsonl")](links))
    if problems:
        raise typer.Exit(1)


@contextmanager
def _opened(name: str) -> Iterator[BinaryIO]:
    try:
        opened = nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(name, None, f"cannot be read: {error.strerror}") from None
    with opened as stream:
        yield stream
