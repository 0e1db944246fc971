"""Files of records: the works in them with what each cites, and the records themselves."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from refmine.documents.databases import texts
from refmine.documents.databases.citing import Work
from refmine.errors import InputError, Report, worded
from refmine.formats import ris
from refmine.formats.bibtex import latex, reading
from refmine.inputs.kinds import Kind
from refmine.reference import CslItem

# Neither database writes real LaTeX: they only guard a few signs.
_GUARD = re.compile(r"\\(?=[_%&#$~])|\{(?=[][*'\"`]{1,2}\})|(?<=\{[][*'\"`])\}|(?<=\{'')\}")
_LAST_STOP = re.compile(r"\.[ \t]*(?:\n\s*|$)")


def works_in(kind: Kind, stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    if kind is Kind.ENDNOTE:
        cause = worded("this is a file of records (%(kind)s) with no cited references", kind=kind)
        advice = worded("to link them to journals, export them as RIS")
        raise InputError(source, None, f"{cause}; {advice}")
    readers = {
        Kind.BIBTEX: _bibtex_works,
        Kind.RIS: texts.ris,
        Kind.PUBMED: texts.pubmed,
        Kind.WEB_OF_SCIENCE: texts.web_of_science,
        Kind.SCOPUS: texts.scopus,
    }
    return readers[kind](stream, source, report)


def items_in(kind: Kind, stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    if kind in (Kind.BIBTEX, Kind.RIS):
        return (reading if kind is Kind.BIBTEX else ris).read_items(stream, source, report)
    works = works_in(kind, stream, source, report)
    return (work.item(number) for number, work in enumerate(works, 1))


def _bibtex_works(stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    for line, fields in reading.raw_entries(reading.read_text(stream, source), source, report):
        value = {name: _unwrapped(raw) for name, raw in fields.items()}
        cited = value.get("references", "")
        if short_forms := value.get("cited-references"):
            # Each ends in a full stop, unless another program has rewritten the file.
            entries = (
                _LAST_STOP.split(short_forms) if short_forms[-1] == "." else short_forms.split("\n")
            )
            cited = "\n".join(" ".join(entry.split()) for entry in entries)
        if not (cited := _GUARD.sub("", cited)):
            yield Work({"line": line}, "")
            continue
        yield Work(
            {"line": line},
            cited,
            title=_decoded(value.get("title", "")),
            authors=[name for name in _decoded(value.get("author", "")).split(" and ") if name],
            year=value.get("year", ""),
            doi=latex.decode_address(value.get("doi", "")),
            stated_count=value.get("number-of-cited-references", ""),
            is_short_form=bool(short_forms),
        )


def _unwrapped(raw: str) -> str:
    """Older exports of Web of Science double the braces."""
    depth = 2 if raw.startswith("{{") and raw.endswith("}}") and raw[2:4] != "[}" else 1
    return (raw[depth:-depth] if raw[:1] in '{"' else raw).strip()


def _decoded(value: str) -> str:
    with suppress(ValueError):
        return latex.decode(value[:10_000])
    return value
