"""The options of `refmine parse` that shape its output, and one file for each document."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._output import write, write_out
from refmine.errors import RefmineError
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS, Writer
from refmine.reference import Reference


def _text(metavar: str, meaning: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        metavar=metavar, help=meaning, rich_help_panel="Output"
    )
    return option


EachDocument = Annotated[
    Path | None, _text("PATH", "Write a file for each document, in this folder or .zip file.")
]
Style = Annotated[
    str,
    _text(
        "NAME",
        "For text, html and docx: apa (the default), abnt, vancouver, iso690, any other name of"
        " the CSL repository, or a .csl file.",
    ),
]
Locale = Annotated[str, _text("CODE", "The language of the style's wording, as es-MX or pt-BR.")]
CitingDoi = Annotated[str, _text("DOI", "For crossref: the document's own DOI, for a deposit.")]
Depositor = Annotated[str, _text("NAME", "For a Crossref deposit: who sends it.")]
DepositorEmail = Annotated[str, _text("ADDRESS", "Where Crossref reports on the deposit.")]


def chosen_format(name: str | None, on_terminal: bool, *, is_styled: bool) -> str:
    name = name or ("text" if is_styled else "table" if on_terminal else "jsonl")
    if name not in WRITERS:
        message = f"{name!r} is not one of {', '.join(WRITERS)}."
    elif on_terminal and WRITERS[name].is_binary:
        message = f"{name} is binary: redirect the output to a file."
    elif is_styled and not WRITERS[name].is_styled:
        message = "--style and --locale need text, html or docx."
    else:
        return name
    raise typer.BadParameter(message, param_hint="--format")


def style_of(given: str) -> str | Path:
    return Path(given) if given.lower().endswith(".csl") else given or Options().style


def check(format_name: str, options: Options) -> None:
    """Before anything is parsed, so that a misspelt style costs no wait."""
    if format_name != "crossref" and (
        options.citing_doi or options.depositor or options.depositor_email
    ):
        message = "--citing-doi, --depositor and --depositor-email need crossref."
        raise typer.BadParameter(message, param_hint="--format")
    if WRITERS[format_name].takes_options:
        try:
            list(WRITERS[format_name].write((), options))
        except RefmineError as error:
            raise typer.BadParameter(str(error)) from None


def deliver(
    references: Iterator[Reference],
    writer: Writer,
    options: Options,
    target: Path | None,
    inputs: Iterable[str],
) -> None:
    """To standard output, or to `target` as a file for each document. Nothing, if there is none."""
    if (first := next(references, None)) is not None:
        references = chain([first], references)
        if target is None:
            write_out(writer.write(references, options))
        else:
            _write_each(references, writer, options, target, inputs)


def _write_each(
    references: Iterator[Reference],
    writer: Writer,
    options: Options,
    target: Path,
    inputs: Iterable[str],
) -> None:
    from refmine.formats import bundles

    given = [Path(name).resolve() for name in inputs]
    if target.suffix.lower() == ".zip":
        if target.resolve() in given:
            raise RefmineError(f"{target} is being read, so it cannot be written")
        write(bundles.zipped(bundles.files(references, writer, options)), target)
        return
    # No file that is being read may be replaced by its own references.
    folder = target.resolve()
    is_read = any(folder.is_relative_to(path) for path in given)
    taken = [path.name for path in folder.glob("*") if is_read or path in given]
    for name, chunks in bundles.files(references, writer, options, taken):
        write(chunks, target / name)
