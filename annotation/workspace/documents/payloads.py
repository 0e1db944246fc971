"""What the API says of a document's source and list. api/replies.py describes it."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from annotation.base.doubts import worded
from annotation.core.documents import parts
from annotation.core.documents.models import Document
from annotation.core.documents.parts import Layout
from annotation.core.projects.access import Access
from annotation.core.references import examining, faults, order, places, records, spans
from annotation.core.references.entries import as_reference
from annotation.core.references.models import Entry, Mode, Status
from annotation.core.references.open_entry import OpenEntry
from annotation.features.proofing import coverage
from frontend.causes import translated
from frontend.records import TYPE_NAMES
from refmine.documents.lines import Line

Payload = dict[str, Any]


def layout(document: Document) -> Payload | None:
    if (found := parts.layout_of(document)) is None:
        return None
    return {
        "unit": found.unit,
        "parts": found.parts,
        "places_a_part": found.places_a_part,
        "sizes": [dict(zip(("pages", "width", "height"), run, strict=True)) for run in found.sizes],
        "problem": translated(found.problem),
        "version": str(document.file.name)[-8:],
    }


def warnings(document: Document) -> list[Payload]:
    """The finder's, each with the position that its reference has now."""
    at = {
        n: places.place_of(document.pk, n - 1) for each in document.doubts if (n := each.position)
    }
    moved = {} if document.is_as_imported else order.Numbering().positions(at.values())
    now = {position: moved[place] for position, place in at.items() if moved}
    return [
        worded(replace(doubt, position=now.get(doubt.position or 0, doubt.position)))
        for doubt in document.doubts
    ]


def part(document: Document, found: Layout, number: int) -> Payload:
    stored = parts.lines_in(document, number, number)
    lines = stored.get(number, [])
    entries = coverage.entries_in(document, found, number, number)
    positions, owners = order.positions(entries), defaultdict(list)
    for entry in entries:
        for line, start, end in coverage.pieces_of(entry, lines):
            owners[line].append({"id": entry.pk, "start": start, "end": end})
    return {
        "number": number,
        "is_read": bool(stored) or found.unit != "page",
        "lines": [_line(line, owners[index]) for index, line in enumerate(lines)],
        "references": [
            {"id": entry.pk, "position": positions[entry.place], "status": entry.status}
            for entry in entries
        ],
    }


def _line(line: Line, owners: list[Payload]) -> Payload:
    box = line.box
    return {
        "text": line.text,
        "place": line.place,
        "is_heading": line.is_heading,
        "note": line.note,
        "is_spaced": bool(line.drop),
        "box": box
        and {
            "x": box.left,
            "y": box.top,
            "width": round(box.right - box.left, 1),
            "height": round(box.bottom - box.top, 1),
        },
        "references": sorted(owners, key=lambda owner: owner["start"]),
    }


def rows(access: Access, entries: list[Entry]) -> list[Payload]:
    """Each as this person may see it: blind work is only its annotator's."""
    sourced = order.Numbering().sourced(entries, map(as_reference, entries))
    return [
        {
            "id": entry.pk,
            "position": (reference.source or {})["position"],
            "text": entry.text,
            "spans": spans.as_dicts(opened.work.spans),
            "type": kind,
            "type_name": str(TYPE_NAMES.get(kind, kind)),
            "status": entry.status,
            "status_name": str(Status(entry.status).label),
            "version": opened.version,
            "can_change": opened.mode == Mode.REVIEW or opened.can_annotate,
            "source": reference.source,
            "refers_to": reference.refers_to,
        }
        for opened, reference in zip(OpenEntry.of(access, entries), sourced, strict=True)
        for entry, kind in [(opened.entry, records.record_of(opened.entry, opened.work)["type"])]
    ]


def findings(document: Document) -> Payload:
    found, has_citations = examining.examination(document)
    return {
        "results": [
            {
                "kind": finding.kind,
                "kind_name": str(faults.NAMES[finding.kind]),
                "message": translated(finding.message),
                "text": finding.text,
                "reference_id": entry and entry.pk,
                "position": finding.position,
                "source": finding.source,
            }
            for finding, entry in found
        ],
        "citations_checked": has_citations,
        "is_partial": examining.is_too_long(document),
    }
