"""`refmine flux`: build a FLUX-CiM knowledge base, and see what its steps do."""

from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._output import warn, write

app = typer.Typer()
group = typer.Typer(no_args_is_help=True, help="Segment from a catalogue, with FLUX-CiM.")
app.add_typer(group, name="flux")


@group.command()
def build(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="BibTeX, RIS, CSL-JSON, tables or labelled references, or folders of them.",
        ),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="BASE", help="File to write.")],
) -> None:
    """Build a knowledge base, for `refmine parse --model BASE`."""
    from refmine.reading.flux_catalogues import read_catalogues
    from refmine.segmenters.flux import build_base
    from training.corpus.files import files_under, opened

    paths = [file for path in files for file in files_under(path)]
    if output.resolve() in map(Path.resolve, paths) and str(output) != "-":
        raise typer.BadParameter("the base would replace one of its inputs", param_hint="--output")
    base = build_base(read_catalogues(opened(paths), warn))
    write([base.to_bytes()], output)
    fields = ", ".join(f"{label} {field.occurrences:,}" for label, field in base.fields.items())
    typer.echo(f"Records: {base.records:,}. Values: {fields}.", err=True)


@group.command()
def explain(
    base: Annotated[Path, typer.Argument(metavar="BASE")],
    references: Annotated[list[str], typer.Argument(metavar="REFERENCE...")],
) -> None:
    """Show each block of these references, and its field after each step."""
    from refmine.errors import RefmineError
    from refmine.inputs.plain import length_fault
    from refmine.segmenters.files import read_model_text
    from refmine.segmenters.flux import FluxSegmenter

    if cause := next(filter(None, map(length_fault, references)), None):
        raise RefmineError(cause)
    flux = FluxSegmenter.from_text(read_model_text(base), str(base))
    for steps in flux.steps(references):
        revised = steps.revisions[0].labels
        typer.echo(f"{'Matched':16}{'Bound':16}{'Revised':16}Block")
        for block, *labels in zip(steps.blocks, steps.matched, steps.bound, revised, strict=True):
            fields = "".join(f"{label or '?':16}" for label in labels)
            typer.echo(fields + steps.text[block.start : block.end])
        typer.echo(f"Authors: {' | '.join(flux.authors(steps.joined(revised)))}\n")
