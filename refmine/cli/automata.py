"""`refmine automata`: check SciELO's `.amd` files, and mark references with them."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refmine.cli._output import warn, write
from refmine.errors import InputError, ModelError, Problem
from refmine.reading import Split

if TYPE_CHECKING:
    from refmine.segmenters.automata import AutomatonSegmenter, Trace

app = typer.Typer()
group = typer.Typer(no_args_is_help=True, help="Check and run SciELO's .amd automata.")
app.add_typer(group, name="automata")


@group.command()
def check(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help=".amd files, indexes or folders.")
    ],
) -> None:
    """List errors and warnings by line. The exit status is 1 if a file does not load."""
    from training.corpus.files import files_under

    paths = [file for path in files for file in files_under(path, (".amd",))]
    loaded = 0
    for path in paths:
        try:
            loaded += _check(path)
        except ModelError as error:
            typer.echo(str(error))
    typer.echo(f"Files that load: {loaded} of {len(paths)}.")
    raise typer.Exit(int(loaded < len(paths)))


def _check(path: Path) -> bool:
    from refmine.segmenters.automata import diagnose, index
    from refmine.segmenters.files import read_model_text

    def report(problem: Problem) -> None:
        typer.echo(f"{path}, {problem.place}: warning: {problem.cause}")

    text = read_model_text(path)
    if index.looks_like(text):
        index.open_index(path, text, report=report)
        return True
    findings = diagnose(text)
    for finding in findings:
        typer.echo(f"{path}, line {finding.line}: {finding.severity}: {finding.message}")
    return all(finding.severity != "error" for finding in findings)


@group.command()
def mark(
    automaton: Annotated[Path, typer.Argument(help="An .amd file, or an automata.mds index.")],
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="References; - is standard input.")
    ],
    journal: Annotated[
        str | None, typer.Option(help="With an index: the journal whose automaton to use.")
    ] = None,
    readings: Annotated[
        int, typer.Option(min=1, max=10_000, help="Readings to print for each, best first.")
    ] = 1,
    split: Annotated[Split, typer.Option(help="As in refmine parse.")] = Split.AUTO,
) -> None:
    """Print references in SciELO's tagged form, and say where any of them stops."""
    from refmine.reading import read_references
    from training.corpus.files import opened

    segmenter = _open(automaton, journal)
    problems: list[Problem] = []

    def report(problem: Problem) -> None:
        problems.append(problem)
        warn(problem)

    def lines(file: Path) -> Iterator[bytes]:
        for stream, source in opened([file]):
            references = read_references(stream, source, split=split, report=report)
            for number, reference in enumerate(references, 1):
                found = segmenter.trace(reference.text, readings)
                for remark in _remarks(found, reference.text):
                    warn(Problem(source, f"reference {number}", remark))
                marked = "".join(f"{reading.tagged}\n" for reading in found.readings)
                yield (marked + "\n" * (readings > 1)).encode(errors="replace")

    for file in files:
        try:
            write(lines(file), None)
        except InputError as error:
            report(error.problem)
    raise typer.Exit(int(bool(problems)))


def _open(path: Path, journal: str | None) -> "AutomatonSegmenter":
    from refmine.segmenters.automata import AutomatonSegmenter, index
    from refmine.segmenters.files import read_model_text

    text = read_model_text(path)
    if index.looks_like(text):
        return index.open_index(path, text, journal=journal)
    if journal is not None:
        raise typer.BadParameter("it needs an index, not an .amd file", param_hint="--journal")
    return AutomatonSegmenter.from_text(text, str(path))


def _remarks(found: "Trace", text: str) -> Iterator[str]:
    if found.is_cut_short:
        yield "the limit on work was reached, so readings may be missing"
    if stop := found.stop:
        rest = text[stop.position : stop.position + 25]
        place = f"character {stop.position + 1} ({rest!r})" if rest else "the end of the text"
        ways = (f'{way.tag} up to "{way.delimiter}" (line {way.line})' for way in stop.expected)
        expected = " or ".join(ways) or "the end of the reference"
        yield f"stops at {place} in state {stop.state} of {stop.block}; expected {expected}"
