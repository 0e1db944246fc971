"""`refmine corpus`: make, convert, damage, sample and split labelled corpora."""

from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._corpus_io import Files, LeaveOut, labelled, save
from refmine.cli._output import warn, write

app = typer.Typer()
group = typer.Typer(no_args_is_help=True, help="Make, convert and split labelled corpora.")
app.add_typer(group, name="corpus")

Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="File to write. Default: standard output.")
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]


class Format(StrEnum):
    JSONL = "jsonl"
    CONLL = "conll"


@group.command()
def convert(
    files: Files,
    output: Output = None,
    output_format: Annotated[Format, typer.Option("--format")] = Format.JSONL,
    punc: Annotated[
        bool, typer.Option("--punc", help="In CoNLL, tag punctuation B-PUNC as the thesis does.")
    ] = False,
    comments: Annotated[
        bool, typer.Option("--comments", help="In CoNLL, keep the exact text, style and language.")
    ] = False,
    leave_out: LeaveOut = None,
) -> None:
    """Convert GIANT, CORA, Redalyc, CoNLL, AnyStyle, GROBID, JATS or JSON Lines."""
    from refmine.formats import conll

    if output_format is not Format.CONLL and (punc or comments):
        raise typer.BadParameter("--punc and --comments need --format conll")
    references = labelled(files)
    if leave_out:
        from refmine.records.work_keys import without_titles_in
        from training.corpus.overlap import cited_in

        references = without_titles_in(references, cited_in(leave_out, warn))
    if output_format is Format.CONLL:
        write(conll.write(references, punctuation=punc, comments=comments), output)
    else:
        save(references, output)


@group.command("synthesize", hidden=True)
@group.command()
def synthesise(
    records: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="BibTeX, RIS or CSL-JSON, or folders.")
    ],
    output: Output = None,
    count: Annotated[
        int | None, typer.Option(min=1, help="References to make. Default: one a record.")
    ] = None,
    style: Annotated[
        list[str] | None,
        typer.Option(
            help="A style, or thesis or redalyc for those seven. Repeat it. Default: all."
        ),
    ] = None,
    language: Annotated[
        list[str] | None, typer.Option(help="es, pt, en, fr or de. Repeat it. Default: all.")
    ] = None,
    noise: Annotated[float, typer.Option(min=0, max=1, help="The level of noise.")] = 0,
    seed: Seed = 0,
) -> None:
    """Render records through citation styles, with exact spans."""
    from training.corpus import styles, synthesis
    from training.corpus.noise import add_noise
    from training.corpus.records import load_records

    sets = {"thesis": styles.THESIS_STYLES, "redalyc": styles.REDALYC_STYLES}
    items = load_records(records, warn)
    references = synthesis.synthesise(
        items,
        count or max(len(items), 1),
        styles=[name for given in style for name in sets.get(given, [given])] if style else None,
        languages=language or styles.LANGUAGES,
        seed=seed,
        report=warn,
    )
    save(add_noise(references, noise, seed), output)


@group.command("styles")
def list_styles() -> None:
    """List the styles that `synthesise` takes, each with its family."""
    from training.corpus import styles

    names = (*styles.SHORT_NAMES, *styles.REDALYC_STYLES, *styles.csl_styles())
    write((f"{name}\t{styles.family(name)}\n".encode() for name in names), None)


@group.command("noise")
def add_noise_to(
    files: Files,
    output: Output = None,
    level: Annotated[float, typer.Option(min=0, max=1, help="0 changes nothing.")] = 0.3,
    seed: Seed = 0,
) -> None:
    """Damage references as typing, PDFs and OCR do, keeping the spans right."""
    from training.corpus.noise import add_noise

    save(add_noise(labelled(files), level, seed), output)


@group.command("language")
def tag_language(files: Files, output: Output = None) -> None:
    """Set each reference's language to that of its title, by a vote of three detectors."""
    from training.corpus.language import with_language

    save(map(with_language, labelled(files)), output)


@group.command()
def sample(
    files: Files,
    output: Output = None,
    each: Annotated[int, typer.Option(min=1, help="References for each style and type.")] = 10,
    seed: Seed = 0,
) -> None:
    """Sample evenly by style and type, in one pass."""
    from training.corpus.sampling import sample_evenly

    save(sample_evenly(labelled(files), each, seed), output)


@group.command()
def split(
    files: Files,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write in.")],
) -> None:
    """Write train.jsonl, validation.jsonl and test.jsonl, with each work on one side."""
    from training.corpus import splits

    for side, references in splits.split(labelled(files)).items():
        save(references, path := output / f"{side}.jsonl")
        typer.echo(f"{path}: {len(references):,} references")


@group.command()
def stats(files: Files) -> None:
    """Count references by language, type and style family, and fields by label."""
    from training.corpus.styles import family

    counts = {name: Counter[str]() for name in ("languages", "types", "style families", "fields")}
    for reference in labelled(files):
        counts["languages"][reference.language or "unstated"] += 1
        counts["types"][str((reference.csl or {}).get("type", "unstated"))] += 1
        counts["style families"][family(reference.style) if reference.style else "unstated"] += 1
        counts["fields"].update(span.label for span in reference.spans)
    typer.echo(f"references: {counts['languages'].total():,}")
    for name, counter in counts.items():
        typer.echo(f"{name}: " + ", ".join(f"{key} {n:,}" for key, n in counter.most_common()))
