"""GIANT (Grennan et al. 2019), in CSV or JSON, read a row at a time.

The outermost tag gives the label, so `<family>` is part of `author`. The rows of one file that
share a DOI share a work, even in styles that print no title.
"""

import csv
import html
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, BinaryIO

from refmine.conventions import normalise
from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs.decoding import open_text
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.plain import length_fault
from refmine.inputs.streams import numbered_lines, peek
from refmine.records.work_keys import work_of
from refmine.reference import Label, Reference, Span

_STRING = "citationstringannotated"
_HEADER = re.compile(
    rf"""(?im)^[^<\n]{{0,200}}?(?:^|[,;\t|])[ "']*{_STRING}[ "']*(?:[,;\t|]|$)|"{_STRING}"\s*:"""
)
_MAX_ROW_LENGTH = 100_000
_LABELS = {
    **{label.value: label for label in Label if label != Label.NUMBER},
    **dict.fromkeys(("issued", "year-suffix"), Label.YEAR),
    **dict.fromkeys(("publisher-place", "event-place"), Label.LOCATION),
    **dict.fromkeys(("collection-title", "collection-number"), Label.SERIES),
    **dict.fromkeys(("number", "pmid", "pmcid"), Label.IDENTIFIER),
    "title-short": Label.TITLE,
    "container-title-short": Label.CONTAINER_TITLE,
    "page-first": Label.PAGE,
    "citation-number": Label.NUMBER,
}
_FORMATTING = frozenset(("i", "b", "em", "strong", "sup", "sub", "span", "div", "sc", "u"))
_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]{0,40})(?: [\w-]+=[^<>]{0,200})?>")
_ENTITY = re.compile(r"&#?\w{1,8};")
#: GIANT's articleTypeIndex.csv. From 35 on they are Crossref's types, given here as CSL's.
_TYPES: dict[float, str] = dict(
    enumerate(
        re.findall(
            r"\S+",
            """article article-magazine article-newspaper article-journal bill book broadcast
            chapter dataset entry entry-dictionary entry-encyclopedia figure graphic interview
            legislation legal_case manuscript map motion_picture musical_score pamphlet
            paper-conference patent post post-weblog personal_communication report review
            review-book song speech thesis treaty webpage paper-conference entry periodical book
            thesis article standard document book chapter review periodical book book report
            chapter book periodical book""",
        )
    )
)


def looks_like(head: str) -> bool:
    return bool(_HEADER.search(head[:5000]))


def read(
    stream: BinaryIO, source: str, report: Report, *, styles: Mapping[str, str] | None = None
) -> Iterator[Reference]:
    """`styles` names the style numbers; without it, style 7 is called `giant-7`."""
    # Some styles print no title, so the DOI ties a work's renderings together.
    works: dict[str, str] = {}
    for place, row in _rows(stream, source, report):
        row = {key.strip().lower(): str(value).strip() for key, value in row.items()}
        try:
            reference = _labelled(row.get(_STRING, ""))
            kind = _type(row.get("articletype", ""))
        except ValueError as error:
            report(Problem(source, place, str(error), row.get(_STRING) or str(row)))
            continue
        work = work_of(reference)
        if (style := row.get("citationstyle", "").removesuffix(".0")).isdecimal():
            style = (styles or {}).get(style, f"giant-{style}")
        yield replace(
            reference,
            style=style or None,
            csl={"type": kind} if kind else None,
            work=works.setdefault(row["doi"].lower(), work) if row.get("doi") else work,
        )


def read_style_index(stream: BinaryIO, source: str) -> dict[str, str]:
    """The names in GIANT's citationStyleIndex.csv, by number."""
    rows = (re.findall(r"[\w-]+", line) for line in open_text(stream, source))
    return {row[0]: row[1] for row in rows if len(row) > 1 and row[0].isdecimal()}


def _rows(stream: BinaryIO, source: str, report: Report) -> Iterator[tuple[str, dict[str, Any]]]:
    head, stream = peek(stream)
    if detect_kind(head, source) in (Kind.JSON, Kind.JSON_LINES):
        from refmine.formats.csl import read_items

        for number, row in enumerate(read_items(stream, source, report), 1):
            yield (
                f"record {number}",
                {key: value for key, value in row.items() if value is not None},
            )
        return
    lines = numbered_lines(open_text(stream, source), _MAX_ROW_LENGTH)
    header = next((line for _, line in lines if looks_like(line)), None)
    if header is None:
        raise InputError(source, None, worded("expected GIANT's column citationStringAnnotated"))
    delimiter = max(",;\t|", key=header.count)
    rows = csv.reader(
        (f"{line}\n" for _, line in lines), delimiter=delimiter, skipinitialspace=True
    )
    names = [name.strip(" \"'") for name in header.split(delimiter)]
    yield from _csv_rows(rows, names, source, report)


def _csv_rows(
    rows: Any, names: list[str], source: str, report: Report
) -> Iterator[tuple[str, dict[str, Any]]]:
    number = 0
    try:
        for number, cells in enumerate(rows, 1):
            if any(cell.strip() for cell in cells[len(names) :]):
                cause = worded(
                    "the row has more than the header's %(count)s cells", count=len(names)
                )
                report(Problem(source, f"record {number}", cause, ",".join(cells)))
            elif any(cell.strip() for cell in cells):
                yield f"record {number}", dict(zip(names, cells, strict=False))
    except csv.Error as error:
        cause = worded("%(cause)s; is a quotation mark left open?", cause=error)
        raise InputError(source, f"record {number + 1}", cause) from None


def _type(value: str) -> str:
    if not value or value in _TYPES.values():
        return value
    with suppress(ValueError, KeyError):
        return _TYPES[float(value)]
    raise ValueError(
        worded(
            "articleType %(value)s is not a number from 0 to %(count)s",
            value=f"{value!r:.40}",
            count=len(_TYPES) - 1,
        )
    )


def _labelled(annotated: str) -> Reference:
    """The outermost tag decides. Text under one that has no label of ours is unknown."""
    text, spans, unknown = "", [], []
    for tag, content in _top_level(_unmangled(annotated)):
        content = re.sub(r"[\s\0]+", " ", _ENTITY.sub(lambda m: html.unescape(m[0]), content))
        content = content.lstrip() if text[-1:] in ("", " ") else content
        start, text = len(text), text + content
        if tag in _LABELS:
            spans.append(Span(_LABELS[tag], start, len(text.rstrip())))
        elif tag and content.strip():
            unknown.append((start, len(text.rstrip())))
        if cause := length_fault(text):
            raise ValueError(cause)
    if not (kept := normalise(text, [span for span in spans if span.start < span.end])):
        raise ValueError(worded("citationStringAnnotated is missing or has no tagged field"))
    return Reference(text.rstrip(), kept, unknown=tuple(unknown))


def _top_level(annotated: str) -> Iterator[tuple[str, str]]:
    current, depth, content = "", 0, ""
    *parts, tail = _TAG.split(annotated)
    for before, closing, tag in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        content, tag = content + before, tag.lower()
        if tag in _FORMATTING or current not in ("", tag):
            continue
        depth += -1 if closing else 1
        if depth < 0:
            raise ValueError(worded("</%(tag)s> closes nothing", tag=tag))
        if not current or not depth:
            yield current, content
            current, content = tag if depth else "", ""
    if current:
        raise ValueError(worded("<%(current)s> is never closed", current=current))
    yield "", content + tail


def _unmangled(text: str) -> str:
    """Copies that went through a spreadsheet have UTF-8 read as Windows-1252."""
    if text.isascii():
        return text
    from ftfy import fix_encoding

    return fix_encoding(text)
