"""`refmine works`: from references to the works that they cite."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refmine.cli._output import warn, write
from refmine.errors import Problem, RefmineError
from refmine.inputs.choices import Choices, Notes, Split
from refmine.reference import Reference

if TYPE_CHECKING:
    from refmine.cli._works_inputs import Parsed
    from refmine.works import Match, Matcher

app = typer.Typer()
commands = typer.Typer(
    help="Group references by work, match them, and report.", no_args_is_help=True
)
app.add_typer(commands, name="works")


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"


class Language(StrEnum):
    EN = "en"
    ES = "es"
    PT = "pt"


Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Files or folders; - is standard input.")
]
FormatOption = Annotated[
    Format | None, typer.Option("--format", help="Default: table on a terminal, otherwise jsonl.")
]
SplitOption = Annotated[Split, typer.Option("--split", help="As for parse.")]
Column = Annotated[str, typer.Option(metavar="NAME", help="As for parse.")]
NotesOption = Annotated[Notes, typer.Option("--notes", help="As for parse.")]
Model = Annotated[Path | None, typer.Option(help="As for parse.")]
Catalogues = Annotated[
    list[Path] | None,
    typer.Option(help="Records as CSL-JSON, Crossref's JSON, BibTeX, RIS or .nbib. Repeatable."),
]


@commands.command()
def group(
    files: Files,
    format_name: FormatOption = None,
    split: SplitOption = Split.AUTO,
    column: Column = "",
    notes: NotesOption = Notes.AUTO,
    model: Model = None,
) -> None:
    """Give the references to one work the same cluster, and merge their records."""
    with _parsed(files, Choices(split, column, notes), model) as parsed:
        from refmine.cli._works_groups import grouped

        write(grouped(parsed, as_table=_is_table(format_name)), None)


@commands.command()
def match(
    files: Files,
    catalogue: Catalogues = None,
    crossref: Annotated[
        str, typer.Option(metavar="EMAIL", help="Ask Crossref, giving it this contact address.")
    ] = "",
    openalex: Annotated[
        str, typer.Option(metavar="KEY", help="Ask OpenAlex, with this API key.")
    ] = "",
    format_name: FormatOption = None,
    split: SplitOption = Split.AUTO,
    column: Column = "",
    notes: NotesOption = Notes.AUTO,
    model: Model = None,
) -> None:
    """Find each reference's record in a catalogue, and say where the two disagree."""
    if not (catalogue or crossref or openalex):
        raise typer.BadParameter("give --catalogue, --crossref or --openalex")
    with (
        _parsed(files, Choices(split, column, notes), model) as parsed,
        _matcher(catalogue or [], crossref, openalex) as matcher,
    ):
        from refmine.formats.jsonl import dump

        as_table = _is_table(format_name)
        matches = map(matcher.match, parsed)
        write(
            (_described(each) if as_table else dump(each.to_dict()) + b"\n" for each in matches),
            None,
        )


@commands.command()
def report(
    files: Files,
    out: Annotated[Path, typer.Option(help="The HTML file to write.")],
    exports: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write the tables, networks and bibliometrix file."),
    ] = None,
    journals: Annotated[
        Path | None, typer.Option(help="A catalogue of journals, such as Latindex's export.")
    ] = None,
    catalogue: Catalogues = None,
    year: Annotated[
        int | None, typer.Option(min=1000, max=2999, help="Of the documents that state none.")
    ] = None,
    title: Annotated[str, typer.Option(help="For the heading.")] = "",
    language: Language = Language.EN,
    split: SplitOption = Split.AUTO,
    column: Column = "",
    notes: NotesOption = Notes.AUTO,
    model: Model = None,
) -> None:
    """Write one HTML file: the most cited works, authors and journals, ages, types and more."""
    with (
        _parsed(files, Choices(split, column, notes), model) as parsed,
        _matcher(catalogue or []) as matcher,
        _speaking(language),
    ):
        from frontend.report import as_csv, as_file
        from refmine.cli._works_inputs import corpus_of
        from refmine.works.reporting.files import FILES
        from refmine.works.reporting.tables import tables_of

        def refine(reference: Reference) -> Reference:
            if not catalogue or (found := matcher.match(reference)).is_doubtful or not found.item:
                return reference
            return replace(reference, csl={"ISSN": found.item.get("ISSN", "")} | found.record)

        corpus = corpus_of(parsed, refine, journals, year)
        if not corpus.citations:
            raise RefmineError("no references were read, so no report was written")
        tables = tables_of(corpus)
        write([as_file(corpus, tables, title)], out)
        if exports:
            for name, rows in tables.items():
                write(as_csv(name, rows), exports / f"{name}.csv")
            for name, file in FILES.items():
                write(file.write(corpus), exports / name)


@contextmanager
def _parsed(files: list[str], choices: Choices, model: Path | None) -> Iterator["Parsed"]:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from refmine.cli._works_inputs import Parsed

    parsed = Parsed(files, choices, model)
    yield parsed
    if parsed.had_faults:
        raise typer.Exit(1)


@contextmanager
def _matcher(paths: list[Path], crossref: str = "", openalex: str = "") -> Iterator["Matcher"]:
    """A bad record of a catalogue is only reported. A service that failed ends in status 1."""
    from refmine.cli._works_inputs import opened
    from refmine.reading.work_catalogues import read_works
    from refmine.reference import CslItem
    from refmine.works import Catalogue, Matcher
    from refmine.works.matching import Source

    def items() -> Iterator[CslItem]:
        for path in paths:
            with opened(path) as stream:
                yield from read_works(stream, str(path), warn)

    def note(problem: Problem) -> None:
        failures.append(problem)
        warn(problem)

    failures: list[Problem] = []
    with ExitStack() as stack:
        sources: list[Source] = [stack.enter_context(closing(Catalogue(items())))] if paths else []
        if crossref or openalex:
            from refmine.site.data_folder import open_data_folder
            from refmine.works.services import configured_sources

            sources += configured_sources(open_data_folder(), crossref, openalex)
        yield Matcher(sources, note)
    if failures:
        raise typer.Exit(1)


@contextmanager
def _speaking(language: str) -> Iterator[None]:
    """The report shares the site's templates and translations, but needs no data folder."""
    import django
    from django.conf import settings
    from django.utils import translation

    from refmine.site import translations

    if not settings.configured:
        translations.compile_all()
        settings.configure(LOCALE_PATHS=[translations.LOCALES])
        django.setup()
    with translation.override("pt-br" if language == Language.PT else str(language)):
        yield


def _is_table(format_name: Format | None) -> bool:
    return format_name == Format.TABLE if format_name else sys.stdout.isatty()


def _described(found: "Match") -> bytes:
    from refmine.cli._works_groups import printable
    from refmine.works.disagreements import disagreements
    from refmine.works.reporting.corpus import label_of

    lines = [found.reference.text, "    no match"]
    if item := found.item:
        doubt = " (doubtful)" if found.is_doubtful else ""
        lines[1] = f"    {found.confidence:.0%}{doubt} {label_of(item)} {item.get('DOI', '')}"
        lines += [
            f"    {variable}: {f'{cited}, but the record has ' if cited else ''}{recorded}"
            for variable, cited, recorded in disagreements(found.reference.csl or {}, item)
        ]
    return b"".join(map(printable, lines))
