"""`refmine styles`."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()
group = typer.Typer(help="The classifier that guesses a list's style family.", no_args_is_help=True)
app.add_typer(group, name="styles")


@group.command()
def train(
    records: Annotated[
        list[Path], typer.Argument(help="BibTeX, RIS or CSL-JSON files and folders.")
    ],
    out: Annotated[Path, typer.Option(help="The .npz file to write.", dir_okay=False)],
    lists: Annotated[int, typer.Option(min=2, help="Of each family, to train on.")] = 100,
    seed: Annotated[int, typer.Option(min=0, max=10**9)] = 1,
) -> None:
    """Train it on synthetic lists, and print its accuracy on held-out works and styles."""
    from dataclasses import replace

    from refmine.errors import InputError, Problem
    from training.corpus.records import load_records
    from training.corpus.splits import Split
    from training.corpus.styles import csl_styles

    csl_styles()  # says what to install, before any work is done
    if not out.parent.is_dir():
        raise InputError(str(out), None, "its folder does not exist")
    from training.styles.fitting import fit
    from training.styles.lists import make_lists
    from training.styles.measuring import GROUPS, measure

    skipped: list[Problem] = []
    items = load_records(records, skipped.append)
    for problem in skipped:
        typer.echo(str(problem), err=True)
    tests = make_lists(items, max(2, lists * 2 // 5), seed, Split.TEST)
    guesser = fit(make_lists(items, lists, seed, Split.TRAIN), seed)
    report = measure(guesser, tests)
    replace(guesser, report=report).save(out)
    for row in report["conditions"]:
        scores = (f"{name} {row[name]['accuracy']:.3f} of {row[name]['lists']}" for name in GROUPS)
        typer.echo(f"lists of {row['references']}, noise {row['noise']}: {', '.join(scores)}")
