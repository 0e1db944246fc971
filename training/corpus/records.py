"""Loading the records that synthesis renders: BibTeX, RIS and CSL-JSON, told apart by content."""

from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from refmine.errors import Report
from refmine.formats import bibtex, csl, ris
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import peek
from refmine.reference import CslItem
from training.corpus.files import files_under, opened

_ENDINGS = (".bib", ".bibtex", ".json", ".jsonl", ".ris")


def load_records(paths: Iterable[Path], report: Report) -> list[CslItem]:
    """The records of these files, and of the BibTeX, JSON and RIS files under these folders."""
    files = (file for path in paths for file in files_under(path, _ENDINGS))
    return read_records(opened(files), report)


def read_records(files: Iterable[tuple[BinaryIO, str]], report: Report) -> list[CslItem]:
    """The records of (stream, source) pairs. The BibTeX files share macros and `crossref`s."""
    records: list[CslItem] = []
    databases = []
    for stream, source in files:
        head, stream = peek(stream)
        kind = detect_kind(head, source)
        if kind is Kind.RIS:
            records += ris.read_items(stream, source, report)
        elif kind in (Kind.JSON, Kind.JSON_LINES):
            records += csl.read_items(stream, source, report)
        else:
            databases.append((source, bibtex.read_text(stream, source)))
    return [*records, *bibtex.read_databases(databases, report)]
