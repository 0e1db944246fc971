"""Matches and offers of corrections, as the pages, the editor and the API give them."""

from typing import Any

from django.utils.translation import gettext as _

from annotation.core.references.corrections import DATE_VARIABLES, NAME_VARIABLES, TEXT_VARIABLES
from annotation.core.references.models import Entry
from annotation.core.references.records import record_of
from annotation.features.works.matching import disagreements_of
from annotation.features.works.models import Match, State
from annotation.features.works.reports import corrected_variables
from annotation.features.works.selectors import citing
from frontend.records import TYPE_NAMES, record_rows, variable_name
from refmine.works.disagreements import Disagreement
from refmine.works.reporting.corpus import label_of

_MOST_OFFERING = 20
#: A cited page, a date of access or a list's numbering belongs to one reference alone.
_OF_THE_WORK = {"type", *NAME_VARIABLES, *DATE_VARIABLES, *TEXT_VARIABLES} - {
    *("locator", "accessed", "citation-number", "year-suffix", "note")
}


def shown_match(match: Match, entry: Entry) -> dict[str, Any]:
    candidates = [
        {
            **each,
            "label": label_of(each["item"]),
            "accepted": match.state == State.ACCEPTED and position == match.chosen,
            "disagreements": [
                found._asdict() | {"message": _worded(found)}
                for found in disagreements_of(entry, each["item"])
            ],
        }
        for position, each in enumerate(match.candidates)
    ]
    return {
        "id": entry.pk,
        "text": entry.text,
        "state": match.state,
        "decided": match.is_decided,
        "candidates": candidates,
    }


def offers_for(
    entry: Entry, work_id: int, corrected: list[Entry] | None = None
) -> list[dict[str, Any]]:
    """What people corrected in its group's other references, where this one has something else."""
    own, mine = record_of(entry), {*corrected_variables(entry), *(entry.corrections or ())}
    offers: dict[str, dict[str, Any]] = {}
    for other in corrected_members(entry.project_id, work_id) if corrected is None else corrected:
        item = record_of(other)
        for variable in _OF_THE_WORK.intersection(corrected_variables(other)) - mine:
            value = item[variable]
            is_cited_page = variable == "page" and item.get("locator") == value
            if value != own.get(variable) and not is_cited_page:
                offer = {"name": variable_name(variable), "text": _as_text(variable, value)}
                offers.setdefault(variable, {"variable": variable, "value": value, **offer})
    return [offers[variable] for variable in sorted(offers)]


def corrected_members(project_id: int, work_id: int) -> list[Entry]:
    return list(citing(project_id).filter(membership__work=work_id, touched=True)[:_MOST_OFFERING])


def _as_text(variable: str, value: Any) -> str:
    if variable == "type":
        return str(TYPE_NAMES.get(value, value))
    rows = record_rows({variable: value})
    return "".join(
        row.text or "; ".join(", ".join(filter(None, name)) for name in row.names) for row in rows
    )


def _worded(found: Disagreement) -> str:
    if found.variable != "notice":
        values = found._asdict() | {"name": variable_name(found.variable)}
        return _("%(name)s: the reference has %(cited)s, and the record %(recorded)s.") % values
    if found.recorded in ("retraction", "withdrawal", "removal"):
        return _("This work has been retracted.")
    return _("The publisher has issued a notice about this work (%(kind)s).") % {
        "kind": found.recorded.replace("_", " ")
    }
