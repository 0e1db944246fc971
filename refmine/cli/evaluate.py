"""`refmine evaluate`: score a model against labelled references."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._corpus_io import Files, LeaveOut
from refmine.cli._output import warn, write
from refmine.errors import Problem, RefmineError
from refmine.reference import Reference

app = typer.Typer()


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


@app.command()
def evaluate(
    files: Files,
    model: Annotated[
        Path | None, typer.Option(help="The model to score in place of the shipped one.")
    ] = None,
    output_format: Annotated[Format, typer.Option("--format")] = Format.TABLE,
    leave_out: LeaveOut = None,
    keep_markers: Annotated[
        bool,
        typer.Option("--keep-markers", help="Score CORA as it is tagged, pp. and In included."),
    ] = False,
    resamples: Annotated[
        int, typer.Option(min=0, max=100_000, help="For the bootstrap intervals; 0 for none.")
    ] = 1000,
) -> None:
    """Score a model against labelled references, or against gold files of field values."""
    from refmine.metrics import evaluation
    from refmine.records.work_keys import without_titles_in
    from refmine.segmenters import load_segmenter
    from training.corpus.gold import load_gold

    problems = 0

    def report(problem: Problem) -> None:
        nonlocal problems
        problems += 1
        warn(problem)

    segmenter = load_segmenter(model)
    gold = kept = list(load_gold(files, report, keep_markers=keep_markers))
    if leave_out:
        from training.corpus.overlap import cited_in

        unseen = without_titles_in((each.reference for each in gold), cited_in(leave_out, warn))
        texts = {reference.text for reference in unseen}
        kept = [each for each in gold if each.reference.text in texts]
    if not kept:
        raise RefmineError("there are no labelled references left to score")
    found: list[Reference] = []
    result = evaluation.evaluate(segmenter, (each.reference for each in kept), found.extend)
    scores = result.to_dict(resamples=resamples) | evaluation.score_values(kept, found)
    scores |= {"left_out": len(gold) - len(kept), "problems": problems}
    if output_format is Format.JSON:
        write([json.dumps(scores, indent=1, ensure_ascii=False).encode(), b"\n"], None)
    else:
        from refmine.cli._evaluate_tables import print_tables

        print_tables(scores)
