"""`refmine train`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refmine.errors import InputError

if TYPE_CHECKING:
    from training.neural.recipes import Recipe

app = typer.Typer()


@app.command()
def train(
    files: Annotated[
        list[Path], typer.Argument(help="A recipe (.toml), or labelled files and folders.")
    ],
    out: Annotated[Path, typer.Option(help="The model folder to create.")],
    data: Annotated[
        Path | None, typer.Option(help="Where the recipe's paths start; by default, beside it.")
    ] = None,
    architecture: Annotated[
        str | None,
        typer.Option(
            help="compact (the default), crf, bilstm, word2vec-bilstm, transformer, "
            "sliding-window, transformer-bilstm, sliding-window-bilstm or pretrained."
        ),
    ] = None,
    preset: Annotated[str | None, typer.Option(help="cpu (the default) or paper.")] = None,
    epochs: Annotated[int | None, typer.Option(min=1)] = None,
    seed: Annotated[int | None, typer.Option(min=0, max=10**9)] = None,
    bpemb: Annotated[
        str | None, typer.Option(help="A BPEmb .model file, or 'multi' to download that one.")
    ] = None,
    word2vec: Annotated[str | None, typer.Option(help="A file of word2vec vectors.")] = None,
    threads: Annotated[int, typer.Option(min=1)] = 1,
    encoder: Annotated[
        str | None,
        typer.Option(
            help="Fine-tune this encoder: a folder, or a name to download from Hugging Face."
        ),
    ] = None,
    per_epoch: Annotated[
        int | None, typer.Option(min=1, help="Draw at most so many references for each epoch.")
    ] = None,
) -> None:
    """Train a model. Run the same command again to resume an interrupted run."""
    from refmine.cli._training import ProgressBar, Skipped, use_torch

    if out.exists():
        raise InputError(str(out), None, "it exists already; name a new folder for the model")
    own = files, out, data, {"epochs": epochs, "seed": seed}, threads
    if _train_finder(*own) or _train_notes(*own):
        return
    if encoder and architecture not in (None, "pretrained"):
        raise typer.BadParameter(f"--architecture {architecture} takes no --encoder")
    recipe, folder = _recipe(files, "pretrained" if encoder else architecture, preset)
    recipe = replace(recipe, mix=replace(recipe.mix, limit=per_epoch or recipe.mix.limit))
    given = {"seed": seed, "bpemb": bpemb, "word2vec": word2vec, "pretrained": encoder}
    plan = replace(recipe.plan, **{k: v for k, v in given.items() if v is not None})  # type: ignore[arg-type]
    plan = replace(plan, schedule=replace(plan.schedule, epochs=epochs or plan.schedule.epochs))
    if plan.architecture == "pretrained" and not plan.pretrained:
        raise typer.BadParameter("--architecture pretrained needs --encoder")
    use_torch(threads)
    from training.neural import runs
    from training.neural.mixing import prepare

    skipped = Skipped()
    with ProgressBar() as progress:
        progress.stage("reading")
        prepared = prepare(replace(recipe, plan=plan), data or folder, skipped.add)
        workspace = out.with_name(f"{out.name}.run")
        skipped.tell(progress.console, workspace / "skipped.txt")
        runs.train(
            plan,
            prepared,
            out,
            workspace=workspace,
            watcher=progress,
            serving_only=recipe.serving_only,
        )
    for path in workspace.iterdir():
        if path.name != "skipped.txt":
            path.unlink()
    typer.echo(f"The model is in {out}. Use it with: refmine parse --model {out} FILE")


def _train_finder(
    files: list[Path], out: Path, data: Path | None, given: dict[str, int | None], threads: int
) -> bool:
    """False unless the files are a finder's recipe."""
    from refmine.cli._training import ProgressBar, Skipped, use_torch
    from training.finder.recipe import read_recipe

    is_recipe = len(files) == 1 and files[0].suffix.lower() == ".toml"
    if not (recipe := read_recipe(files[0]) if is_recipe else None):
        return False
    settings = replace(recipe.settings, **{k: v for k, v in given.items() if v is not None})
    use_torch(threads)
    from training.finder import run

    skipped = Skipped()
    with ProgressBar() as progress:
        folder = data or files[0].parent
        run.train(replace(recipe, settings=settings), folder, out, skipped.add, progress)
        skipped.tell(progress.console, out.with_name(f"{out.name}.run") / "skipped.txt")
    typer.echo(f"The finder is in {out}. To use it, set REFMINE_FINDER={out}")
    return True


def _recipe(
    files: list[Path], architecture: str | None, preset: str | None
) -> tuple["Recipe", Path]:
    from training.neural.plans import make_plan
    from training.neural.recipes import Recipe, Source, read_recipe

    if len(files) == 1 and files[0].suffix.lower() == ".toml":
        return read_recipe(files[0], architecture, preset), files[0].parent
    sources = tuple(Source(path=str(path), clean=False) for path in files)
    return Recipe(make_plan(architecture or "compact", preset or "cpu"), sources), Path()


def _train_notes(
    files: list[Path], out: Path, data: Path | None, given: dict[str, int | None], threads: int
) -> bool:
    """False unless the files are a recipe for the tagger of notes."""
    from refmine.cli._training import ProgressBar, Skipped, use_torch
    from training.notes.recipe import Supply, read_recipe

    if len(files) != 1 or files[0].suffix.lower() != ".toml" or not (own := read_recipe(files[0])):
        return False
    recipe = replace(own, **{k: v for k, v in given.items() if v is not None})  # type: ignore[arg-type]
    use_torch(threads)
    from training.notes import fitting

    skipped = Skipped()
    with ProgressBar() as progress:
        progress.stage("reading")
        supply = Supply(recipe, data or files[0].parent, skipped.add)
        skipped.tell(progress.console, out.with_name(f"{out.name}.run") / "skipped.txt")
        progress.stage("training")
        fitting.train(recipe, supply, out, progress.console.print)
    typer.echo(f"The tagger of notes is in {out}.")
    return True
