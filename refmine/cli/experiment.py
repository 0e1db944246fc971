"""`refmine experiment`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def experiment(
    records: Annotated[
        list[Path], typer.Argument(help="BibTeX, RIS or CSL-JSON files and folders.")
    ],
    out: Annotated[Path, typer.Option(help="The folder for corpus, models and results.")],
    cora: Annotated[Path | None, typer.Option(help="The CORA files, to test on too.")] = None,
    architecture: Annotated[
        list[str] | None, typer.Option(help="May be repeated; by default the thesis's seven.")
    ] = None,
    preset: Annotated[str, typer.Option(help="cpu or paper.")] = "cpu",
    size: Annotated[int, typer.Option(min=20, help="References to train on.")] = 24_000,
    epochs: Annotated[int | None, typer.Option(min=1)] = None,
    batch_size: Annotated[int | None, typer.Option(min=1)] = None,
    seed: Annotated[int, typer.Option(min=0, max=10**9)] = 1,
    threads: Annotated[int, typer.Option(min=1)] = 1,
) -> None:
    """Train architectures on one synthetic corpus, run the thesis's tests, and print the tables.

    What is in --out already is kept, so run it again to resume or to add a model.
    """
    from refmine.cli._training import ProgressBar, Skipped, use_torch
    from training.neural.plans import THESIS_ARCHITECTURES, make_plan

    plans = [
        make_plan(name, preset, name=f"{name}-{preset}", seed=seed)
        for name in architecture or THESIS_ARCHITECTURES
    ]
    use_torch(threads)
    from training.experiments.corpus import ExperimentCorpus
    from training.experiments.running import read_results, run_experiment
    from training.experiments.tables import tables

    skipped = Skipped()
    corpus = ExperimentCorpus(records, out / "corpus", size, seed, skipped.add)
    with ProgressBar() as progress:
        progress.stage("synthesising")
        tests = corpus.tests(cora)
        skipped.tell(progress.console, out / "skipped.txt")
        for plan in plans:
            progress.console.print(f"{plan.name}, on {len(corpus.train):,} references")
            schedule = replace(
                plan.schedule,
                epochs=epochs or plan.schedule.epochs,
                batch_size=batch_size or plan.schedule.batch_size,
            )
            run_experiment(replace(plan, schedule=schedule), corpus, tests, out, progress)
    typer.echo(tables(read_results(out)))
