"""Redalyc records as in Figure 3.2 of the thesis: a BibTeX entry beside seven citations."""

import re
from collections.abc import Iterator
from typing import Any, BinaryIO

from refmine.conventions import normalise
from refmine.conventions.alignment import Aligner, Stretch
from refmine.errors import Problem, Report, worded
from refmine.inputs.plain import length_fault
from refmine.records.work_keys import work_key
from refmine.reference import CslItem, Label, Reference

_STYLES = {
    **{name: f"redalyc-{name}" for name in ("apa6", "chicago", "harvard", "mla", "nlm")},
    "iso": "redalyc-iso690",
    "vancouver": "redalyc-vancouver",
}
_BIBTEX_KEY = re.compile(r'"bibtext?"\s*:\s*"')
_STYLE_KEY = re.compile(rf'"(?:{"|".join(_STYLES)})"\s*:\s*"')
_ACCESSED = re.compile(r"\[(?:fecha de Consulta|Consultado:) ([^\[\]]{4,40})\]", re.IGNORECASE)
_ADDRESS = re.compile(r"https?://\S+$")
_AFTER_AUTHORS = re.compile(r"""(?:,? [y&])?[ ("“]{0,4}$""")
_NUMBERS = {"volume": Label.VOLUME, "issue": Label.ISSUE, "page": Label.PAGE}


def looks_like(head: str) -> bool:
    return head.lstrip()[:1] in "[{" and bool(_BIBTEX_KEY.search(head) and _STYLE_KEY.search(head))


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    """One reference for each citation, labelled by finding the BibTeX entry's values in it."""
    from refmine.formats.csl import read_items

    for number, record in enumerate(read_items(stream, source, report), 1):
        try:
            item = _item(record)
        except ValueError as error:
            report(Problem(source, f"record {number}", str(error), str(record)))
            continue
        for key in filter(record.get, _STYLES):
            text = " ".join(str(record[key]).replace("\0", " ").split())
            try:
                yield _aligned(text, item, _STYLES[key])
            except ValueError as error:
                report(Problem(source, f"record {number}, {key}", str(error), text))


def _item(record: dict[str, Any]) -> CslItem:
    from refmine.formats.bibtex import read_databases

    entry = record.get("bibtext") or record.get("bibtex")
    if not isinstance(entry, str) or not any(map(record.get, _STYLES)):
        raise ValueError(
            worded('a record needs "bibtext" and one of %(names)s', names=", ".join(_STYLES))
        )
    problems: list[Problem] = []
    closed = entry + "}" * (entry.count("{") - entry.count("}"))
    item = next(read_databases([("", closed)], problems.append), {})
    if "title" not in item:
        raise ValueError(problems[0].cause if problems else worded("the BibTeX entry has no title"))
    return item


def _aligned(text: str, item: CslItem, style: str) -> Reference:
    if cause := length_fault(text):
        raise ValueError(cause)
    aligner = Aligner(text)
    if address := _ADDRESS.search(text):
        aligner.claim(Label.URL, *address.span())
    if accessed := _ACCESSED.search(text):
        aligner.claim(Label.ACCESSED, *accessed.span(1))
    if not (title := aligner.place(Label.TITLE, item["title"], _after_names(aligner, item))):
        raise ValueError(worded("the BibTeX entry's title is not in the citation"))
    journal = aligner.place(Label.CONTAINER_TITLE, item.get("container-title", ""), title.end)
    aligner.place(Label.ISSN, item.get("ISSN", ""), title.end)
    aligner.place(Label.YEAR, str(item.get("issued", {}).get("date-parts", [[""]])[0][0]))
    after = (journal or title).end
    for variable, label in _NUMBERS.items():
        if found := aligner.place(label, item.get(variable, ""), after):
            after = found.end
    opening = text[: min(span.start for span in aligner.spans)]
    if names := _AFTER_AUTHORS.sub("", opening):
        aligner.claim(Label.AUTHOR, 0, len(names))
    # The numbers are exact already, and the V of volume VII is no marker.
    numbers = [span for span in aligner.spans if span.label in _NUMBERS.values()]
    trimmed = normalise(text, [span for span in aligner.spans if span not in numbers])
    return Reference(
        text,
        tuple(sorted([*numbers, *trimmed], key=lambda span: span.start)),
        language=item.get("language"),
        csl={"type": item["type"]},
        style=style,
        work=work_key(item["title"]),
        unknown=_unplaced(aligner, title.end, has_journal=bool(journal)),
    )


def _after_names(aligner: Aligner, item: CslItem) -> int:
    """A short title may also be a word of an author's name."""
    family = (item.get("author") or [{}])[0].get("family", "")
    return (aligner.find(family) or (0, 0))[1]


def _unplaced(aligner: Aligner, after: int, *, has_journal: bool) -> tuple[Stretch, ...]:
    """Where the entry and the citation differ, what is left over may be any field."""
    pattern = re.compile(r"\d+|\b[IVXLC]+\b" if has_journal else r"\w+")
    return tuple(
        found.span()
        for found in pattern.finditer(aligner.text, after)
        if all(span.end <= found.start() or found.end() <= span.start for span in aligner.spans)
    )
