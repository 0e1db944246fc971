"""The checks that an editor makes of a list of references. docs/documents.md has them."""

from collections.abc import Sequence
from typing import NamedTuple

from refmine.checks.citations import find_marks
from refmine.checks.citations.marks import Mark
from refmine.checks.citations.matching import check_citations
from refmine.checks.entries import check_record
from refmine.checks.findings import Fault, Finding
from refmine.checks.repeats import repeats
from refmine.errors import worded
from refmine.reference import Reference

__all__ = ["Fault", "Finding", "Mark", "Outcome", "check_list", "check_record", "find_marks"]


class Outcome(NamedTuple):
    #: Those of entries in the list's order, then those of citations in the text's.
    findings: list[Finding]
    #: Whether the text cites the list in a way that could be checked.
    has_citations: bool


def check_list(
    references: Sequence[Reference], marks: Sequence[Mark] = (), unit: str = "line"
) -> Outcome:
    """Check one document's references, which have records, against the `marks` of its text."""
    numbered = [
        ((reference.source or {}).get("position", number), reference)
        for number, reference in enumerate(references, 1)
        if not reference.refers_to
    ]
    findings = [
        Finding(kind, message, reference.text, position)
        for position, reference in numbered
        for kind, message in check_record(reference.text, reference.csl or {})
    ]
    # Notes cite a work as often as they need to, and are themselves the citations.
    listed = [each for each in numbered if "note" not in (each[1].source or {})]
    positions, entries = [each[0] for each in listed], [each[1] for each in listed]
    for index, first in repeats(entries):
        message = worded("the same work as number %(position)s", position=str(positions[first]))
        findings.append(Finding(Fault.REPEATED, message, entries[index].text, positions[index]))
    cited = check_citations(entries, positions, marks, unit) if marks and entries else None
    findings += cited or ()
    findings.sort(key=lambda finding: (finding.position is None, finding.position or 0))
    return Outcome(findings, cited is not None)
