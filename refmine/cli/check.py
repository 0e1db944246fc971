"""`refmine check`: what an editor would query in a document's references."""

import json
import os
from collections.abc import Iterator
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from refmine.cli._output import write_out
from refmine.documents.lines import DocumentLines
from refmine.inputs.choices import Choices, Notes, Ocr, Split
from refmine.reference import Reference

if TYPE_CHECKING:
    from refmine.segmenters import Segmenter

app = typer.Typer()


class Format(StrEnum):
    TEXT = "text"
    JSONL = "jsonl"


@app.command()
def check(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Files to check; - is standard input.")
    ],
    output: Annotated[Format, typer.Option("--format")] = Format.TEXT,
    split: Annotated[Split, typer.Option(help="As for parse.")] = Split.AUTO,
    column: Annotated[str, typer.Option(metavar="NAME", help="As for parse.")] = "",
    notes: Annotated[Notes, typer.Option(help="As for parse.")] = Notes.AUTO,
    ocr: Annotated[
        Ocr, typer.Option(help="Which scanned pages to read. Citations may be on any.")
    ] = Ocr.ALL,
    model: Annotated[Path | None, typer.Option(help="As for parse.")] = None,
) -> None:
    """Report incomplete, impossible, repeated and uncited entries, and citations with no entry."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from refmine.cli._parse_inputs import Inputs
    from refmine.cli._parse_jobs import LazySegmenter
    from refmine.cli._parse_progress import Progress

    segmenter = LazySegmenter(model)
    with Progress(shown=False) as progress:
        choices = Choices(split, column, notes, ocr)
        inputs = Inputs(files, choices, segmenter, progress)
        for references in inputs:
            for _document, own in groupby(references, _document_of):
                # Taken before the next document is begun.
                text, inputs.text = inputs.text, None
                findings = _findings(list(own), text, segmenter)
                write_out(f"{_line(each, output)}\n".encode(errors="replace") for each in findings)
    if inputs.had_faults:
        raise typer.Exit(1)


def _document_of(reference: Reference) -> tuple[Any, Any]:
    """An archive or a database's export holds many."""
    source = reference.source or {}
    return source.get("name"), source.get("record")


def _findings(
    references: list[Reference], text: DocumentLines | None, segmenter: "Segmenter"
) -> Iterator[dict[str, Any]]:
    from refmine.checks import check_list, find_marks
    from refmine.parsing import parse_stream

    if not all(reference.csl for reference in references):
        references = list(parse_stream(references, segmenter))
    name = _document_of(references[0])[0] or ""
    # In an archive, the lines may be those of a member in which nothing was found.
    text = text if text and text.unit in (references[0].source or {}) else None
    marks, unit = (find_marks(*text), text.unit) if text else ([], "line")
    findings, has_citations = check_list(references, marks, unit)
    if text and not has_citations and _has_prose(text, references):
        doubt = "no citations by number, or by author and year, were found to check"
        typer.echo(f"refmine: {name}: warning: {doubt}", err=True)
    sources = {(each.source or {}).get("position"): each.source for each in references}
    for finding in findings:
        yield {
            "kind": finding.kind,
            "message": finding.message,
            "text": finding.text,
            "position": finding.position,
            "source": {"name": name, **(finding.source or sources.get(finding.position) or {})},
        }


def _has_prose(text: DocumentLines, references: list[Reference]) -> bool:
    listed = sum(len(reference.text) for reference in references)
    return sum(len(line.text) for line in text.lines) > 2 * listed + 500


def _line(finding: dict[str, Any], output: Format) -> str:
    if output == Format.JSONL:
        return json.dumps(finding, ensure_ascii=False)
    source, position = finding["source"], finding["position"]
    units = [unit for unit in ("page", "paragraph", "line", "record") if unit in source]
    where = [source["name"], *(f"{unit} {source[unit]}" for unit in units)]
    where += [f"reference {position}"] if position else []
    line = f"{', '.join(filter(None, where))}: {finding['message']}: {finding['text']}"
    return " ".join("".join(each if each.isprintable() else " " for each in line).split())
