"""The list of a project's references."""

from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from annotation.base.downloads import FORMATS
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.projects.people import members_of, name_of
from annotation.core.references import choices, examining, faults, order, records, spans
from annotation.core.references.filters import BANDS, ListForm
from annotation.core.references.models import Entry, State, Status, Totals
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import (
    Filters,
    Page,
    count_matches,
    find_page,
    values_in_use,
)
from annotation.core.references.totals import totals_of
from frontend.templatetags.ui import work_type

#: How many of the latest documents the filter offers. The documents' page links to them all.
_DOCUMENTS_OFFERED = 100
#: More matches are counted only on request, so that the list's cost does not grow with a project.
MOST_COUNTED = 5_000
_VIEW_COOKIE = "list_view"


@project_page(Role.ANNOTATOR)
@require_safe
def reference_list(request: HttpRequest, access: Access) -> HttpResponse:
    form = ListForm(request.GET)
    filters = form.filters()
    is_current = examining.refresh(access.project, filters.finding, filters.document)
    view = request.GET.get("view") or request.COOKIES.get(_VIEW_COOKIE)
    cursor: dict[str, Any] = {name: form.cleaned_data.get(name) for name in ("after", "before")}
    page = find_page(access.project, filters, **cursor)
    if not page.entries and any(cursor.values()):
        # This page's references no longer match the filter, so go back to the first page.
        page = find_page(access.project, filters)
    members = {user.pk: name_of(user) for user in members_of(access.project)}
    totals = totals_of(access.project)
    context = {
        "page": page,
        "rows": _rows(access, page.entries, members),
        "filters": filters,
        "is_table": view == "table",
        "is_current": is_current,
        "band": form.cleaned_data.get("confidence"),
        "is_filtered": filters != Filters(),
        "members": list(members.items()),
        "totals": totals,
        "matches": _matches(access, filters, page, totals, count_all="count" in request.GET),
        "most_counted": MOST_COUNTED,
        "formats": FORMATS,
        **_options(access, filters),
    }
    response = render_page(request, access, "references/list.html", context)
    if request.GET.get("view") in ("table", "labels"):
        response.set_cookie(_VIEW_COOKIE, request.GET["view"], timedelta(365), samesite="Lax")
    return response


def _rows(access: Access, entries: list[Entry], members: dict[int, str]) -> list[dict[str, Any]]:
    documents = access.project.documents.filter(pk__in={entry.document_id for entry in entries})
    names = dict(documents.values_list("pk", "name"))
    languages = dict(choices.named(values_in_use(access.project, "language")))
    statuses = {status: str(name) for status, name in Status.choices}
    positions = order.positions(entries)
    urls = {pk: reverse("documents:document", args=[access.project.pk, pk]) for pk in names}
    return [
        {
            "position": positions[entry.place],
            "type": work_type(entry.item_type or records.record_of(entry)["type"]),
            "percent": entry.confidence and int(100 * entry.confidence),
            "findings": faults.names_in(entry),
            "document_url": urls.get(entry.document_id),
            "entry": entry,
            "spans": spans.loaded(opened.work.spans),
            "status": statuses[entry.status],
            "language": languages.get(entry.language, ""),
            "document": names.get(entry.document_id),
            "assignee": members.get(entry.assignee_id or 0),
            "awaits_other": opened.is_blind and opened.own and opened.own.state == State.DONE,
        }
        for opened in OpenEntry.of(access, entries)
        for entry in [opened.entry]
    ]


def _options(access: Access, filters: Filters) -> dict[str, Any]:
    project = access.project
    documents = project.documents.filter(is_deleted=False).values_list("pk", "name")
    offered = dict(documents[:_DOCUMENTS_OFFERED])
    if filters.document and filters.document not in offered:
        offered |= dict(documents.filter(pk=filters.document))
    return {
        "statuses": Status.choices,
        "languages": choices.named(values_in_use(project, "language")),
        "styles": [(style, style) for style in values_in_use(project, "style")],
        "types": [(kind, work_type(kind)) for kind in values_in_use(project, "item_type")],
        "findings": faults.CHOICES,
        "bands": [(band, name) for band, (name, _lowest, _highest) in BANDS.items()],
        "documents": list(offered.items()),
    }


def _matches(
    access: Access, filters: Filters, page: Page, totals: Totals, *, count_all: bool
) -> int | None:
    """None where there are too many to count unasked."""
    if not (page.before or page.after):
        return len(page.entries)
    if filters == Filters(status=filters.status):
        return totals.count(Status(filters.status)) if filters.status else totals.total
    limit = None if count_all else MOST_COUNTED + 1
    count = count_matches(access.project, filters, limit=limit)
    return None if count == limit else count
